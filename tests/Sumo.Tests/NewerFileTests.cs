using TrafficPlatform.Control;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>Files as a current SUMO writes them, on whichever SUMO is installed.</summary>
public class NewerFileTests
{
    private const string Types = """
        <vType id="car" length="4" sigma="0"><param key="note" value="kept"/></vType><vType id="long" length="12" vClass="truck"/>
        """;

    private const string Flow = """<flow id="f" type="mix" from="w0" to="east" begin="0" end="300" period="3"/>""";

    [Fact]
    public void A_distribution_of_references_runs_as_one_that_holds_its_types()
    {
        using var referring = TestTown.Cross(routes: $"""
            {Types}
            <vTypeDistribution id="mix"><vType refId="car" probability="3"/><vType refId="long" probability="1"/></vTypeDistribution>
            {Flow}
            """);
        using var holding = TestTown.Cross(routes: $"""
            <vTypeDistribution id="mix">
            <vType id="a" length="4" sigma="0" probability="3"/><vType id="b" length="12" vClass="truck" probability="1"/>
            </vTypeDistribution>{Flow}
            """);

        var (imported, expected) = (referring.Import(), holding.Import());

        Assert.Equal([900.0, 300.0], imported.Demand.Select(flow => flow.VehPerHour));
        Assert.Equal(expected.Vehicles, imported.Vehicles);
        Assert.Equal(new PlantRun(expected).Totals, new PlantRun(imported).Totals);
    }

    [Fact]
    public void A_reference_to_no_type_is_refused()
    {
        using var town = TestTown.Cross(routes: """<vTypeDistribution id="mix"><vType refId="nobody"/></vTypeDistribution>""");

        Assert.Contains("line 1: There is no vehicle type 'nobody'", Assert.Throws<InputException>(town.Import).Message);
    }

    [Fact]
    public void A_road_for_a_newer_class_stays_closed_to_cars_and_open_to_that_class()
    {
        const string trip = """<trip id="car" depart="0" from="in" to="out"/>""";
        const string subway = """<vType id="s" vClass="subway"/><trip id="train" type="s" depart="1" from="busway" to="busway"/>""";
        var net = TestTown.ForkNet.Replace("allow=\"bus\"", "allow=\"subway\"");
        using TestTown withBusway = new(TestTown.ForkNet, trip), unused = new(net, trip), used = new(net, trip + subway);
        static double CarMetres(PlantRun run) =>
            (double)run.Trips.Single(each => (string)each.Attribute("id") == "car").Attribute("routeLength");

        var detour = CarMetres(new PlantRun(withBusway.Import()));
        var withTrain = new PlantRun(used.Import());

        Assert.Equal((detour, detour), (CarMetres(new PlantRun(unused.Import())), CarMetres(withTrain)));
        Assert.Equal(2, withTrain.Totals.Vehicles.Arrived);
    }

    [Theory]
    [InlineData("Eclipse SUMO sumo Version 1.8.0", "1.8.0", true)]
    [InlineData("Eclipse SUMO sumo Version 1.15.0", "1.15.0", false)]
    [InlineData("Eclipse SUMO sumo v1_18_0+0508-22637e2f52c", "v1_18_0+0508-22637e2f52c", false)]
    [InlineData("Eclipse SUMO sumo 1.27.1", "1.27.1", false)]
    public void A_version_is_told_by_its_number_and_one_before_1_15_is_warned_of(string banner, string text, bool warns) =>
        Assert.Equal((text, warns), (SumoVersion.Parse(banner).Text, SumoVersion.Parse(banner).Warnings.Any()));

    [Fact]
    public void A_result_names_its_SUMO_and_changes_its_hash_with_any_file()
    {
        using var town = TestTown.Cross(routes: """<include href="more.xml"/>""");
        Provenance With(string sigma)
        {
            town.Write("more.xml", $"""<routes><vType id="DEFAULT_VEHTYPE" sigma="{sigma}"/>{TestTown.CrossDemand}</routes>""");
            return ClosedLoop.Run(new Network(town.Import() with { SumoHash = null }), new RunOptions { UntilSeconds = 5 }).Provenance;
        }

        Assert.Equal(With("0.1"), With("0.1"));
        Assert.NotEqual(With("0.1").InputHash, With("0.2").InputHash);
        Assert.Contains($" {With("0.1").SumoVersion}\n", TestTown.Run("sumo", town.Folder, "--version"));
    }

    [Fact]
    public void A_run_that_is_cut_short_counts_only_the_vehicles_that_were_due()
    {
        using var town = TestTown.Cross(routes: string.Concat(
            Enumerable.Range(0, 20).Select(number => $"""<trip id="t{number}" depart="{10 * number}" from="w0" to="east"/>""")));

        var result = ClosedLoop.Run(new Network(town.Import()), new RunOptions { Controller = "fixed", UntilSeconds = 55 });

        Assert.Equal((6, 0), (result.Vehicles.Demanded, result.Vehicles.Waiting));
    }
}
