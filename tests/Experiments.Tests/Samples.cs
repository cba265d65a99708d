using System.Collections.Concurrent;
using System.Text;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Experiments.Tests;

internal static class Samples
{
    public static Experiment Parse(string yaml) => ExperimentFile.Parse(Encoding.UTF8.GetBytes(yaml), "study.yaml", BundledScenarios.Get);

    public static Task<IReadOnlyDictionary<string, RunOutcome>> RunAsync(Experiment experiment, IRunExecutor executor, params IEnumerable<RunOutcome> known) =>
        ExperimentRunner.RunAsync(experiment, executor, known, (_, _) => Task.CompletedTask, default);

    public static Dictionary<string, string>[] Rows(string csv)
    {
        var lines = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => System.Text.RegularExpressions.Regex.Split(line, ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)")).ToArray();
        Assert.All(lines, cells => Assert.Equal(lines[0].Length, cells.Length));
        return [.. lines[1..].Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}

/// <summary>Gives each run the delay that a function says, and fails it where that is null.</summary>
internal sealed class ScriptedExecutor(Func<ExperimentRun, double?> delayOf) : IRunExecutor
{
    public ConcurrentQueue<ExperimentRun> Asked { get; } = [];

    /// <summary>Fills in the rest of a result.</summary>
    public Func<RunResult, RunResult> Completion { get; init; } = result => result;

    public int Concurrency => 1;

    public Task<RunOutcome> RunAsync(ExperimentRun run, CancellationToken cancellation)
    {
        Asked.Enqueue(run);
        RunResult Result(double delay) => new(
            run.Source, run.Options.Controller, "builtin", run.Options.Seed, new Kpis(1, 2, delay, 3), new VehicleCounts(5, 5, 0, 0, 0),
            new SolveSummary(0, 0, 0, 0));
        return Task.FromResult(delayOf(run) is { } delay ? run.Completed(Completion(Result(delay)), []) : run.Failed("=it <broke>"));
    }
}
