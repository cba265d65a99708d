using System.Xml.Linq;
using TrafficPlatform.Control;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>The delay of modes, people and approaches, against what SUMO itself writes.</summary>
public class WhoWaitsTests
{
    private const string Types = """<vType id="bus" vClass="bus"/><vType id="bike" vClass="bicycle"/><vType id="tram" vClass="tram"/>""";

    private static string CrossingNet => File.ReadAllText(TestEnvironment.Case("midblock-wait", "case.net.xml"));

    [Fact]
    public void Modes_people_and_the_percentile_agree_with_tripinfo_also_for_those_who_never_arrive_or_enter()
    {
        using var town = new TestTown(CrossingNet, Types + """
            <flow id="car" from="WC" to="CE" begin="0" end="300" period="1"/>
            <flow id="bus" type="bus" from="EC" to="CW" begin="0" end="300" period="60">
                <stop lane="EC_1" endPos="100" duration="20"/>
            </flow>
            <flow id="bike" type="bike" from="EC" to="CW" begin="0" end="300" period="40"/>
            <personFlow id="p" begin="0" end="40" number="4" departPos="-20"><walk from="WC" to="CW" arrivalPos="20"/></personFlow>
            """, options: """<end value="300"/>""");

        var result = Run(town, town.Import() with { Riders = new() { Car = 2, Bus = 50 } });

        var file = XElement.Load(town.Path("out/tripinfo.xml"));
        var lost = file.Elements("tripinfo").ToLookup(trip => ((string)trip.Attribute("id")).Split('.')[0], Lost);
        double[] walks = [.. file.Descendants("walk").Select(walk => (double)walk.Attribute("timeLoss"))];
        double[] ranked = [.. lost.SelectMany(mode => mode).OrderDescending()];
        (TravelMode Mode, string Key, double[] Lost, double Riders)[] modes =
        [
            (TravelMode.Car, "carDelaySeconds", [.. lost["car"]], 2), (TravelMode.Bicycle, "bicycleDelaySeconds", [.. lost["bike"]], 1),
            (TravelMode.Bus, "busDelaySeconds", [.. lost["bus"]], 50), (TravelMode.Pedestrian, "pedestrianDelaySeconds", walks, 1),
        ];
        Assert.True(result.Vehicles is { Waiting: > 0, Running: > 0, Demanded: > 300 and < 400 });
        Assert.Equal(modes.Select(mode => (mode.Mode, mode.Lost.Length)), result.Modes.Select(mode => (mode.Mode, mode.Count)));
        Assert.All(modes.Zip(result.Modes), pair => Assert.Equal(pair.First.Lost.Average(), pair.Second.DelaySeconds, 1e-6));
        Assert.All(modes, mode => Assert.Equal(mode.Lost.Average(), result.Kpis.Find(mode.Key).Value, 1e-6));
        Assert.Null(result.Kpis.Find("tramDelaySeconds"));
        Assert.Equal(
            modes.Sum(mode => mode.Riders * mode.Lost.Sum()) / modes.Sum(mode => mode.Riders * mode.Lost.Length),
            result.Kpis.Find("personDelaySeconds").Value, 1e-6);
        Assert.Equal(ranked[3], result.Kpis.Find("delay99thPercentileSeconds"));
    }

    [Fact]
    public void A_dwell_is_no_delay_and_neither_is_being_a_slow_vehicle()
    {
        using var town = TestTown.Cross("""<phase duration="500" state="GGrr"/>""" + TestTown.CrossProgram, Types + """
            <trip id="bike" type="bike" depart="0" from="south" to="north"/>
            <trip id="tram" type="tram" depart="150" from="south" to="north"><stop lane="south_0" endPos="200" duration="100"/></trip>
            """);

        var result = Run(town, town.Import());

        // What is left is the time to start and to brake. At the speed limit the bicycle would take 30 s less on the approach alone.
        Assert.Equal([TravelMode.Bicycle, TravelMode.Tram], result.Modes.Select(mode => mode.Mode));
        Assert.All(result.Modes, mode => Assert.InRange(mode.DelaySeconds, 0, 20));
        Assert.InRange(result.WorstApproach.DelaySeconds, 0, 15);
    }

    [Fact]
    public void The_worst_approach_has_the_loss_that_SUMO_measures_on_its_edge()
    {
        const string Routes = """
            <flow id="we" from="w0" to="east" begin="0" end="300" period="8"/>
            <flow id="sn" from="south" to="north" begin="0" end="300" period="6"/>
            """;
        var program = TestTown.CrossProgram.Replace("\"30\"", "\"10\"").Replace("\"20\"", "\"40\"");
        using var town = TestTown.Cross(program, Routes, more: """<edgeData id="all" file="edges.xml" withInternal="true"/>""");

        var result = Run(town, town.Import());
        TestTown.DelayAlone(town.Config, 1);

        var through = XElement.Load(town.Path("town.net.xml")).Elements("connection")
            .Where(way => (string)way.Attribute("from") == "south").Select(way => ((string)way.Attribute("via"))[..^"_0".Length]);
        var measured = XElement.Load(town.Path("edges.xml")).Descendants("edge")
            .Where(edge => through.Append("south").Contains((string)edge.Attribute("id")))
            .Sum(edge => (double?)edge.Attribute("timeLoss") ?? 0);
        var waited = XElement.Load(town.Path("out/tripinfo.xml")).Elements()
            .Where(trip => ((string)trip.Attribute("id")).StartsWith("sn", StringComparison.Ordinal))
            .Sum(trip => (double)trip.Attribute("departDelay"));
        Assert.Equal(("c", "south", 50), (result.WorstApproach.Junction, result.WorstApproach.Link, result.WorstApproach.Vehicles));
        Assert.Equal((measured + waited) / 50, result.WorstApproach.DelaySeconds, 1.0);
        Assert.Equal(result.WorstApproach.DelaySeconds, result.Kpis.Find("worstApproachDelaySeconds"));
    }

    [Fact]
    public void Vehicles_that_SUMO_discards_count_in_their_mode_and_on_their_link()
    {
        const string Crowd = """<flow id="f" type="bus" from="south" to="north" begin="0" end="100" number="100"/>""";
        using var town = TestTown.Cross(routes: Types + Crowd, options: """<end value="150"/><max-depart-delay value="20"/>""");

        var run = new PlantRun(town.Import());

        Assert.InRange(run.Trips.Length, 1, 90);
        Assert.Equal(100, run.Totals.Trips.Count(trip => trip.Mode == TravelMode.Bus));
        Assert.Equal(100, run.Totals.Links[run.Network.IndexOf("south")].Vehicles);
        Assert.Equal(run.Totals.DelaySeconds, run.Totals.Trips.Sum(trip => trip.Seconds), 1e-6);
        Assert.Equal(run.Totals.DelaySeconds, run.Totals.Links.Sum(link => link.Seconds), 1e-6);
    }

    [Fact]
    public void Somebody_who_is_never_let_across_counts_with_their_wait()
    {
        using var town = new TestTown(CrossingNet, """
            <trip id="car" depart="0" from="WC" to="CE"/>
            <person id="p" depart="0" departPos="-10"><walk from="WC" to="CW" arrivalPos="20"/></person>
            <person id="later" depart="250"><walk from="WC" to="CW"/></person>
            """, options: """<end value="200"/>""");

        var run = new PlantRun(town.Import(), SignalMode.Commanded, (plant, _) => plant.Show(0, "GGr"));

        Assert.InRange(Assert.Single(run.Totals.Trips, trip => trip.Mode == TravelMode.Pedestrian).Seconds, 180, 195);
    }

    private static double Lost(XElement trip) => (double)trip.Attribute("timeLoss") + Math.Max(0, (double)trip.Attribute("departDelay"));

    private static RunResult Run(TestTown town, Scenario scenario)
    {
        TestEnvironment.Program("sumo");
        return ClosedLoop.Run(new Network(scenario), new RunOptions { Controller = "fixed", OutputFolder = town.Path("out") });
    }
}
