using System.Security.Cryptography;
using System.Text;
using Polly;
using Polly.Retry;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Makes an experiment's runs ordinary runs of the platform. Their ids follow from their keys, so none is ever submitted twice.</summary>
internal sealed class PlatformExecutor(
    ExperimentInfo experiment, RunStore store, CycleLog cycles, MeasureLog measures, RunIntake intake, ChangeFeed changes) : IRunExecutor
{
    /// <summary>A plan that waits in a long queue must not become a fallback, or results would depend on the load.</summary>
    private const int DeadlineSeconds = 3600;

    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(10);

    private static readonly ResiliencePipeline WhileQueueIsFull = new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<PlatformException>(refused => refused.Refusal == Refusal.Busy),
            MaxRetryAttempts = int.MaxValue,
            Delay = Poll,
        })
        .Build();

    /// <summary>Runs wait in the platform's queue, so this only has to exceed its workers' room.</summary>
    public int Concurrency => 256;

    public async Task<RunOutcome> RunAsync(ExperimentRun run, CancellationToken cancellation)
    {
        var id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{experiment.Id} {run.Key}")))[..16];
        using var listener = changes.Listen(id, Change.Control);
        try
        {
            RunOutcome? outcome;
            while ((outcome = await WhileQueueIsFull.ExecuteAsync(StepAsync, cancellation)) is null)
            {
                await listener.WaitAsync(Poll, cancellation);
            }

            return outcome;
        }
        catch (Exception refused) when (refused is InputException or PlatformException)
        {
            return run.Failed(refused.Message);
        }

        async ValueTask<RunOutcome?> StepAsync(CancellationToken token) => await Outages.OutlastAsync(() => AdvanceAsync(run, id), token);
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
                var measured = run.Options.Detail == RunDetail.Totals ? null : await measures.MeasuresAsync(id);
                return run.Completed(result with { Measures = measured }, (await cycles.AllAsync(id)).Select(cycle => cycle.Record));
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
        UntilSeconds = run.Options.UntilSeconds,
        Group = experiment.Group,
        Label = run.Label[..Math.Min(run.Label.Length, RunIntake.MaxLabelLength)],
        DeadlineSeconds = DeadlineSeconds,
    };
}
