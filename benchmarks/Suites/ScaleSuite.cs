using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Benchmarks;

internal sealed class ScaleSuite : ISuite
{
    /// <summary>They take in the hardest solves, which come as the first queues fill their links.</summary>
    private const int Cycles = 15;

    private static readonly int[] WarmUpSides = [3, 4, 6, 8, 12];

    public string Name => "scale";

    public string Description => "headway in closed loop on generated grids, for the first 30 minutes.";

    public void Run(Bench bench)
    {
        // The first runs would also time the compiler.
        foreach (var side in bench.Quick ? [] : WarmUpSides)
        {
            SolveLog.Today().Drive(GridGenerator.Generate(side, side), seed: 2, int.MaxValue);
        }

        bench.Header(
            "Grid", "Signals", "Variables", "Median (ms)", "Median CPU (ms)", "Longest (ms)", "Widest gap (%)", "Warm start (kB)");
        int[] sides = bench.Quick ? [2, 8] : [4, 10, 20, 32, 64];
        var (largest, cycleSeconds) = Array.ConvertAll(sides, side => Measure(bench, side))[^1];
        bench.AtMost("Largest grid: widest proven distance from the optimum (%)", largest.WidestGapPercent, 1);
        var longestSeconds = largest.LongestMilliseconds / 1000;
        bench.AtMost("Largest grid: share of the cycle that its longest solve takes", longestSeconds / cycleSeconds, 0.1);
        bench.AtMost("Peak memory of the process, the simulator's included (MB)", Math.Round(Bench.PeakMegabytes), 4000);
    }

    private static (SolveLog Log, int CycleSeconds) Measure(Bench bench, int side)
    {
        var (grid, log) = (GridGenerator.Generate(side, side), SolveLog.Today());
        log.Drive(grid, seed: 1, Cycles);
        bench.Row(
            $"{side}x{side}", $"{side * side:N0}", $"{log.MostVariables:N0}", $"{log.MedianMilliseconds:N1}",
            $"{log.MedianCpuMilliseconds:N1}", $"{log.LongestMilliseconds:N0}", $"{log.WidestGapPercent:0.####}",
            $"{log.LargestWarmStartKilobytes:0.#}");
        return (log, new Network(grid).StepSeconds);
    }
}
