using System.Text.Json;

namespace TrafficPlatform.Benchmarks;

internal sealed class OverloadSuite : ISuite
{
    private const int JudgedRuns = 4;

    /// <summary>The MILP as printed needs longer than this, so every solve costs the same.</summary>
    private const int SolveSeconds = 2;

    public string Name => "overload";

    public string Description =>
        "Cycles per second of paper-grid under dynamic-sf, as more runs share one solver slot. "
        + "It starts the AppHost, and needs rabbitmq-server and redis-server.";

    public void Run(Bench bench) => RunAsync(bench).GetAwaiter().GetResult();

    private static async Task RunAsync(Bench bench)
    {
        var (loads, cycles) = bench.Quick ? (new[] { JudgedRuns }, JudgedRuns) : ([1, 2, JudgedRuns, 8], 8);
        using var platform = new LivePlatform("--Traffic:SolverConcurrency=1", $"--Traffic:FlatOutRunsPerWorker={loads.Max()}");
        Dictionary<int, double> rates = [];
        bench.Note($"At each load, {cycles} cycles are timed once every run has had its first. Each solve has {SolveSeconds} s.");
        bench.Header("Runs for each slot", "Cycles per second", "Share of the time spent on their solves", "Longest wait (s)");
        foreach (var runs in loads)
        {
            var answered = await MeasureAsync(platform, runs, cycles);
            var timed = answered[1..];
            var seconds = (timed[^1].At - answered[0].At).TotalSeconds;
            rates[runs] = timed.Count / seconds;
            var solving = timed.Sum(cycle => cycle.SolveSeconds) / seconds;
            bench.Row($"{runs}", $"{rates[runs]:0.000}", $"{solving:0.00}", $"{timed.Max(cycle => cycle.WaitSeconds):0.0}");
        }

        bench.AtLeast($"Cycles per second at {JudgedRuns} runs a slot, over the peak", rates[JudgedRuns] / rates.Values.Max(), 0.9);
    }

    /// <returns>The last of the runs' first cycles, and then so many later ones, in the order in which their plans came.</returns>
    private static async Task<List<Answered>> MeasureAsync(LivePlatform platform, int runs, int cycles)
    {
        var settings = new Dictionary<string, string> { ["control.literal"] = "true", ["control.timeLimitSeconds"] = $"{SolveSeconds}" };
        var ids = await Task.WhenAll(Enumerable.Range(1, runs).Select(
            seed => platform.SubmitAsync(new { Scenario = "paper-grid", Controller = "dynamic-sf", seed, settings })));

        // No run leaves before all are done, so the load stays the same.
        await Task.WhenAll(ids.Select(id => platform.FinishAsync(id, 1 + (cycles / runs))));
        await Task.WhenAll(ids.Select(platform.CancelAsync));
        var recorded = await Task.WhenAll(ids.Select(platform.CyclesAsync));
        var start = recorded.Max(run => Read(run[0]).At);
        var inOrder = recorded.SelectMany(run => run).Select(Read).OrderBy(cycle => cycle.At);
        return [.. inOrder.Where(cycle => cycle.At >= start).Take(1 + cycles)];
    }

    private static Answered Read(JsonElement cycle)
    {
        var wait = TimeSpan.FromMilliseconds(cycle.GetProperty("waitMilliseconds").GetDouble());
        var solveMilliseconds = cycle.GetProperty("record").GetProperty("solveMilliseconds").GetDouble();
        return new(cycle.GetProperty("startedAt").GetDateTimeOffset() + wait, wait.TotalSeconds, solveMilliseconds / 1000);
    }

    private sealed record Answered(DateTimeOffset At, double WaitSeconds, double SolveSeconds);
}
