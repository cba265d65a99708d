using TrafficPlatform.Scenarios;
using static TrafficPlatform.Optimization.Tests.Cases;

namespace TrafficPlatform.Optimization.Tests;

/// <summary>The literal model over several steps and junctions, against optima that owe nothing to the solvers.</summary>
public class ExactOptimumTests
{
    private const double RelativeTolerance = 1e-5;

    public static MatrixTheoryData<string, GridCase> GridCases => new(
        ["constant-sf", "headway"],
        [
            new(Side: 2, Minute: 0, Fill: 0, Horizon: 8),
            new(Side: 2, Minute: 25, Fill: 0.6, Horizon: 5),
            new(Side: 3, Minute: 17, Fill: 0.3, Horizon: 3),
            new(Side: 3, Minute: 30, Fill: 0.6, Horizon: 2),
            new(Side: 3, Minute: 40, Fill: 1.2, Horizon: 3),
            new(Side: 3, Minute: 49, Fill: 0.5, Horizon: 3),
            new(Side: 4, Minute: 35, Fill: 0.5, Horizon: 2),
        ]);

    [Theory]
    [MemberData(nameof(GridCases))]
    public void On_a_grid_the_objective_lies_between_the_bounds_of_an_independent_model(string solver, GridCase grid)
    {
        var scenario = GridGenerator.Generate(grid.Side, grid.Side, destinations: 3);
        scenario = scenario with { Control = Literal(scenario.Control, grid.Horizon) with { Weights = new() { W1 = 2, W4 = 0.01 } } };
        var network = new Network(scenario);
        var state = GridStates.At(network, grid.Minute, grid.Fill);

        var objective = Plan(scenario, state, solver).Objective;

        var (lower, upper) = Bounds(network, state, solver);
        Assert.InRange(objective, lower * (1 - RelativeTolerance), upper * (1 + RelativeTolerance));
    }

    /// <summary>
    /// 100 s of green pass 50 HDVs a step, and a sum of squares is least when the queues are equal. From 100 and 80 vehicles
    /// that leaves 65, 40 and 15 on each approach. Without CAVs, every solver has this one problem.
    /// </summary>
    [Theory]
    [InlineData("constant-sf")]
    [InlineData("headway")]
    [InlineData("dynamic-sf-fast")]
    public void At_one_crossing_the_queues_drain_level_with_each_other(string solver)
    {
        var scenario = Crossing(Literal(OneStep, horizon: 3) with { SaturationFlow = 1800 });
        var state = Queues(("a", null, 100), ("b", null, 80));
        var optimum = 2 * (((65 * 65) + (40 * 40)) / 100.0 + FinalCost(15));

        var plan = Plan(scenario, state, solver);

        Assert.Equal(optimum, plan.Objective, RelativeTolerance * optimum);
        Assert.Equal(2 * (100 - 65), plan.Greens["j"][0], 0.05);
        Assert.Equal(optimum, Bounds(new Network(scenario), state, solver).Lower, RelativeTolerance * optimum);
    }

    private static ControlSettings Literal(ControlSettings control, int horizon) =>
        control with { Literal = true, Horizon = horizon, TimeLimitSeconds = 600 };

    private static (double Lower, double Upper) Bounds(Network network, TrafficState state, string solver)
    {
        var control = network.Control;
        var constant = 3600 / control.SaturationFlow;
        using var model = solver == "constant-sf"
            ? new PrintedModel(network, state, constant, constant)
            : new PrintedModel(network, state, control.CavHeadwaySeconds, control.HdvHeadwaySeconds);
        return model.Optimum();
    }

    /// <param name="Side">Junctions along each side.</param>
    /// <param name="Minute">The generated demand rises at minute 20 and ends at minute 50, so some horizons span a change.</param>
    /// <param name="Fill">The share of its storage that the mean link holds. Above a half, some links overflow.</param>
    public sealed record GridCase(int Side, int Minute, double Fill, int Horizon);
}
