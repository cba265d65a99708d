using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Benchmarks;

internal sealed class ReleaseSuite : ISuite
{
    private const double MostExtraDelayPercent = 2;

    /// <summary>The seed draws both the grid's demand and the run. Speed is judged on what <c>traffic generate grid</c> gives.</summary>
    private static readonly Grid[] Grids =
    [
        new(4, 1, LeastSpeedUp: 1), new(10, 1, LeastSpeedUp: 15), new(10, 2), new(10, 3), new(32, 1, LeastSpeedUp: 4),
    ];

    public string Name => "release";

    public string Description => "headway against that of an earlier release, on the same states of whole runs on generated grids.";

    public void Run(Bench bench)
    {
        if (bench.ReleaseFolder is not { } folder)
        {
            bench.Note("Skipped: there is no folder with a release.");
            return;
        }

        var released = new ReleasedSolver(folder, SolveLog.Solver);

        // The first runs would also time the compiler.
        Array.ForEach([new Grid(4, 2), new Grid(3, 2), new Grid(4, 3), new Grid(6, 2)], grid => Compare(released, grid));
        bench.Header(
            "Signals", "Seed", "Cycles", "Release (ms)", "Today (ms)", "Times faster", "In CPU time", "Widest gap: release, today (%)",
            "Delay: release, today (s/km)");
        List<(Grid Grid, Comparison Result)> results = [];
        foreach (var grid in bench.Quick ? Grids[..1] : Grids)
        {
            var result = Compare(released, grid);
            var (then, now) = (result.Release, result.Today);
            bench.Row(
                $"{grid.Signals:N0}", $"{grid.Seed}", $"{then.Count}", $"{then.MedianMilliseconds:N1}", $"{now.MedianMilliseconds:N1}",
                $"{result.SpeedUp:0.00}", $"{then.MedianCpuMilliseconds / now.MedianCpuMilliseconds:0.00}",
                $"{then.WidestGapPercent:0.##}, {now.WidestGapPercent:0.##}", $"{result.ReleaseDelay:0.0}, {result.TodayDelay:0.0}");
            results.Add((grid, result));
        }

        foreach (var (grid, result) in results.Where(each => each.Grid.LeastSpeedUp is not null))
        {
            bench.AtLeast($"{grid.Signals:N0} signals: times faster at the median", result.SpeedUp, grid.LeastSpeedUp!.Value);
        }

        bench.AtMost("Widest proven distance from the optimum (%)", results.Max(each => each.Result.Today.WidestGapPercent), 1);
        bench.AtMost("Most delay added in any run (%)", results.Max(each => each.Result.ExtraDelayPercent), MostExtraDelayPercent);
    }

    /// <summary>The release drives one run, and today's solver is timed on its states. A second run gives today's delay.</summary>
    private static Comparison Compare(ReleasedSolver released, Grid grid)
    {
        var scenario = GridGenerator.Generate(grid.Side, grid.Side, seed: grid.Seed);
        var (release, today) = (new SolveLog(released.For(scenario)), SolveLog.Today());
        var releaseRun = release.Drive(scenario, grid.Seed, int.MaxValue, today)!;
        var todayRun = SolveLog.Today().Drive(scenario, grid.Seed, int.MaxValue)!;
        return new Comparison(release, today, releaseRun.Kpis.DelaySecondsPerKm, todayRun.Kpis.DelaySecondsPerKm);
    }

    private sealed record Grid(int Side, int Seed, double? LeastSpeedUp = null)
    {
        public int Signals => Side * Side;
    }

    private sealed record Comparison(SolveLog Release, SolveLog Today, double ReleaseDelay, double TodayDelay)
    {
        public double SpeedUp => Release.MedianMilliseconds / Today.MedianMilliseconds;

        public double ExtraDelayPercent => 100 * ((TodayDelay / ReleaseDelay) - 1);
    }
}
