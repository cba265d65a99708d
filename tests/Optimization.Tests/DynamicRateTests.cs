using static TrafficPlatform.Optimization.Tests.Cases;

namespace TrafficPlatform.Optimization.Tests;

/// <summary>Two steps at one junction, where the first step's choice of who leaves sets the second's saturation flow.</summary>
public class DynamicRateTests
{
    private const double Cavs = 70, Hdvs = 60, Crossers = 45;

    private static readonly ControlSettings TwoSteps = OneStep with
    {
        Horizon = 2,
        HdvHeadwaySeconds = 3,
        MipGap = 0,
        MipWindowVehicles = 1000,
        TimeLimitSeconds = 600,
        Weights = OneStep.Weights with { Overflow = 0 },
    };

    private static readonly TrafficState Start = Queues(("a", "a-out", Cavs), ("a", null, Hdvs), ("b", null, Crossers));
    private static readonly double Optimum = Search();

    [Fact]
    public void The_MILP_closes_in_on_the_non_convex_optimum_as_N_grows()
    {
        var errors = new[] { 1, 4, 16, 64 }.Select(count => 1 - (Plan(Crossing(TwoSteps with { TightenMilp = true, Envelopes = count }), Start, "dynamic-sf").Objective / Optimum)).ToArray();

        Assert.True(errors.Zip(errors[1..]).All(pair => pair.Second < pair.First / 2) && Math.Abs(errors[^1]) < 0.01, string.Join(", ", errors));
    }

    [Fact]
    public void The_MILP_as_printed_stays_below_it_at_any_N() =>
        Assert.InRange(Plan(Crossing(TwoSteps with { Envelopes = 16 }), Start, "dynamic-sf").Objective, 0.1 * Optimum, 0.95 * Optimum);

    [Fact]
    public void The_sequence_of_QPs_finds_it() => Assert.InRange(Plan(Crossing(TwoSteps), Start, "dynamic-sf-fast").Objective, 0.999 * Optimum, 1.005 * Optimum);

    [Fact]
    public void Every_step_of_a_fast_plan_fits_the_saturation_flow_of_its_own_queues()
    {
        var solved = Solve(Request(Crossing(TwoSteps), Start), "dynamic-sf-fast");
        var cells = solved.Problem.Commodities.OnLink[0];
        for (var step = 0; step < 2; step++)
        {
            var (queues, next) = (solved.Trajectory.Queues[step], solved.Trajectory.Queues[step + 1]);
            var rate = cells.Sum(cell => queues[cell]) / cells.Sum(cell => queues[cell] * (solved.Problem.Cells[cell].IsCav ? 1 : 3));

            Assert.InRange(cells.Sum(cell => queues[cell] - next[cell]), 1, (rate * solved.Trajectory.Greens[step][0][0]) + 1e-6);
        }
    }

    [Fact]
    public void Both_forms_give_valid_plans_on_random_networks_and_the_tightened_one_is_never_worse_than_its_start()
    {
        foreach (var seed in Enumerable.Range(1, 16))
        {
            var (network, state, _) = RandomCity.Request(seed);
            var scenario = network.Scenario with { Control = network.Control with { Horizon = network.Control.Literal ? 1 : 2, Envelopes = 3, MipGap = 0.05 } };
            var solved = Solve(Request(scenario, state), "dynamic-sf");

            Assert.Null(PlanCheck.Problem(network, solved.ToPlan()));
            Assert.True(solved.Solution.Converged && solved.Solution.Bound <= (1.01 * Plan(scenario, state, "dynamic-sf-fast").Objective) + 0.5, $"Seed {seed}");
        }
    }

    [Fact]
    public void A_back_end_without_binaries_is_refused() =>
        Assert.Contains("control.backend", Assert.Throws<InputException>(() => Plan(Crossing(TwoSteps with { Backend = SolverBackend.Glop }), Start, "dynamic-sf")).Message);

    /// <summary>Tries every green, and every share of CAVs among those that leave. The queues are too long for green to go unused.</summary>
    private static double Search()
    {
        static IEnumerable<(double Cavs, double Hdvs, double Crossers)> After((double Cavs, double Hdvs, double Crossers) now) =>
            from green in Enumerable.Range(5, 41).Select(seconds => 2.0 * seconds)
            from share in Enumerable.Range(0, 21).Select(twentieths => twentieths / 20.0)
            let leaving = green * (now.Cavs + now.Hdvs) / (now.Cavs + (3 * now.Hdvs))
            let cavs = Math.Min(now.Cavs, Math.Max(share * leaving, leaving - now.Hdvs))
            select (now.Cavs - cavs, Math.Max(0, now.Hdvs - leaving + cavs), Math.Max(0, now.Crossers - ((100 - green) / 3)));

        static double Squares((double Cavs, double Hdvs, double Crossers) x) => ((x.Cavs * x.Cavs) + (x.Hdvs * x.Hdvs) + (x.Crossers * x.Crossers)) / 100;
        return After((Cavs, Hdvs, Crossers)).Min(middle => Squares(middle) + After(middle).Min(last => Squares(last) + Math.Pow(last.Cavs + last.Hdvs, 2) + (last.Crossers * last.Crossers)));
    }
}
