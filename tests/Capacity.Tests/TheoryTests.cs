using static TrafficPlatform.Capacity.Tests.Crossroads;

namespace TrafficPlatform.Capacity.Tests;

public class TheoryTests
{
    /// <summary>
    /// A lane of 1,800 veh/h with half the cycle has 900 veh/h. The delays are d1 + d2 of the Manual, worked out by hand.
    /// </summary>
    [Theory]
    [InlineData(450, 15.3, "B")]
    [InlineData(810, 32.0, "C")]
    [InlineData(918, 55.1, "F")]
    public void A_pretimed_lane_has_the_delay_of_the_two_formulas(double vehPerHour, double delaySeconds, string level)
    {
        var lane = TwoPhases(vehPerHour).Analyse().LaneGroups.Single(group => group.LaneGroup == "EBT");

        Assert.Equal(900, lane.CapacityVehPerHour);
        Assert.Equal(delaySeconds, lane.DelaySeconds, 0.3);
        Assert.Equal(level, lane.LevelOfService);
    }

    [Fact]
    public void Saturation_flow_follows_the_mean_headway_of_CAVs_and_others()
    {
        var network = new Network(TwoPhases(810).Scenario() with { CavShare = 0.3 });

        var lane = CapacityAnalyser.AtPeak(network).Analyse().Junctions[0].LaneGroups[0];

        Assert.Equal(3600 / ((0.3 * 1.2) + (0.7 * 2)), lane.SaturationVehPerHour.Value, 1.0);
    }

    [Fact]
    public void A_left_against_a_stream_that_never_clears_has_only_the_two_that_wait_in_the_junction()
    {
        var junction = new Crossroads()
            .Turn("EBL", [0], Volume(60), "WBT").Turn("WBT", [0], Volume(950)).Turn("NBT", [0], Volume(100))
            .Phase(2, 45, 5, "WBT", "EBL").Phase(4, 35, 5, "NBT").Analyse();

        Assert.Equal(2 * 3600 / 80, junction.LaneGroups.Single(group => group.LaneGroup == "EBL").CapacityVehPerHour);
    }

    [Fact]
    public void A_turn_on_red_into_an_empty_road_adds_one_vehicle_for_each_follow_up_time()
    {
        double Capacity(bool onRed) => TwoPhases(400).Turn("WBR", [0], Volume(200), edit: turn => turn with { TurnsOnRed = onRed })
            .Turn("NBT", [0], Volume(0)).Phase(6, 45, 5, "WBR")
            .Analyse().LaneGroups.Single(group => group.LaneGroup == "WBR").CapacityVehPerHour;

        Assert.Equal(1800 / 1.18 / 2, Capacity(onRed: false), 1.0);
        Assert.Equal(3600 / 3.3 / 2, Capacity(onRed: true) - Capacity(onRed: false), 1.0);
    }

    [Fact]
    public void A_side_street_that_is_seldom_called_leaves_its_time_to_the_main_street()
    {
        var phases = TwoPhases(600).Turn("NBT", [0], Volume(20)).Analyse(ControlType.Coordinated).Phases;

        var called = 1 - Math.Exp(-20 * 80 / 3600.0);
        Assert.Equal(called * 5, phases[1].MeanGreenSeconds, 0.1);
        Assert.Equal(75 - (called * 10), phases[0].MeanGreenSeconds, 0.1);
    }

    /// <summary>Alone, a driver leaves every 3.9 s. With somebody waiting on all three other arms it takes 9.6 s.</summary>
    [Theory]
    [InlineData(0, 3600 / 3.9)]
    [InlineData(1000, 3600 / 9.6)]
    public void An_all_way_stop_has_the_Manuals_headways(double othersPerHour, double capacity)
    {
        var roads = new Crossroads();
        foreach (var (turn, vehPerHour) in new[] { ("NBT", 200), ("SBT", othersPerHour), ("EBT", othersPerHour), ("WBT", othersPerHour) })
        {
            roads.Turn(turn, [0], Volume(vehPerHour), edit: own => own with { StopSign = true });
        }

        var junction = roads.Analyse();

        Assert.Equal("all-way stop", junction.Control);
        Assert.Equal(capacity, junction.LaneGroups[0].CapacityVehPerHour, 1.0);
    }

    [Fact]
    public void A_longer_split_is_taken_from_the_other_side_and_never_from_a_minimum()
    {
        var analyser = CapacityAnalyser.AtPeak(new Network(TwoPhases(810).Scenario()));

        var junction = analyser.Analyse([new TurnVolume("1", "ebt", 500)], [("1", 2, 65)], null).Junctions[0];
        var refusal = Assert.Throws<InputException>(() => analyser.Analyse([], [("1", 2, 71)], null));

        Assert.Equal([65, 15], junction.Phases.Select(phase => phase.SplitSeconds));
        Assert.Equal((500, 1350), (junction.LaneGroups[0].FlowVehPerHour, junction.LaneGroups[0].CapacityVehPerHour));
        Assert.Equal("Split of phase 2 at 1: Phase 4 would have 9 s, and needs at least 10 s.", refusal.Message);
    }

    [Fact]
    public void Counted_volumes_give_way_to_a_demand_that_was_not_fitted_to_them()
    {
        DemandFlow Flow(int fromMin, double vehPerHour) => new()
        {
            Class = VehicleClass.Hdv,
            Origin = "EB",
            FromMin = fromMin,
            ToMin = fromMin + 15,
            VehPerHour = vehPerHour,
        };
        var scenario = TwoPhases(810).Scenario() with { Analysis = new() { FittedTrips = 1110 }, Demand = [Flow(0, 200), Flow(15, 640)] };

        var analysis = CapacityAnalyser.AtPeak(new Network(scenario)).Analyse();

        Assert.Equal(640, analysis.Junctions[0].LaneGroups.Single().FlowVehPerHour);
        Assert.Contains("from minute 15 to 30", analysis.Basis[0]);
        Assert.Contains("the demand has been replaced", analysis.Basis[0]);
    }

    private static Crossroads TwoPhases(double vehPerHour) => new Crossroads()
        .Turn("EBT", [0], Volume(vehPerHour)).Turn("NBT", [0], Volume(300)).Phase(2, 45, 5, "EBT").Phase(4, 35, 5, "NBT");
}
