using TrafficPlatform.Control;

namespace TrafficPlatform.Capacity.Tests;

public class StreetTests
{
    [Fact]
    public void A_Synchro_file_is_analysed_with_its_own_volumes_factors_and_units()
    {
        var volumes = Utdf.Example.Text.Split('\n').Single(line => line.StartsWith("Volume,1,", StringComparison.Ordinal)).Trim();
        var file = Utdf.Example.With("Volume,1,", $"{volumes}\nPHF,1{string.Concat(volumes.Split(',').Skip(2).Select(_ => ",0.8"))}");

        var analysis = Analyse(file.Scenario);

        Assert.True(analysis.UsesFeet);
        Assert.All(
            analysis.Junctions.SelectMany(junction => junction.Volumes),
            turn => Assert.Equal(file.Number("Lanes", "Volume", turn.Site, turn.Turn), turn.VehPerHour));
        Assert.Equal(analysis.Junctions[0].Volumes.Sum(turn => turn.VehPerHour) / 0.8, analysis.Junctions[0].FlowVehPerHour, 1.0);
    }

    [Fact]
    public void A_saturation_flow_that_the_file_overrides_counts()
    {
        double Flow(Utdf file) =>
            Analyse(file.Scenario).Junctions[0].LaneGroups.Single(group => group.LaneGroup == "EBL").SaturationVehPerHour.Value;
        var lowered = Utdf.Example.With((_, record, _, column, flow) => (record, column) == ("SatFlow", "EBL") ? 0.8 * flow : null);

        Assert.Equal(0.8, Flow(lowered) / Flow(Utdf.Example), 0.02);
    }

    [Fact]
    public void What_Synchro_worked_out_itself_is_no_input()
    {
        string[] results = ["ActGreen", "SatFlowPerm", "SatFlowRTOR", "Lane Group Flow", "LostTime"];
        var file = Utdf.Real("grand-avenue");

        var blind = Analyse(file.With((_, record, _, _, _) => results.Contains(record) ? 1 : null).Scenario);

        Assert.Equal(
            Analyse(file.Scenario).Junctions.SelectMany(each => each.LaneGroups), blind.Junctions.SelectMany(each => each.LaneGroups));
    }

    /// <summary>The second signal is 30 s down the road, and each has half the cycle.</summary>
    [Theory]
    [InlineData(30, 0.8, 1)]
    [InlineData(0, 0, 0.2)]
    public void A_platoon_arrives_on_green_if_the_offset_is_its_running_time(int offsetSeconds, double least, double most)
    {
        Junction Signal(string id, string link, int offset) => new()
        {
            Id = id,
            Signal =
                new Signal { CycleSeconds = 60, OffsetSeconds = offset, Phases = [new() { Serves = [link], GreenSeconds = 30 }, new()] },
        };
        var scenario = new Scenario
        {
            Name = "two signals",
            Junctions = [Signal("a", "in", 0), Signal("b", "between", offsetSeconds) with { X = 300 }],
            Links =
            [
                new() { Id = "in", To = "a", LengthMetres = 300 }, new() { Id = "out", From = "b", LengthMetres = 300 },
                new() { Id = "between", From = "a", To = "b", LengthMetres = 300, SpeedKmh = 36 },
            ],
            Demand = [new() { Class = VehicleClass.Hdv, Origin = "in", ToMin = 60, VehPerHour = 400 }],
        };

        var junctions = Analyse(scenario).Junctions;

        Assert.Equal(0.5, junctions[0].LaneGroups[0].ArrivalsOnGreen);
        Assert.InRange(junctions[1].LaneGroups[0].ArrivalsOnGreen.Value, least, most);
    }

    [Fact]
    public void Each_signal_of_the_example_is_within_one_level_of_its_simulation()
    {
        var options = new RunOptions { Controller = "as-built", Detail = RunDetail.Junctions };
        var run = ClosedLoop.Run(new Network(Utdf.Example.Scenario), options, cancellation: TestContext.Current.CancellationToken);

        Assert.All(Analyse(Utdf.Example.Scenario).Junctions, junction => Assert.InRange(
            junction.LevelOfService[0] - run.Measures.Junctions.Single(
                each => each.Junction == junction.Junction).Traffic.LevelOfService[0], -1, 1));
    }

    private static CapacityAnalysis Analyse(Scenario scenario) => CapacityAnalyser.AtPeak(new Network(scenario)).Analyse();
}
