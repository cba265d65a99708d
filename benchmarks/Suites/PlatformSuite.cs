using System.Text.Json;
using TrafficPlatform.Control;

namespace TrafficPlatform.Benchmarks;

internal sealed class PlatformSuite : ISuite
{
    public string Name => "platform";

    public string Description => "What the distributed mode adds to a cycle of paper-grid under headway. It starts the AppHost, and needs rabbitmq-server and redis-server.";

    public void Run(Bench bench) => RunAsync(bench).GetAwaiter().GetResult();

    private static async Task RunAsync(Bench bench)
    {
        var (warmUps, runs) = bench.Quick ? (0, 1) : (3, 10);
        using var platform = new LivePlatform();
        List<Cycle> cycles = [];
        for (var seed = 1 - warmUps; seed <= runs; seed++)
        {
            var id = await platform.SubmitAsync(new { Scenario = "paper-grid", Controller = "headway", seed });
            await platform.FinishAsync(id);
            var recorded = await platform.CyclesAsync(id);
            cycles.AddRange(seed < 1 ? [] : recorded.Zip(recorded.Skip(1), Measure));
        }

        bench.Note($"{cycles.Count} cycles of {runs} runs, one at a time, after {warmUps} to warm up. A cycle lasts from its start to the next one's. "
            + "All of it that is neither solving nor simulating counts as added, estimation, routing and telemetry included.");
        bench.Header("Part of a cycle", "Median (ms)", "95th percentile (ms)");
        foreach (var (name, part) in new (string, Func<Cycle, double>)[]
        {
            ("Whole", cycle => cycle.Whole), ("Solving", cycle => cycle.Solving), ("Simulating", cycle => cycle.Simulating), ("Added", cycle => cycle.Added),
        })
        {
            double[] sorted = [.. cycles.Select(part).Order()];
            bench.Row(name, $"{Statistics.Median(sorted):0.0}", $"{sorted[sorted.Length * 95 / 100]:0.0}");
        }

        bench.AtMost("Milliseconds added to a cycle, median", Statistics.Median([.. cycles.Select(cycle => cycle.Added)]), 50);
    }

    private static Cycle Measure(JsonElement cycle, JsonElement next) => new(
        (next.GetProperty("startedAt").GetDateTimeOffset() - cycle.GetProperty("startedAt").GetDateTimeOffset()).TotalMilliseconds,
        cycle.GetProperty("record").GetProperty("solveMilliseconds").GetDouble(),
        cycle.GetProperty("simulateMilliseconds").GetDouble());

    private sealed record Cycle(double Whole, double Solving, double Simulating)
    {
        public double Added => Whole - Solving - Simulating;
    }
}
