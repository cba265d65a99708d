using System.Xml.Linq;
using TrafficPlatform.Control;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>The measures of junctions on SUMO, against theory and against what SUMO itself writes.</summary>
public class JunctionMeasureTests
{
    private const int CycleSeconds = 120, GreenSeconds = 50;

    private const string Program = """
        <phase duration="50" state="GGrr"/><phase duration="3" state="yyrr"/><phase duration="2" state="rrrr"/>
        <phase duration="60" state="rrGG"/><phase duration="3" state="rryy"/><phase duration="2" state="rrrr"/>
        """;

    [Fact]
    public void Even_arrivals_have_the_uniform_delay_and_arrive_on_green_as_often_as_it_is_green()
    {
        const double GapSeconds = 7.3;
        static string Even(double gapSeconds, int cycles) => $"""
            <vType id="alike" sigma="0" speedDev="0"/>
            <flow id="sn" type="alike" from="south" to="north" departSpeed="max" end="{cycles * CycleSeconds}" period="{gapSeconds}"/>
            """;
        using var saturated = TestTown.Cross(Program, Even(2, 6));
        using var town = TestTown.Cross(Program, Even(GapSeconds, 30));
        var theory = UniformDelay.Of(CycleSeconds, new PlantRun(saturated.Import()).Leaving("south").Select(car => car.TimeSeconds));

        var south = Run(town.Import(), town.Path("out")).Measures.Junctions.Single()
            .Approaches.Single(each => each.Link == "south").Traffic;

        Assert.InRange(south.DelaySeconds / theory.Seconds(GapSeconds), 0.95, 1.05);
        Assert.Equal((double)GreenSeconds / CycleSeconds, south.ArrivalsOnGreen.Value, 0.03);
        Assert.InRange(south.VolumeToCapacity.Value / theory.VolumeToCapacity(GapSeconds), 0.9, 1.1);
    }

    [Fact]
    public void Each_turn_has_the_vehicles_the_stops_and_the_standing_time_of_its_own_trips()
    {
        using var town = TestTown.Cross(routes: """
            <flow id="north" from="south" to="north" begin="0" end="300" period="7"/>
            <flow id="east" from="south" to="east" begin="0" end="300" period="19"/>
            """, options: """<end value="500"/>""");

        var run = Run(town.Import(), town.Path("out")).Measures;

        var trips = XElement.Load(town.Path("out/tripinfo.xml")).Elements().ToLookup(trip => ((string)trip.Attribute("id")).Split('.')[0]);
        var turns = run.Junctions.Single().Approaches.Single(approach => approach.Link == "south").Movements;
        Assert.Equal(2, turns.Count);
        Assert.All(turns, turn =>
        {
            Assert.Equal(trips[turn.To].Count(), turn.Traffic.Vehicles);
            Assert.Equal(trips[turn.To].Average(trip => (double)trip.Attribute("waitingCount")), turn.Traffic.StopsPerVehicle, 0.001);
            Assert.Equal(trips[turn.To].Sum(trip => (double)trip.Attribute("waitingTime")) / 500, turn.Traffic.MeanQueueVehicles, 0.001);
        });
    }

    [Fact]
    public void Dawdling_on_a_road_before_the_approach_is_not_the_junctions_delay()
    {
        const string Side = """<node id="x" x="-200" y="-90"/>""", Lane = """<edge id="lane" from="w1" to="x"/>""";
        var net = TestTown.Convert(TestTown.CrossNodes + Side, TestTown.CrossEdges.Replace("to=\"w1\"", "to=\"w1\" speed=\"2\"") + Lane);
        const string Green = """<tlLogic id="c" programID="test" type="static"><phase duration="900" state="rrGG"/>""";
        using var town = new TestTown(
            net, """<trip id="car" depart="0" from="w0" to="east"/>""", $"{Green}{TestTown.CrossProgram}</tlLogic>");

        var run = Run(town.Import(), town.Path("out")).Measures;

        // At 2 m/s SUMO's drivers lose a third of their speed to dawdling, and the 200 m would take 100 s.
        Assert.InRange(run.Delay.OtherRoadsSeconds, 20, 80);
        Assert.InRange(run.Junctions.Single(junction => junction.HasSignal).Traffic.DelaySeconds, 0, 6);
    }

    [Fact]
    public void A_turn_that_waits_for_gaps_uses_up_its_green()
    {
        const string Nodes = """
            <node id="w" x="-200" y="0"/><node id="c" x="0" y="0" type="traffic_light"/><node id="e" x="200" y="0"/>
            <node id="n" x="0" y="200"/>
            """;
        const string Edges = """
            <edge id="wc" from="w" to="c"/><edge id="ec" from="e" to="c"/><edge id="cw" from="c" to="w"/><edge id="ce" from="c" to="e"/>
            <edge id="cn" from="c" to="n" name="Mill Lane"/><edge id="nc" from="n" to="c" name="Mill Lane"/>
            """;
        using var town = new TestTown(TestTown.Convert(Nodes, Edges, "--tls.left-green.time", "0", "--output.street-names"), """
            <flow id="left" from="wc" to="cn" end="900" period="12"/><flow id="against" from="ec" to="cw" end="900" period="2"/>
            """, options: """<end value="900"/>""");

        var junction = Run(town.Import(), town.Path("out")).Measures.Junctions.Single();

        // The few that get through would need a fifth of the green on their own. Yet the queue never clears, so they are the capacity.
        var west = junction.Approaches.Single(approach => approach.Link == "wc");
        var (demand, capacity) = (900.0 / 12, west.Movements.Sum(turn => turn.Traffic.Vehicles));
        Assert.InRange(west.Traffic.VolumeToCapacity.Value / (demand / capacity), 0.85, 1);
        Assert.InRange(west.Traffic.SplitFailures.Value, 7, 10);
        Assert.Equal("Mill Lane", junction.Name);
    }

    /// <summary>The suite "measures" of the benchmarks does the same for the whole of every city.</summary>
    [Theory]
    [InlineData("cologne1")]
    [InlineData("cologne3")]
    [InlineData("cologne8")]
    [InlineData("ingolstadt1")]
    [InlineData("ingolstadt7")]
    [InlineData("lemgo")]
    [InlineData("bologna_acosta")]
    public void The_delays_of_junctions_of_other_roads_and_of_waiting_to_enter_add_up_to_SUMOs(string city)
    {
        using var output = new TemporaryFolder();

        var run = Run(SumoImporter.Import(CityTests.Config(city)).Scenario, output.Path, untilSeconds: 400).Measures;

        var trips = XElement.Load(output.File("tripinfo.xml")).Elements("tripinfo").ToList();
        var lost = trips.Sum(trip => (double)trip.Attribute("timeLoss"));
        var total = lost + trips.Sum(trip => Math.Max(0, (double)trip.Attribute("departDelay")));
        var atJunctions = run.Delay.JunctionsSeconds;
        var withWaits = run.Junctions.Sum(junction => junction.Traffic.Vehicles * junction.Traffic.DelaySeconds);
        Assert.InRange(withWaits, 0.999 * atJunctions, 1.001 * (atJunctions + run.Delay.WaitingToEnterSeconds));
        Assert.InRange((atJunctions + run.Delay.OtherRoadsSeconds + run.Delay.WaitingToEnterSeconds) / total, 0.97, 1.03);
        Assert.InRange(atJunctions / lost, 0.6, 1);
    }

    private static RunResult Run(Scenario scenario, string folder, int? untilSeconds = null)
    {
        TestEnvironment.Program("sumo");
        var options = new RunOptions { Controller = "fixed", OutputFolder = folder, UntilSeconds = untilSeconds };
        return ClosedLoop.Run(new Network(scenario), options with { Detail = RunDetail.Junctions });
    }
}
