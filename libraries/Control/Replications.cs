using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Control;

/// <summary>Runs of one network side by side, one to a core.</summary>
public static class Replications
{
    /// <param name="onCycle">Gets the run's position in <paramref name="runs"/>. Different runs call it at the same time.</param>
    /// <returns>The results in the order of <paramref name="runs"/>.</returns>
    public static IReadOnlyList<RunResult> Run(
        Network network,
        IReadOnlyList<RunOptions> runs,
        Action<int, CycleRecord>? onCycle = null,
        CancellationToken cancellation = default) =>
        RunBy(ClosedLoop.RunBuiltIn, network, runs, onCycle, cancellation);

    internal static IReadOnlyList<RunResult> RunBy(
        Runner runner, Network network, IReadOnlyList<RunOptions> runs, Action<int, CycleRecord>? onCycle, CancellationToken cancellation)
    {
        var results = new RunResult[runs.Count];
        try
        {
            // Runs differ a hundredfold in length, so they are handed out one at a time.
            Parallel.ForEach(
                Partitioner.Create(Enumerable.Range(0, runs.Count), EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation },
                run => results[run] = runner(network, runs[run], record => onCycle?.Invoke(run, record), cancellation));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
