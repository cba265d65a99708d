using System.Xml.Linq;

namespace TrafficPlatform.Sumo.Tests;

public class SensingTests
{
    private const string Steady = """<vType id="steady" sigma="0" speedDev="0"/>""";

    [Fact]
    public void Distance_to_the_stop_line_falls_by_the_speed_across_merged_edges()
    {
        using var town = TestTown.Cross(routes: Steady + """<trip id="t" type="steady" depart="0" departPos="0" from="w0" to="east"/>""");
        var run = new PlantRun(town.Import());
        var seen = run.Sightings.SelectMany(second => second).Where(sighting => sighting.Link == run.Network.IndexOf("west")).ToList();

        Assert.Equal(run.Network.Links[seen[0].Link].LengthMetres, seen[0].DistanceMetres, 0.1);
        Assert.All(seen.Zip(seen.Skip(1)), pair => Assert.Equal(pair.Second.SpeedMetresPerSecond, pair.First.DistanceMetres - pair.Second.DistanceMetres, 0.01));
        Assert.All(seen, sighting => Assert.Equal((1u, -1, -1), (sighting.Lanes, sighting.Destination, sighting.NextLink)));
    }

    [Fact]
    public void Crossing_times_agree_with_a_detector_of_SUMO_at_the_stop_line()
    {
        using var town = TestTown.Cross(more: """<instantInductionLoop id="line" lane="south_0" pos="-0.01" file="line.xml"/>""");
        var crossings = new PlantRun(town.Import()).Leaving("south").Select(passage => passage.TimeSeconds).ToList();
        TestTown.DelayAlone(town.Config, 1);

        // The detector stamps a step with its start, and the plant with its end.
        var detected = XElement.Load(town.Path("line.xml")).Elements().Where(line => (string)line.Attribute("state") == "enter").Select(line => (double)line.Attribute("time") + 1).ToList();
        Assert.Equal(30, crossings.Count);
        Assert.All(crossings.Zip(detected), pair => Assert.Equal(pair.Second, pair.First, 0.05));
    }

    [Theory]
    [InlineData("out")]
    [InlineData("gate")]
    public void A_link_that_is_crossed_within_a_step_is_not_skipped(string destination)
    {
        using var town = new TestTown(TestTown.ForkNet, $"""<flow id="f" from="in" to="{destination}" begin="0" end="200" number="40"/>""");
        var run = new PlantRun(town.Import());

        Assert.Equal((40, 40), (run.Entering("gate").Length, run.Leaving("gate").Length));
        Assert.True(run.Sightings.SelectMany(second => second).Where(sighting => sighting.Link == run.Network.IndexOf("gate")).DistinctBy(sighting => sighting.Vehicle).Count() < 40);
        run.AssertPassagesJoinUp();
    }

    [Fact]
    public void A_lane_that_widens_leads_to_each_lane_it_feeds()
    {
        var net = TestTown.Convert(TestTown.CrossNodes, TestTown.CrossEdges.Replace("length=\"1\"", "numLanes=\"2\""));
        using var town = new TestTown(net, """<flow id="f" from="w0" to="north" begin="0" end="60" number="5"/>""");
        var run = new PlantRun(town.Import());
        var seen = run.Sightings.SelectMany(second => second).Where(sighting => sighting.Link == run.Network.IndexOf("west")).ToList();

        Assert.All(seen.Where(sighting => sighting.DistanceMetres > 30), sighting => Assert.Equal(0b11u, sighting.Lanes));
        Assert.All(seen.Where(sighting => sighting.DistanceMetres < 5), sighting => Assert.Equal(0b10u, sighting.Lanes));
        Assert.All(run.Leaving("west"), passage => Assert.Equal(1, passage.Lane));
    }

    [Fact]
    public void Discharge_headways_are_well_above_tau_and_shorter_for_CAVs()
    {
        using var town = TestTown.Cross(routes: """<flow id="f" from="south" to="north" begin="0" end="400" period="1.5"/>""", options: """<end value="400"/>""");
        double Headway(double share)
        {
            var times = new PlantRun(town.Import() with { CavShare = share }).Leaving("south").Select(passage => passage.TimeSeconds).Where(time => time > 60).ToList();
            return times.Zip(times.Skip(1), (first, second) => second - first).Where(gap => gap < 5).Average();
        }

        var (hdv, cav) = (Headway(0), Headway(1));
        Assert.InRange(hdv, 1.7, 2.3);
        Assert.InRange(cav, 1.4, hdv - 0.1);
    }

    [Fact]
    public void Routes_that_SUMO_changes_on_the_way_are_followed()
    {
        using var town = new TestTown(TestTown.ForkNet, """<flow id="f" begin="0" end="100" number="20"><route edges="in up1 up gate out"/></flow>""", """
            <rerouter id="r" edges="in"><interval begin="50" end="999"><closingReroute id="up1"/></interval></rerouter>
            """);
        var run = new PlantRun(town.Import());

        Assert.InRange(run.Entering("up").Max(passage => passage.TimeSeconds), 40, 52);
        Assert.Equal(20, run.Entering("up").Length + run.Entering("low").Length);
        run.AssertPassagesJoinUp();
    }
}
