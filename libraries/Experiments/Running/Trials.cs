using TrafficPlatform.Model;
using TrafficPlatform.Reports;
using TrafficPlatform.Retiming;

namespace TrafficPlatform.Experiments;

/// <summary>Runs plans in the plant as built, each batch as a small experiment, and keeps count.</summary>
/// <param name="known">Outcomes from before an interruption.</param>
internal sealed class Trials(
    string source, string? plant, IRunExecutor executor, IReadOnlyList<RunOutcome> known, Func<ExperimentRun, RunOutcome, Task> onOutcome,
    Action<string, int> onProgress, CancellationToken cancellation) : ITrials
{
    private readonly Lock counting = new();

    public int Done { get; private set; }

    public async Task<Trial[][]> RunAsync(
        string step, IReadOnlyList<Scenario> scenarios, IReadOnlyList<int> seeds, bool byApproach = false)
    {
        Case CaseOf(Scenario scenario) => new(source, scenario, Baselines.AsBuilt, seeds) { Plant = plant, KeepsApproaches = byApproach };
        Case[] cases = [.. scenarios.Select(CaseOf)];
        var batch = new Experiment(step, "", "", [new Study("retime", step, "", cases, _ => [])]);
        var wanted = batch.Runs.Select(run => run.Key).ToHashSet();
        var had = ExperimentRunner.StillGood(known.Where(outcome => wanted.Contains(outcome.Key)), executor).ToList();
        Count(step, had.Count);
        var outcomes = await ExperimentRunner.RunAsync(batch, executor, had, KeepAsync, cancellation);
        return [.. cases.Select(item => seeds.Select(seed => TrialOf(outcomes[batch.RunOf(item, seed).Key])).ToArray())];

        static Trial TrialOf(RunOutcome outcome) =>
            new(outcome.Result, outcome.Cycles, outcome.Error) { Approaches = outcome.Approaches ?? [] };

        async Task KeepAsync(ExperimentRun run, RunOutcome outcome)
        {
            await onOutcome(run, outcome);
            Count(step, 1);
        }
    }

    public void Count(string step, int runs)
    {
        lock (counting)
        {
            onProgress(step, Done += runs);
        }
    }
}
