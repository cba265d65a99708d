using TrafficPlatform.Experiments;
using TrafficPlatform.Import;
using TrafficPlatform.Model;

namespace TrafficPlatform.Benchmarks;

internal sealed class SynchroRetimeSuite : ISuite
{
    public string Name => "synchro-retime";

    public string Description => "Retiming networks from Synchro, and reading the plan back from the file that is written.";

    public void Run(Bench bench)
    {
        bench.Header("File", "Its own plans (s per vehicle)", "Best plan found", "Taken", "Time (s)", "CPU time (s)", "Peak memory (MB)");
        var differing = SynchroCities.All(bench).Sum(city => Retime(bench, city));
        bench.AtMost("Signals whose timing differs once the written file is imported", differing, 0);
    }

    private static int Retime(Bench bench, SynchroCity city)
    {
        var twoMinutes = city.Scenario.Demand.Select(flow => flow with { ToMin = 2 });
        var brief = city.Scenario with { DurationSeconds = 120, Demand = [.. twoMinutes] };
        var timed = Bench.Once(() => TimingSuite.Retime(bench.Quick ? brief : city.Scenario));
        var result = timed.Result;
        static string Cell(IReadOnlyList<RunResult> runs) =>
            runs.Count == 0 ? "" : DelayCell.Of(runs.Average(run => run.Kpis.MeanDelaySeconds), [.. runs.Select(run => run.Vehicles)], 0);
        bench.Row(
            city.Scenario.Name, Cell(result.Before), Cell(result.After), result.Improved ? "yes" : "no", $"{timed.Milliseconds / 1000:N0}",
            $"{timed.CpuMilliseconds / 1000:N0}", $"{Bench.PeakMegabytes:N0}");

        using var scratch = new Sumo.ScratchFolder();
        var (name, written) = RetimeReport.SynchroFiles(result, File.ReadAllBytes(city.Path), city.Path).Single();
        var path = Path.Combine(scratch.Path, name);
        File.WriteAllBytes(path, written);
        var again = new Network(Importer.Import(path, new ImportOptions()).Scenario);
        return new Network(result.Plan).Signals.Zip(again.Signals).Count(pair => pair.First.Timing != pair.Second.Timing);
    }
}
