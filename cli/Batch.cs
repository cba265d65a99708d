using System.Collections.Concurrent;
using TrafficPlatform.Control;
using TrafficPlatform.Model;

namespace TrafficPlatform.Cli;

/// <summary>Runs simulations on all cores, with a progress bar, their files, and warnings about how they went.</summary>
internal static class Batch
{
    public static IReadOnlyList<RunResult> Run(string title, Scenario scenario, IReadOnlyList<RunOptions> runs, Terminal terminal, CancellationToken cancellation)
    {
        var network = new Network(scenario);
        var folders = runs.Select(run => run.OutputFolder is { } folder ? new RunFolder(folder) : null).ToArray();
        var done = new double[runs.Count];
        var fallbacks = new ConcurrentDictionary<string, string>();
        var results = terminal.Progress(title, report => Replications.Run(
            network,
            runs,
            (index, cycle) =>
            {
                folders[index]?.Add(cycle);
                if (cycle.Fallback is { } reason)
                {
                    fallbacks.TryAdd(runs[index].Controller, reason);
                }

                done[index] = Math.Min(1, (double)cycle.EndSeconds / scenario.DurationSeconds);
                report(0.99 * done.Average());
            },
            cancellation));

        foreach (var (folder, result) in folders.Zip(results))
        {
            folder?.Finish(result);
        }

        foreach (var group in results.GroupBy(result => result.Controller))
        {
            Warn(group, fallbacks.GetValueOrDefault(group.Key), terminal);
        }

        return results;
    }

    private static void Warn(IGrouping<string, RunResult> runs, string? firstFallback, Terminal terminal)
    {
        (int Count, string What)[] faults =
        [
            (runs.Sum(run => run.Solve.Fallbacks), $"of {runs.Sum(run => run.Solve.Cycles):N0} solves fell back. The first: {firstFallback}"),
            (runs.Sum(run => run.Vehicles.Running + run.Vehicles.Waiting), "vehicles had not arrived at the end. Their delay so far is counted."),
            (runs.Sum(run => run.Vehicles.Teleported), "stuck vehicles were teleported."),
            (runs.Sum(run => run.Vehicles.Collisions), "collisions were reported."),
        ];
        foreach (var (count, what) in faults.Where(fault => fault.Count > 0))
        {
            terminal.Warn($"{runs.Key}: {count:N0} {what}");
        }

        foreach (var warning in Comparison.Warnings(runs))
        {
            terminal.Warn(warning);
        }
    }
}
