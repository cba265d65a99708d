namespace TrafficPlatform.Sumo.Tests;

public class GuidanceTests
{
    private const string Cars = """<flow id="car" begin="0" end="300" number="100" departLane="random"><route edges="in up1 up gate out"/></flow>""";

    /// <summary>Sends every CAV one way at the fork.</summary>
    private static RouteGuide Via(Network network, string way, string destination = "out")
    {
        string[] order = ["out", "gate", way, "in"];
        double[] toGo = [.. network.Links.Select(link => link.Id is "up" or "low" or "busway" ? 2 : (double)Array.IndexOf(order, link.Id))];
        return new RouteGuide(network, new RouteCosts([.. network.Links.Select(_ => 1.0)], [destination], [toGo]), [new RouteShare("in", destination, way, 1)]);
    }

    [Fact]
    public void A_seeded_share_of_cars_are_CAVs_and_only_they_follow_the_guide()
    {
        using var town = new TestTown(TestTown.ForkNet, Cars + """
            <vType id="bus" vClass="bus"/><flow id="bus" type="bus" begin="0" end="300" number="10"><route edges="in busway gate out"/></flow>
            """);
        var scenario = town.Import() with { CavShare = 0.5 };
        var run = new PlantRun(scenario, eachSecond: (plant, network) => plant.Guide(Via(network, "low")));
        string[] Cavs(PlantRun of) => [.. of.Trips.Where(trip => ((string)trip.Attribute("vType")).Contains('@')).Select(trip => (string)trip.Attribute("id")).Order()];

        Assert.InRange(Cavs(run).Length, 35, 65);
        Assert.All(Cavs(run), id => Assert.StartsWith("car", id));
        Assert.Equal(Cavs(run), Cavs(new PlantRun(scenario)));
        Assert.NotEqual(Cavs(run), Cavs(new PlantRun(scenario, seed: 2)));
        Assert.Equal(Cavs(run).Length, run.Entering("low").Length);
        Assert.All(run.Entering("low"), passage => Assert.Equal((VehicleClass.Cav, run.Network.IndexOf("out")), (passage.Class, passage.Destination)));
        Assert.Equal(10, run.Entering("busway").Length);
    }

    [Fact]
    public void A_guide_that_flips_every_second_is_never_refused_and_never_too_late_to_brake()
    {
        using var town = new TestTown(TestTown.ForkNet, Cars);
        var run = new PlantRun(town.Import() with { CavShare = 1 }, eachSecond: (plant, network) => plant.Guide(Via(network, plant.TimeSeconds % 2 == 0 ? "low" : "up")));

        Assert.True(run.Rerouted > 1000);
        Assert.Equal((0, 0), (run.Refused, run.EmergencyStops));
        Assert.Equal(new VehicleCounts(100, 100, 0, 0, 0), run.Totals.Vehicles);
        Assert.All(run.Trips, trip => Assert.Equal("out_0", (string)trip.Attribute("arrivalLane")));

        // Once a CAV is too close to stop, the next link that it reports is the one that it takes.
        var taken = run.Leaving("in").ToDictionary(passage => passage.Vehicle, passage => passage.To);
        var committed = run.Sightings.SelectMany(second => second).Where(seen => seen.Link == run.Network.IndexOf("in") && seen.DistanceMetres < Math.Pow(seen.SpeedMetresPerSecond, 2) / 9).ToList();
        Assert.NotEmpty(committed);
        Assert.All(committed, seen => Assert.Equal(taken[seen.Vehicle], seen.NextLink));
        run.AssertPassagesJoinUp();
    }

    [Fact]
    public void No_guide_can_send_a_CAV_down_a_busway()
    {
        using var town = new TestTown(TestTown.ForkNet, """<vType id="bus" vClass="bus"/><trip id="bus" type="bus" depart="0" from="in" to="out"/>""" + Cars);
        var run = new PlantRun(town.Import() with { CavShare = 1 }, eachSecond: (plant, network) => plant.Guide(Via(network, "busway")));

        Assert.Equal((1, 0, 0), (run.Entering("busway").Length, run.Rerouted, run.Refused));
    }

    [Fact]
    public void A_CAV_with_a_stop_keeps_its_route()
    {
        using var town = new TestTown(TestTown.ForkNet, """<trip id="t" depart="0" from="in" to="out"><stop lane="up_0" duration="5"/></trip>""");
        var run = new PlantRun(town.Import() with { CavShare = 1 }, eachSecond: (plant, network) => plant.Guide(Via(network, "low")));

        Assert.Equal(VehicleClass.Cav, Assert.Single(run.Entering("up")).Class);
    }

    [Fact]
    public void A_rerouted_trip_still_ends_part_of_the_way_along_its_last_link()
    {
        var net = TestTown.Generate("--grid", "--grid.number", "3", "--no-turnarounds");
        using var town = new TestTown(net, """<flow id="f" from="A1B1" to="C1C2" begin="0" end="60" number="10"/>""");
        var run = new PlantRun(town.Import() with { CavShare = 1 }, eachSecond: (plant, network) =>
        {
            // C1C2 and C2B2 are one link, round the corner. The detour takes in the opposite corner.
            string[] detour = ["C2B2", "C0C1", "B1B0", "A1B1"];
            double[] toGo = [.. network.Links.Select(link => (double)Array.IndexOf(detour, link.Id))];
            plant.Guide(new RouteGuide(network, new RouteCosts([.. network.Links.Select(_ => 1.0)], ["C2B2"], [toGo]), []));
        });

        Assert.Equal(10, run.Entering("B1B0").Length);
        Assert.All(run.Trips, trip => Assert.Equal("C1C2_0", (string)trip.Attribute("arrivalLane")));
    }

    [Fact]
    public void A_CAV_never_follows_closer_than_one_step()
    {
        using var town = TestTown.Cross(routes: """<flow id="f" from="south" to="north" begin="0" end="300" period="1.5"/>""", options: """<end value="300"/>""");
        var scenario = town.Import();
        var run = new PlantRun(scenario with { CavShare = 1, Vehicles = scenario.Vehicles with { CavTimeGapSeconds = 0.3 } });

        Assert.Equal(0, run.Totals.Vehicles.Collisions);
        Assert.Equal(new PlantRun(scenario with { CavShare = 1 }).Totals, run.Totals);
    }
}
