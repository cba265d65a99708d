using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Optimization;

namespace TrafficPlatform.Benchmarks;

/// <summary>The timed solves of one solver over the cycles of one run. Each gets the warm start of the one before.</summary>
internal sealed class SolveLog(Func<SolveRequest, Timing<ControlPlan>> solve)
{
    public const string Solver = "headway";

    private readonly List<Timing<Outcome>> solves = [];
    private string? warmStart;

    public int Count => solves.Count;

    public double MedianMilliseconds => Statistics.Median([.. solves.Select(each => each.Milliseconds)]);

    public double MedianCpuMilliseconds => Statistics.Median([.. solves.Select(each => each.CpuMilliseconds)]);

    public double LongestMilliseconds => solves.Max(each => each.Milliseconds);

    /// <summary>Infinite if a solve proved none.</summary>
    public double WidestGapPercent => 100 * solves.Max(each => each.Result.Gap ?? double.PositiveInfinity);

    public int MostVariables => solves.Max(each => each.Result.Variables);

    public double LargestWarmStartKilobytes => solves.Max(each => each.Result.WarmStartLength) / 1e3;

    /// <summary>Of today's solver.</summary>
    /// <param name="cold">Whether to withhold the warm start.</param>
    public static SolveLog Today(bool cold = false) =>
        new(request => Bench.Once(() => Solvers.Find(Solver)!.Solve(cold ? request with { WarmStart = null } : request, default)));

    /// <summary>Runs a scenario in the built-in simulator under this log's solver.</summary>
    /// <param name="shadows">They solve each state too, straight after it, so that all meet the same load on the machine.</param>
    /// <returns>Null if the run had not finished after that many cycles.</returns>
    public RunResult? Drive(Scenario scenario, int seed, int mostCycles, params SolveLog[] shadows)
    {
        var network = new Network(scenario);
        using var session = new RunSession(network, new RunOptions { Controller = Solver, Seed = seed });
        Estimation.EstimatorState? estimate = null;
        while (!session.Finished && session.Cycle < mostCycles)
        {
            estimate = Estimation.Estimator.Step(network, estimate, session.Measurement);
            var request = new SolveRequest(network, estimate.Traffic, Routing.Router.Costs(network, estimate.Traffic));
            var plan = Solve(request);
            Array.ForEach(shadows, shadow => shadow.Solve(request));
            session.Advance(new CycleDecision(Solver, request.State, plan, solves[^1].Milliseconds));
        }

        return session.Finished ? session.Finish() : null;
    }

    private ControlPlan Solve(SolveRequest request)
    {
        var (plan, wall, cpu, allocated) = solve(request with { WarmStart = warmStart });
        warmStart = plan.WarmStart;
        solves.Add(new Timing<Outcome>(new Outcome(plan.Gap, plan.Variables, warmStart?.Length ?? 0), wall, cpu, allocated));
        return plan;
    }

    private sealed record Outcome(double? Gap, int Variables, int WarmStartLength);
}
