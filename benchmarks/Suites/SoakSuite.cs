using System.Diagnostics;
using System.Text.Json;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Benchmarks;

internal sealed class SoakSuite : ISuite
{
    private const int Readers = 20;
    private const int Batch = 10;
    private const int MaxReadsEach = 10_000;

    private readonly List<(double Progress, string Replica, double WorkingSet, double Heap)> samples = [];
    private volatile string[] readable = [];
    private int reads;
    private int failedReads;

    public string Name => "soak";

    public string Description => "200 short runs through the distributed mode while 20 clients read. It starts the AppHost, and needs rabbitmq-server and redis-server.";

    public void Run(Bench bench) => RunAsync(bench).GetAwaiter().GetResult();

    private async Task RunAsync(Bench bench)
    {
        var runs = bench.Quick ? 4 * Batch : 200;
        var grid = GridGenerator.Generate(2, 2);
        var scenario = grid with { DurationSeconds = 1200, Demand = [.. grid.Demand.Where(flow => flow.FromMin == 0)] };

        using var platform = new LivePlatform("--AppHost:Replicas:optimization=2", "--AppHost:Replicas:simulation=2");
        using var over = new CancellationTokenSource();
        var reading = Task.WhenAll(Enumerable.Range(0, Readers).Select(reader => ReadAsync(platform, reader, over.Token)));
        var (clock, whole) = (Stopwatch.StartNew(), 0);
        for (var first = 0; first < runs; first += Batch)
        {
            var ids = await Task.WhenAll(Enumerable.Range(first, Batch).Select(seed => platform.SubmitAsync(new { scenario, Controller = "headway", seed })));
            readable = [.. readable, .. ids];
            whole += (await Task.WhenAll(ids.Select(id => IsWholeAsync(platform, id)))).Count(isWhole => isWhole);
            Sample(await platform.GetAsync("status"), (first + Batch) / (double)runs);
        }

        await over.CancelAsync();
        await reading;
        bench.Note($"{runs} runs of a 2x2 grid, {Batch} at a time, on two Simulation and two Optimization replicas, in {clock.Elapsed.TotalSeconds:0} s, with {reads:N0} reads.");
        bench.AtMost("Runs lost, incomplete or with a fallback", runs - whole, 0);
        bench.AtMost("Reads that failed", failedReads, 0);
        ReportMemory(bench);
    }

    private static async Task<bool> IsWholeAsync(LivePlatform platform, string id)
    {
        var run = await platform.FinishAsync(id);
        var cycles = (await platform.CyclesAsync(id)).Select(cycle => cycle.GetProperty("record").GetProperty("cycle").GetInt32());
        return run.GetProperty("result").Deserialize<RunResult>(TrafficJson.Compact) is { Solve: { Fallbacks: 0 } solves }
            && cycles.SequenceEqual(Enumerable.Range(0, solves.Cycles));
    }

    private async Task ReadAsync(LivePlatform platform, int seed, CancellationToken over)
    {
        var random = new Random(seed);
        for (var read = 0; read < MaxReadsEach && !over.IsCancellationRequested; read++)
        {
            var run = readable is [_, ..] ids ? $"runs/{ids[random.Next(ids.Length)]}" : null;
            string[] paths = run is null ? ["runs"] : ["runs", "solvers", "status", run, $"{run}/cycles", $"{run}/scenario"];
            var request = platform.GetAsync(paths[random.Next(paths.Length)]);
            await Task.WhenAll(request, Task.Delay(250, CancellationToken.None)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Interlocked.Increment(ref request.IsCompletedSuccessfully ? ref reads : ref failedReads);
        }
    }

    private void Sample(JsonElement status, double progress)
    {
        foreach (var service in status.GetProperty("services").EnumerateArray())
        {
            samples.AddRange(service.GetProperty("replicas").EnumerateArray().Select((replica, index) => (
                progress, $"{service.GetProperty("name")} {index + 1}", replica.GetProperty("memoryBytes").GetDouble() / 1e6, replica.GetProperty("heapBytes").GetDouble() / 1e6)));
        }
    }

    private void ReportMemory(Bench bench)
    {
        bench.Note("Medians in each quarter of the soak, in MB: the working set, and the managed heap after the latest collection.");
        bench.Header("Replica", "Working set", "Heap");
        List<double> growth = [];
        foreach (var replica in samples.GroupBy(sample => sample.Replica))
        {
            var quarters = replica.GroupBy(sample => Math.Ceiling(4 * sample.Progress)).ToList();
            double[] workingSet = [.. quarters.Select(quarter => Statistics.Median([.. quarter.Select(sample => sample.WorkingSet)]))];
            double[] heap = [.. quarters.Select(quarter => Statistics.Median([.. quarter.Select(sample => sample.Heap)]))];
            bench.Row(replica.Key, string.Join(", ", workingSet.Select(size => $"{size:0}")), string.Join(", ", heap.Select(size => $"{size:0}")));
            growth.Add(100 * ((workingSet[^1] / workingSet[^2]) - 1));
        }

        bench.AtMost("Greatest growth of a working set from the third quarter to the last (%)", growth.Max(), 5);
    }
}
