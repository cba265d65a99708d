using System.Collections.Concurrent;

namespace TrafficPlatform.Experiments;

public static class ExperimentRunner
{
    /// <summary>The outcomes that need not be done again: those that succeeded, under the versions that an executor has.</summary>
    public static IEnumerable<RunOutcome> StillGood(IEnumerable<RunOutcome> known, IRunExecutor executor) =>
        known.Where(outcome => outcome.Error is null && (outcome.Result is null || executor.IsCurrent(outcome.Result)));

    /// <summary>Does every run that has not yet succeeded, or whose outcome is out of date.</summary>
    /// <param name="known">Outcomes from before an interruption.</param>
    /// <param name="onOutcome">Gets each new outcome, to store it. Different runs call it at the same time.</param>
    /// <returns>An outcome for every run, by key.</returns>
    public static async Task<IReadOnlyDictionary<string, RunOutcome>> RunAsync(
        Experiment experiment, IRunExecutor executor, IEnumerable<RunOutcome> known, Func<ExperimentRun, RunOutcome, Task> onOutcome, CancellationToken cancellation)
    {
        var outcomes = new ConcurrentDictionary<string, RunOutcome>(
            StillGood(known, executor).DistinctBy(outcome => outcome.Key).Select(outcome => KeyValuePair.Create(outcome.Key, outcome)));

        // In the order of their keys, slow and quick cases are mixed, so the share that is done predicts the time left.
        var pending = experiment.Runs.Where(run => !outcomes.ContainsKey(run.Key)).OrderBy(run => run.Options.Seed).ThenBy(run => run.Key, StringComparer.Ordinal).ToLookup(run => run.IsOpenLoop);
        foreach (var (runs, worker) in new[] { (pending[false], executor), (pending[true], new LocalExecutor()) })
        {
            await Parallel.ForEachAsync(runs, new ParallelOptions { MaxDegreeOfParallelism = worker.Concurrency, CancellationToken = cancellation }, async (run, token) =>
                await onOutcome(run, outcomes[run.Key] = await worker.RunAsync(run, token)));
        }

        return outcomes;
    }
}
