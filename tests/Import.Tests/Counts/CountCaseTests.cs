using TrafficPlatform.Control;
using TrafficPlatform.Sumo;
using static TrafficPlatform.Import.Tests.CountFolder;
using static TrafficPlatform.Testing.TestEnvironment;

namespace TrafficPlatform.Import.Tests;

public sealed class CountCaseTests : IDisposable
{
    private readonly CountFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("counts-lt-rt", 2122)]
    [InlineData("counts-two-row-header", 2122)]
    [InlineData("counts-class-rows", 2122)]
    [InlineData("counts-hourly-total", 2122)]
    [InlineData("counts-blank-is-zero", 311)]
    public void Every_vehicle_of_a_junction_is_placed_once(string name, double vehicles)
    {
        var import = OnJunction(name, new());

        Assert.Equal((vehicles, vehicles, vehicles),
            (import.Counts.Reconciliation.InFiles, import.Counts.Reconciliation.Placed, Trips(import)));
        Assert.Empty(import.Counts.Reconciliation.LeftOut);
    }

    [Fact]
    public void An_xls_report_that_prints_its_classes_together_and_apart_counts_them_once() => Assert.Equal(
        2122, Trips(Importer.Import(Case("counts-lt-rt", "junction.csv"), new() { Counts = Case("counts-xls", "counts.xls") })));

    [Fact]
    public void A_damaged_xls_is_refused_by_name()
    {
        var cut = folder.Write("cut.xls", File.ReadAllBytes(Case("counts-xls", "counts.xls"))[..2000]);

        Assert.Contains("cut.xls: The workbook cannot be read",
            Assert.Throws<InputException>(() => OnStreets(new() { Counts = cut })).Message);
    }

    [Fact]
    public void Empty_cells_can_be_gaps_and_what_fills_them_is_said()
    {
        var (zeros, gaps) =
            (OnJunction("counts-blank-is-zero", new()), OnJunction("counts-blank-is-zero", new() { EmptyCells = EmptyCells.Gap }));

        Assert.Contains(zeros.Scenario.Warnings, warning => warning.Message.Contains("holds no zero"));
        Assert.Equal(399, Trips(gaps));
        Assert.Contains("Added: 88 to fill gaps in the counts.", gaps.Counts.Account);
    }

    [Fact]
    public void Each_site_has_its_own_intervals()
    {
        var import = OnMillRoad("counts-mixed-intervals");

        Assert.Equal(4153, Trips(import));
        Assert.Contains(import.Scenario.Warnings, warning => warning.Message.Contains("5 minutes at '4'"));
    }

    [Fact]
    public void A_column_without_values_is_a_warning() =>
        Assert.Contains(OnMillRoad("counts-empty-column").Scenario.Warnings, warning => warning.Message.StartsWith("'WBR' has no values"));

    [Fact]
    public void A_column_that_is_missing_is_a_warning()
    {
        var rows = File.ReadLines(Case("counts-lt-rt", "counts.csv")).Select(row => row[..row.LastIndexOf(',')] + "\n");

        var import = Importer.Import(Case("counts-lt-rt", "junction.csv"), new() { Counts = folder.Write("cut.csv", string.Concat(rows)) });

        Assert.Contains(import.Scenario.Warnings, warning => warning.Message.Contains("get no traffic: 1, which are WBR at '10'."));
    }

    [Theory]
    [InlineData("counts.csv")]
    [InlineData("counts-by-position.csv")]
    public void A_roundabout_is_one_site(string counts)
    {
        var import = folder.OnMap(Case("roundabout-counts", "roundabout.osm"), Case("roundabout-counts", counts));

        Assert.Equal((698, 0), (Trips(import), import.Counts.LeftOut));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("Chester Road & Edge Lane")]
    public void A_skewed_dual_carriageway_keeps_its_main_road(string? name)
    {
        var table = File.ReadAllText(Case("map-counts-dropped", "counts.csv"));
        var id = table.Split('\n')[1].Split(',')[0];
        var counts = folder.Write("counts.csv", table.Replace(id, name ?? id));

        var import = folder.OnMap(Data("field", "osm", "kingsway_junction.osm"), counts, leftHand: true);

        Assert.Equal((1140, 0), (Trips(import), import.Counts.LeftOut));
        Assert.Empty(MainCounts.LeftOutOf(import.Scenario));
    }

    [Fact]
    public void A_guessed_signal_of_many_stages_gets_a_usual_cycle_and_is_named()
    {
        var scenario = folder.OnMap(Case("interchange-cycle", "interchange.osm"), counts: null).Scenario;
        var run = ClosedLoop.Run(new Network(SumoImporter.Refresh(scenario)), new RunOptions { Controller = "fixed", UntilSeconds = 120 });

        var junction = Assert.Single(SumoImporter.Refresh(scenario).Junctions, junction => junction.Signal is not null);
        Assert.Equal(120, junction.Signal.CycleSeconds);
        Assert.Contains(run.Warnings, warning => warning.Place == $"signal {junction.Id}" && warning.Message.Contains("232 s"));
    }

    private static ImportResult OnJunction(string name, ImportOptions options) =>
        Importer.Import(Case(name, "junction.csv"), options with { Counts = Case(name, "counts.csv") });

    private ImportResult OnMillRoad(string name) => Importer.Import(
        folder.Write("road.csv", ExampleCorridor.Content(ExampleCorridor.SynchroName)), new() { Counts = Case(name, "counts.csv") });
}
