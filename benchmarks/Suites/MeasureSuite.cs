using System.Xml.Linq;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Benchmarks;

internal sealed class MeasureSuite : ISuite
{
    private const int QuickSeconds = 120;

    public string Name => "measures";

    public string Description => "What the measures of junctions add to a run, and whether their parts add up to SUMO's own delay.";

    public void Run(Bench bench)
    {
        var options = new RunOptions { Controller = "fixed", UntilSeconds = bench.Quick ? QuickSeconds : null };
        var (grid, cities) = (BundledScenarios.Get("paper-grid"), Cities.All(bench).ToList());
        bench.Header("Run", "Alone (ms)", "Measures add (%)", "With timelines and tracks (%)", "Tracks (MB)");
        double[] added =
        [
            Cost(bench, grid, options, rounds: 31),
            Cost(bench, grid, options with { Controller = Controllers.Default }, rounds: 9),
            .. cities.Where(city => city.Name == "cologne8").Select(city => Cost(bench, city, options, rounds: 5)),
        ];
        bench.AtMost("The most that the measures add to a run (%)", added.Max(), 10);
        if (cities.Count > 0)
        {
            bench.Header("City", "Junctions (h)", "Other roads (h)", "Waiting to enter (h)", "SUMO's tripinfo.xml (h)");
            bench.AtMost("The largest difference from SUMO's total (%)", cities.Max(city => Difference(bench, city, options)), 3);
        }
    }

    /// <summary>
    /// The three kinds of run take turns, and the quickest of each counts, since other work on the machine only ever adds time.
    /// What is added is this process's CPU time, and the whole is wall time, which includes SUMO.
    /// </summary>
    private static double Cost(Bench bench, Scenario scenario, RunOptions plain, int rounds)
    {
        var network = new Network(scenario);
        var asOnServer =
            plain with { Detail = RunDetail.Timelines, TrackBytes = (long)(new PlatformOptions().TrackMegabytes * (1 << 20)) };
        RunOptions[] kinds = [plain, plain with { Detail = RunDetail.Junctions }, asOnServer];
        var timings = Enumerable.Range(0, bench.Quick ? 1 : rounds)
            .Select(_ => Array.ConvertAll(kinds, kind => bench.Time(() => ClosedLoop.Run(network, kind))))
            .ToList();
        var aloneMilliseconds = timings.Min(round => round[0].Milliseconds);
        double LeastCpu(int kind) => timings.Min(round => round[kind].CpuMilliseconds);
        double Added(int kind) => 100 * (LeastCpu(kind) - LeastCpu(0)) / aloneMilliseconds;
        var tracks = plain.Controller == "fixed" ? $"{TrackBytes(network, asOnServer) / 1e6:N2}" : "";
        bench.Row($"{scenario.Name}, {plain.Controller}", $"{aloneMilliseconds:N0}", $"{Added(1):N1}", $"{Added(2):N1}", tracks);
        return Added(1);
    }

    private static long TrackBytes(Network network, RunOptions options)
    {
        using var session = new RunSession(network, options);
        var bytes = 0L;
        while (!session.Finished)
        {
            session.Advance(null);
            bytes += session.Tracks?.Data.Length ?? 0;
        }

        return bytes;
    }

    private static double Difference(Bench bench, Scenario city, RunOptions options)
    {
        var folder = Directory.CreateTempSubdirectory("traffic-benchmark-");
        try
        {
            var run = ClosedLoop.Run(new Network(city), options with { Detail = RunDetail.Junctions, OutputFolder = folder.FullName })
                .Measures!;
            var total = XElement.Load(Path.Combine(folder.FullName, "tripinfo.xml")).Elements("tripinfo")
                .Sum(trip => (double)trip.Attribute("timeLoss")! + Math.Max(0, (double)trip.Attribute("departDelay")!));
            double[] parts =
            [
                run.Delay.JunctionsSeconds,
                run.Delay.OtherRoadsSeconds,
                run.Delay.WaitingToEnterSeconds,
            ];
            bench.Row([city.Name, .. parts.Append(total).Select(seconds => $"{seconds / 3600:N2}")]);
            return 100 * Math.Abs((parts.Sum() / total) - 1);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
