using TrafficPlatform.Model;
using TrafficPlatform.Optimization;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Benchmarks;

internal sealed class SolverSuite : ISuite
{
    private static readonly int[] CongestedCycles = [19, 24];

    private const double TimeLimitSeconds = 120;

    private static readonly Scenario Grid = BundledScenarios.Get("paper-grid");
    private static readonly ControlSettings Literal = Grid.Control with { Literal = true, TimeLimitSeconds = TimeLimitSeconds };

    public string Name => "solvers";

    public string Description => "Every solver and OR-Tools back end on congested states of the paper's grid, from a cold start, model building included.";

    public void Run(Bench bench)
    {
        (string Name, TrafficState State)[] states = bench.Data("reference", "states") is { } folder
            ? [.. "peak peak-late over-storage".Split(' ').Select(name => (name, RecordedStates.Read(Path.Combine(folder, $"{name}.json"))))]
            : [.. CongestedCycles.Select(cycle => ($"fixed time, cycle {cycle}", RecordedStates.Record(Grid with { Control = Literal }, cycle)))];
        List<Ratios> ratios = [];
        foreach (var (name, state) in bench.Quick ? states[..1] : states)
        {
            bench.Note($"### State: {name}");
            bench.Header("Solver", "Model", "K", "Method", "Time (ms)", "CPU (ms)", "Allocated (MB)", "Objective", "Under non-convex dynamics", "Gap (%)");
            ratios.Add(Compare(bench, state, everyBackend: ratios.Count == 0));
        }

        bench.Note($"Peak memory of the process, native code included: {Bench.PeakMegabytes:N0} MB. Each figure below is that of the worst state, and ratios are of CPU time.");
        bench.AtMost("headway, K = 3: proven distance from the optimum (%)", ratios.Max(state => state.GapPercent), 0.1);
        bench.AtLeast("headway, K = 3: times faster than the best LP back end", ratios.Min(state => state.OverLp), 20);
        bench.AtLeast("headway, K = 3: times faster than the literal MILP at K = 2", ratios.Min(state => state.OverMilp), 500);
        bench.AtLeast("dynamic-sf-fast: times faster than the literal MILP, K = 2", ratios.Min(state => state.FastOverMilp), 100);
        bench.AtMost("dynamic-sf-fast: worse than the better MILP plan under the non-convex dynamics (%)", ratios.Max(state => state.FastLossPercent), 1);
        bench.AtLeast("dynamic-sf: times faster than its literal form, K = 2", ratios.Min(state => state.TightOverMilp), 3);
    }

    /// <param name="everyBackend">Whether the literal MILP also runs on the back ends that are slower at it.</param>
    private static Ratios Compare(Bench bench, TrafficState state, bool everyBackend)
    {
        (double Cpu, double? Gap, double Played) Measure(string solver, string model, ControlSettings control, int repeats)
        {
            var request = RecordedStates.Request(Grid, control, state);
            var timing = bench.Time(() => Solve(solver, request), repeats);
            var solved = timing.Result;
            var played = FastDynamicSolver.Play(solved.Problem, solved.Trajectory.Decisions).Objective;
            bench.Row(
                solver, model, $"{control.Horizon}", solved.Solution.Method + (solved.Solution.Converged ? "" : ", out of time"), $"{timing.Milliseconds:N1}", $"{timing.CpuMilliseconds:N1}",
                $"{timing.AllocatedMegabytes:N1}", $"{solved.Trajectory.Objective:N1}", solver.StartsWith("dynamic", StringComparison.Ordinal) ? $"{played:N1}" : "", $"{100 * solved.Gap:0.####}");
            return (timing.CpuMilliseconds, solved.Gap, played);
        }

        var own = Measure("headway", "literal", Literal, 301);
        Measure("headway", "refined", Literal with { Literal = false }, 101);
        Measure("constant-sf", "literal", Literal, 101);
        var backends = bench.Quick ? [SolverBackend.Clp] : Enum.GetValues<SolverBackend>()[1..];
        var lp = backends.Min(backend => Measure("headway", "literal", Literal with { Backend = backend }, 3).Cpu);

        // The paper times its MILP at K = 2. A quick run stays at one step, where the literal form takes a second.
        var paper = Literal with { Horizon = bench.Quick ? 1 : 2 };
        var fast = Measure("dynamic-sf-fast", "literal", paper, 51);
        var tight = Measure("dynamic-sf", "literal, tightened", paper with { TightenMilp = true }, 1);
        Measure("dynamic-sf", "refined, tightened", paper with { Literal = false }, 1);
        SolverBackend[] milpBackends = bench.Quick ? [SolverBackend.Highs] : everyBackend ? [SolverBackend.Scip, SolverBackend.Highs, SolverBackend.Cbc] : [SolverBackend.Scip];
        var milps = Array.ConvertAll(milpBackends, backend => Measure("dynamic-sf", "literal", paper with { Backend = backend }, 1));
        var milp = milps.Min(run => run.Cpu);
        return new Ratios(
            100 * own.Gap ?? double.NaN, lp / own.Cpu, milp / own.Cpu, milp / fast.Cpu, 100 * ((fast.Played / milps.Append(tight).Min(run => run.Played)) - 1), milp / tight.Cpu);
    }

    private static SolvedProblem Solve(string solver, SolveRequest request)
    {
        var solved = ((MpcSolver)Solvers.Find(solver)!).Solve(request, new Deadline(TimeLimitSeconds, default));
        solved.ToPlan();
        return solved;
    }

    private sealed record Ratios(double GapPercent, double OverLp, double OverMilp, double FastOverMilp, double FastLossPercent, double TightOverMilp);
}
