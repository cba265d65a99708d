using System.Security.Cryptography;
using System.Text;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Makes an experiment's runs ordinary runs of the platform. Their ids follow from their keys, so none is ever submitted twice.</summary>
internal sealed class PlatformExecutor(ExperimentInfo experiment, RunStore store, RunIntake intake, ChangeFeed changes) : IRunExecutor
{
    /// <summary>A plan that waits in a long queue must not become a fallback, or results would depend on the load.</summary>
    private const int DeadlineSeconds = 3600;

    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(10);

    /// <summary>Runs wait in the platform's queue, so this only has to exceed its workers' room.</summary>
    public int Concurrency => 256;

    public async Task<RunOutcome> RunAsync(ExperimentRun run, CancellationToken cancellation)
    {
        var id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{experiment.Id} {run.Key}")))[..16];
        using var listener = changes.Listen(id, Change.Control);
        while (true)
        {
            try
            {
                if (await Outages.OutlastAsync(() => AdvanceAsync(run, id), cancellation) is { } outcome)
                {
                    return outcome;
                }
            }
            catch (PlatformException full) when (full.Refusal == Refusal.Busy)
            {
                // The queue will have room later.
            }
            catch (Exception refused) when (refused is InputException or PlatformException)
            {
                return run.Failed(refused.Message);
            }

            await listener.WaitAsync(Poll, cancellation);
        }
    }

    /// <returns>Null while the run is not over.</returns>
    private async Task<RunOutcome?> AdvanceAsync(ExperimentRun run, string id)
    {
        switch ((await store.FindAsync(id))?.Run)
        {
            case null:
                await intake.SubmitAsync([Request(run, id)]);
                return null;
            case { Result: { } result }:
                var cycles = (await store.Database.HashValuesAsync(Keys.Cycles(id))).UnpackAll<CycleInfo>();
                return run.Completed(result, cycles.Select(cycle => cycle.Record).OrderBy(record => record.Cycle));
            case { IsFinished: true } ended:
                return run.Failed(ended.Error ?? "The run was cancelled.");
            default:
                return null;
        }
    }

    private RunRequest Request(ExperimentRun run, string id) => new()
    {
        Id = id,
        Scenario = ScenarioChoice.Variant(run.Source, run.Scenario),
        Controller = run.Options.Controller,
        Plant = run.Options.Plant,
        Seed = run.Options.Seed,
        Group = experiment.Group,
        Label = run.Label[..Math.Min(run.Label.Length, RunIntake.MaxLabelLength)],
        DeadlineSeconds = DeadlineSeconds,
    };
}
