using System.IO.Compression;
using System.Text;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Sumo.Tests;

public class ImportTests
{
    [Fact]
    public void Edges_without_a_choice_become_one_link_named_after_the_last()
    {
        using var town = TestTown.Cross();
        var scenario = town.Import();

        Assert.Equal(["east", "north", "south", "west"], scenario.Links.Select(link => link.Id).Order());
        var west = scenario.Links.Single(link => link.Id == "west");
        Assert.InRange(west.LengthMetres, 380, 382);
        Assert.Equal(west.LengthMetres / 7.5, west.StorageVehicles.Value, 0.1);
        Assert.Equal((null, "c"), (west.From, west.To));
        Assert.Empty(ScenarioValidator.Problems(scenario));
    }

    [Fact]
    public void The_program_loaded_last_gives_stages_and_intergreens()
    {
        using var town = TestTown.Cross("""
            <phase duration="10" state="GGrr"/><phase duration="3" state="yyrr"/><phase duration="2" state="rrrr"/>
            <phase duration="3" state="rrGr"/><phase duration="12" state="rrGg" minDur="9"/><phase duration="8" state="rrGg"/><phase duration="4" state="rryy"/>
            <phase duration="18" state="GGrr"/>
            """);
        var signal = town.Import().Junctions.Single().Signal;

        Assert.Equal((60, 42), (signal.CycleSeconds, signal.OffsetSeconds));
        Assert.Equal([(28, 3, 5, null), (20, 4, 0, 17)], signal.Phases.Select(
            phase => (phase.GreenSeconds.Value, phase.YellowSeconds, phase.AllRedSeconds, phase.MinGreenSeconds)));
        Assert.Equal(["west>east"], signal.Phases[1].Serves);
        Assert.Equal(["west>north"], signal.Phases[1].Permits);
    }

    [Fact]
    public void A_short_state_is_a_stage_when_it_is_the_only_green_of_a_head()
    {
        using var town = TestTown.Cross("""<phase duration="30" state="GGrr"/><phase duration="3" state="yyrr"/><phase duration="4" state="rrGG"/><phase duration="3" state="rryy"/>""");

        Assert.Equal([null, 4], town.Import().Junctions.Single().Signal.Phases.Select(phase => phase.MinGreenSeconds));
    }

    [Fact]
    public void An_actuated_program_keeps_its_minimum_greens_and_its_fixed_intervals()
    {
        using var town = TestTown.Cross(TestTown.CrossProgram.Replace("\"30\"", "\"30\" minDur=\"12\" maxDur=\"40\""), program: """type="actuated" """);

        Assert.Equal([12, 20], town.Import().Junctions.Single().Signal.Phases.Select(phase => phase.MinGreenSeconds));
    }

    [Fact]
    public void A_left_turn_gives_way_to_oncoming_traffic_and_sidewalks_are_not_lanes()
    {
        var net = TestTown.Generate("--grid", "--grid.number", "3", "-L", "2", "--sidewalks.guess", "--crossings.guess", "--tls.set", "B1", "--no-turnarounds");
        using var town = new TestTown(net, "");
        var scenario = town.Import();
        var movements = scenario.Junctions.Single(junction => junction.Id == "B1").Movements;
        var (left, right) = (movements.Single(turn => turn is { From: "A1B1", To: "B1B2" }), movements.Single(turn => turn is { From: "A1B1", To: "B1B0" }));

        Assert.All(scenario.Links, link => Assert.Equal(2, link.Lanes));
        Assert.Equal([1], left.Lanes);
        Assert.Equal([0], right.Lanes);
        Assert.Contains("C1B1>B1A1", left.YieldsTo);
        Assert.DoesNotContain("C1B1>B1A1", right.YieldsTo);
    }

    [Fact]
    public void A_joined_signal_is_one_junction()
    {
        var net = TestTown.Generate("--grid", "--grid.x-number", "2", "--grid.y-number", "1", "--grid.length", "25", "--grid.attach-length", "100", "--tls.set", "A0,B0", "--tls.join", "--tls.join-dist", "40");
        using var town = new TestTown(net, "");
        var scenario = town.Import();
        var joined = Assert.Single(scenario.Junctions, junction => junction.Signal is not null);

        Assert.Equal((joined.Id, joined.Id), scenario.Links.Where(link => link.Id == "A0B0").Select(link => (link.From, link.To)).Single());
        Assert.Empty(ScenarioValidator.Problems(scenario));
    }

    [Theory]
    [InlineData("""<trip id="t" depart="100" from="w1" to="east"/>""", 1)]
    [InlineData("""<trip id="t" depart="0:01:40" fromJunction="w" toJunction="e"/>""", 1)]
    [InlineData("""<trip id="early" depart="99" from="w0" to="east"/><trip id="late" depart="1900" from="w0" to="east"/>""", 0)]
    [InlineData("""<vehicle id="v" depart="200"><route edges="w0 w1 west east"/></vehicle>""", 1)]
    [InlineData("""<route id="r" edges="w0 w1 west east"/><flow id="f" route="r" begin="100" end="1000" number="45"/>""", 45)]
    [InlineData("""<flow id="f" from="w0" to="east" begin="0" end="1100" vehsPerHour="360"/>""", 100)]
    [InlineData("""<flow id="f" from="w0" to="east" begin="100" probability="0.1"/>""", 180)]
    [InlineData("""<flow id="f" from="w0" to="east" begin="100" period="exp(0.05)" end="300"/>""", 10)]
    [InlineData("""<flow id="f" from="w0" to="east" begin="100" period="10" number="7"/>""", 7)]
    [InlineData("""<interval begin="100" end="200"><flow id="f" from="w0" to="east" period="10"/></interval>""", 10)]
    [InlineData("""<taz id="a" edges="w0"/><taz id="b"><tazSink id="east" weight="1"/></taz><trip id="t" depart="100" fromTaz="a" toTaz="b"/>""", 1)]
    [InlineData("""
        <routeDistribution id="d"><route id="a" edges="west east" probability="3"/><route id="b" edges="west north" probability="1"/></routeDistribution>
        <flow id="f" route="d" begin="100" end="200" number="40"/>
        """, 30)]
    public void Demand_counts_the_vehicles_between_begin_and_end(string routes, double vehicles)
    {
        using var town = TestTown.Cross(routes: routes, options: """<begin value="100"/><end value="1900"/>""");

        Assert.Equal(vehicles, town.Import().Demand.Where(flow => flow is { Origin: "west", Destination: "east" }).Sum(flow => flow.VehiclesBetween(0, 1800)), 0.01);
    }

    [Fact]
    public void Buses_keep_their_class_and_their_busway_is_closed_to_CAVs()
    {
        using var town = new TestTown(TestTown.ForkNet, """
            <vTypeDistribution id="mix"><vType id="car" probability="3"/><vType id="bus" vClass="bus" probability="1"/></vTypeDistribution>
            <flow id="f" type="mix" from="in" to="out" begin="0" end="600" number="80"/>
            """);
        var scenario = town.Import();

        Assert.Equal(20, scenario.Demand.Where(flow => flow.KeepsClass).Sum(flow => flow.VehiclesBetween(0, 600)), 0.01);
        Assert.Equal("busway", Assert.Single(scenario.Links, link => link.ClosedToCavs).Id);
    }

    [Fact]
    public void Gzip_includes_other_encodings_and_short_option_names_give_the_same_scenario()
    {
        using var plain = TestTown.Cross();
        using var town = TestTown.Cross();
        using (var packed = new GZipStream(File.Create(town.Path("réseau 1.net.xml.gz")), CompressionLevel.Fastest))
        {
            packed.Write(File.ReadAllBytes(town.Path("town.net.xml")));
        }

        File.WriteAllText(town.Path("all.add.xml"), """<?xml version="1.0" encoding="UTF-8"?><additional><include href="town.add.xml"/></additional>""", Encoding.Unicode);
        File.WriteAllText(
            town.Config,
            """<?xml version="1.0" encoding="windows-1252"?><configuration><n v="réseau%201.net.xml.gz"/><routes> .\town.rou.xml </routes><a value="all.add.xml, "/></configuration>""",
            Encoding.Latin1);

        static string Content(TestTown files) => ScenarioFile.ToJson(files.Import() with { SumoConfig = null, SumoHash = null });
        Assert.Equal(Content(plain), Content(town));
        Assert.Equal(new PlantRun(plain.Import()).Totals, new PlantRun(town.Import()).Totals);
    }

    [Theory]
    [InlineData("town.rou.xml", "<routes>\n<trip id='t' depart='0' from='nowhere' to='east'/></routes>", "line 2", "no edge 'nowhere'")]
    [InlineData("town.rou.xml", "<routes>\n\n<trip id='t' depart='1,5' from='w0' to='east'/></routes>", "line 3", "'1,5'")]
    [InlineData("town.rou.xml", "<routes>\n<trip", "line 2", "not valid XML")]
    [InlineData("town.rou.xml", "<!DOCTYPE routes [<!ENTITY x SYSTEM 'town.add.xml'>]><routes>&x;</routes>", null, "DOCTYPE")]
    [InlineData("town.add.xml", "<additional><include href='town.add.xml'/></additional>", "line 1", "circle")]
    [InlineData("town.net.xml", "<routes/>", null, "not a SUMO network")]
    [InlineData("town.sumocfg", "<configuration/>", null, "net-file")]
    [InlineData("town.sumocfg", "<configuration><n value='town.net.xml'/><step-length value='2'/></configuration>", "step-length", "every second")]
    public void A_fault_is_reported_with_its_file_and_place(string file, string content, string? place, string cause)
    {
        using var town = TestTown.Cross();
        town.Write(file, content);

        var problem = Assert.Single(Assert.Throws<InputException>(town.Import).Problems);
        Assert.Equal((town.Path(file), place), (problem.File, problem.Place));
        Assert.Contains(cause, problem.Message);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("""<step-length value="0.1"/>""", false)]
    public void CACC_at_too_long_a_step_is_pointed_out(string options, bool warns)
    {
        using var town = TestTown.Cross(routes: """<vType id="av" carFollowModel="CACC"/><trip id="t" type="av" depart="0" from="w0" to="east"/>""", options: options);

        Assert.Equal(warns, SumoImporter.Import(town.Config).Notes.Any(note => note.Contains("CACC")));
    }

    [Fact]
    public void A_changed_file_is_read_again()
    {
        using var town = TestTown.Cross();
        Assert.NotEmpty(town.Import().Demand);
        town.Write("town.rou.xml", "<routes/>");

        Assert.Empty(town.Import().Demand);
    }
}
