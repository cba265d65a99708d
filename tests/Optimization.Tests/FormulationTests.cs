using static TrafficPlatform.Optimization.Tests.Cases;

namespace TrafficPlatform.Optimization.Tests;

/// <summary>Each expected value is worked out by hand. An HDV needs 2 s of green and a CAV 1 s.</summary>
public class FormulationTests
{
    private const double Close = 0.05;

    private static readonly TrafficState Heavy = Queues(("a", null, 60), ("b", null, 40));

    [Theory]
    [InlineData("headway")]
    [InlineData("constant-sf")]
    [InlineData("dynamic-sf")]
    [InlineData("dynamic-sf-fast")]
    public void Green_is_split_so_that_equal_queues_remain(string solver)
    {
        var plan = Plan(Crossing(OneStep with { SaturationFlow = 1800, TightenMilp = true }), Heavy, solver);

        Assert.Equal(70, plan.Greens["j"][0], 0.6);
        Assert.Equal(2 * FinalCost(25), plan.Objective, 0.2);
        Assert.Equal(1800, plan.SaturationFlows["a"], Close);
    }

    [Fact]
    public void A_price_is_the_cost_of_one_more_vehicle() =>
        Assert.Equal(FinalCost(25.5) - FinalCost(24.5), Plan(Crossing(OneStep), Heavy).Prices["a"], Close);

    [Fact]
    public void Calibrated_headways_replace_the_scenarios() =>
        Assert.Equal(2 * FinalCost(30), Plan(Crossing(OneStep), Heavy with { HdvHeadwaySeconds = 2.5 }).Objective, Close);

    [Fact]
    public void A_second_of_green_is_worth_twice_as_much_to_CAVs()
    {
        // 100 - g and 50 - (100 - g) / 2 remain, and the first is half the second at the optimum.
        var plan = Plan(Crossing(OneStep), Queues(("a", "a-out", 100), ("b", null, 50)));

        Assert.Equal(80, plan.Greens["j"][0], Close);
        Assert.Equal(3600, plan.SaturationFlows["a"], Close);
    }

    [Fact]
    public void A_step_of_two_cycles_has_twice_the_green() =>
        Assert.Equal(2 * FinalCost(20), Plan(Crossing(OneStep with { StepSeconds = 220 }), Queues(("a", null, 80), ("b", null, 60))).Objective, Close);

    [Fact]
    public void The_minimum_green_holds_for_an_empty_approach() =>
        Assert.Equal(10, Plan(Crossing(OneStep), Queues(("a", null, 90))).Greens["j"][1], Close);

    [Fact]
    public void Smoothing_holds_greens_near_the_last_ones()
    {
        // The slope of the queues' cost, 1.01 (g - 70), meets that of both phases' change, 4 w4 (g - 50), half-way.
        var control = OneStep with { Weights = OneStep.Weights with { W4 = 1.01 / 4 } };

        Assert.Equal(60, Plan(Crossing(control), Heavy).Greens["j"][0], Close);
    }

    [Fact]
    public void Vehicles_above_storage_are_charged_instead_of_making_it_infeasible() =>
        Assert.Equal(FinalCost(155) + (1000 * 55), Plan(Crossing(OneStep), Queues(("a", null, 200))).Objective, 1.0);

    [Fact]
    public void Measured_demand_replaces_the_published()
    {
        var state = new TrafficState { Demand = [new EntryRate("in", null, 70 * 36)] };

        Assert.Equal(FinalCost(70 - 50), Plan(Fork(OneStep), state).Objective, Close);
    }

    [Fact]
    public void A_capacity_factor_scales_what_a_link_discharges() => Assert.Equal(
        FinalCost(60 - 20), Plan(Fork(OneStep), Queues(("left", null, 60)) with { CapacityFactors = new Dictionary<string, double> { ["left"] = 0.4 } }).Objective, Close);

    [Fact]
    public void HDVs_whose_trips_end_need_no_green() => Assert.Equal(
        FinalCost(80 - 50), Plan(Fork(OneStep), Queues(("left", null, 100)) with { HdvExitRates = new Dictionary<string, double> { ["left"] = 0.2 } }).Objective, Close);

    [Fact]
    public void Nobody_enters_a_closed_link()
    {
        var plan = Plan(Fork(OneStep), Queues(("in", "out", 30), ("in", null, 10), ("right", null, 5)) with { ClosedLinks = ["left"] });
        var trapped = Plan(Fork(OneStep), Queues(("left", null, 10)) with { ClosedLinks = ["out"] });

        Assert.Equal(new RouteShare("in", "out", "right", 1), Assert.Single(plan.Routing, share => share.Link == "in"));
        Assert.Equal(FinalCost(10), trapped.Objective, Close);
    }

    [Fact]
    public void CAVs_that_cannot_reach_their_destination_count_as_HDVs() =>
        Assert.Equal(FinalCost(60 - 45), Plan(Crossing(OneStep), Queues(("b", "a-out", 60))).Objective, Close);

    [Fact]
    public void CAVs_go_round_a_queue()
    {
        var plan = Plan(Fork(OneStep), Queues(("in", "out", 40), ("left", null, 80)));

        Assert.Equal(new RouteShare("in", "out", "right", 1), Assert.Single(plan.Routing, share => share.Link == "in"));
    }

    [Theory]
    [InlineData("left", "right")]
    [InlineData("right", "left")]
    public void CAVs_avoid_a_link_that_has_become_slow(string slow, string other)
    {
        var state = Queues(("in", "out", 10)) with { TravelSeconds = new Dictionary<string, double> { [slow] = 55 } };

        var plan = Plan(Fork(OneStep with { Literal = false }), state);

        Assert.Equal(new RouteShare("in", "out", other, 1), Assert.Single(plan.Routing, share => share.Link == "in"));
    }

    [Fact]
    public void A_permitted_turn_gets_only_the_gaps_of_the_opposing_flow()
    {
        var crossing = Crossing(OneStep);
        var junction = crossing.Junctions[0] with { Signal = new Signal { CycleSeconds = 100, Phases = [new Phase { Serves = ["b"], Permits = ["a"], YellowSeconds = 0, AllRedSeconds = 0 }] } };
        var state = Queues(("a", null, 80)) with { Flows = [new MovementFlow("b", "b-out", 720)] };

        // The gap-acceptance formula at 0.2 veh/s, with gaps of 4.5 s and a follow-up of 2.5 s.
        var share = 2.5 * 0.2 * Math.Exp(-0.2 * 4.5) / (1 - Math.Exp(-0.2 * 2.5));
        Assert.Equal(FinalCost(80 - (50 * share)), Plan(crossing with { Junctions = [junction] }, state).Objective, Close);
    }

    [Fact]
    public void With_capacity_to_spare_only_the_refined_model_favours_the_busier_street()
    {
        var state = new TrafficState { Flows = [new MovementFlow("a", "a-out", 700), new MovementFlow("b", "b-out", 100)] };
        var control = new ControlSettings();

        Assert.Equal(50, Plan(Crossing(control with { Literal = true }), state).Greens["j"][0], Close);
        Assert.Equal(55, Plan(Crossing(control), state).Greens["j"][0], Close);
        Assert.InRange(Plan(Crossing(control with { MaxGreenChangeSeconds = 60 }), state).Greens["j"][0], 58, 80);
    }

    [Fact]
    public void An_approach_whose_vehicles_already_wait_two_cycles_keeps_its_fixed_time_green()
    {
        var state = Queues(("a", null, 95), ("b", null, 30)) with { Flows = [new MovementFlow("a", "a-out", 900), new MovementFlow("b", "b-out", 300)] };
        var control = new ControlSettings { MaxGreenChangeSeconds = 60 };

        Assert.InRange(Plan(Crossing(control with { Literal = true }), state).Greens["j"][1], 5, 30);
        Assert.Equal(50, Plan(Crossing(control), state).Greens["j"][1], Close);
    }
}
