using TrafficPlatform.Optimization;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Benchmarks;

internal sealed class ScaleSuite : ISuite
{
    private const int RecordedCycles = 15;

    public string Name => "scale";

    public string Description => "headway at K = 3 on generated grids, each in the state that 30 minutes of fixed time leave.";

    public void Run(Bench bench)
    {
        foreach (var literal in new[] { false, true })
        {
            bench.Note(literal ? "### Literal model" : "### Refined model");
            bench.Header("Grid", "Signals", "Vehicles in the state", "Variables", "Method", "Iterations", "Time (ms)", "CPU (ms)", "Allocated (MB)", "Objective", "Gap (%)");
            int[] sides = bench.Quick ? [2, 3, 4] : [3, 10, 32];
            var timings = sides.Select(side => Measure(bench, side, literal)).ToArray();
            var (middle, largest) = (timings[1], timings[2]);
            var (problem, headways) = (middle.Result.Problem, middle.Result.FirstHeadways);
            var alike = bench.Time(
                () => ConvexSolver.SolveFirstOrder(problem, ConvexSolver.Build(problem, headways), decisions => new(problem, decisions, (_, _) => headways), new Deadline(600, default)), 5);
            bench.Note($"The first-order method takes {alike.CpuMilliseconds:N0} ms on the middle grid, and the largest {largest.CpuMilliseconds / alike.CpuMilliseconds:N0} times that.");
            bench.AtMost("Largest grid: proven distance from the optimum (%)", 100 * largest.Result.Gap ?? double.NaN, 1);
            bench.AtMost("Largest grid: share of the cycle", largest.CpuMilliseconds / 1000 / largest.Result.Problem.Network.StepSeconds, 0.1);
            bench.AtMost("Largest grid: times the middle one's time", largest.CpuMilliseconds / middle.CpuMilliseconds, 25);
        }

        bench.AtMost("Peak memory of the process, the simulator's included (MB)", Math.Round(Bench.PeakMegabytes), 2000);
    }

    private static Timing<SolvedProblem> Measure(Bench bench, int side, bool literal)
    {
        var grid = GridGenerator.Generate(side, side);
        var control = grid.Control with { Literal = literal };
        var state = RecordedStates.Record(grid with { Control = control }, RecordedCycles);
        var timing = bench.Time(
            () =>
            {
                var solved = ((MpcSolver)Solvers.Find("headway")!).Solve(RecordedStates.Request(grid, control, state), new Deadline(600, default));
                solved.ToPlan();
                return solved;
            },
            repeats: side < 16 ? 3 : 1);
        var result = timing.Result;
        bench.Row(
            $"{side}x{side}", $"{side * side:N0}", $"{state.Queues.Sum(queue => queue.Vehicles):N0}", $"{result.Program.Variables.Count:N0}", result.Solution.Method,
            $"{result.Solution.Iterations:N0}", $"{timing.Milliseconds:N0}", $"{timing.CpuMilliseconds:N0}", $"{timing.AllocatedMegabytes:N0}",
            $"{result.Trajectory.Objective:N0}", $"{100 * result.Gap:0.####}");
        return timing;
    }
}
