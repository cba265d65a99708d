using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli.Tests;

public sealed class ImportCommandTests : IDisposable
{
    private const string Counts = "from,to,start,end,count\nwest-in,,07:00,07:15,100\nnowhere,,07:00,07:15,5\n";
    private const string Credit = "OpenStreetMap contributors";

    private readonly TemporaryFolder folder = new();

    public ImportCommandTests() => File.WriteAllText(Map, TinyMap.Crossroads);

    private string Map => folder.File("town.osm");

    private string Scenario => folder.File("town.yaml");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Counts_give_a_bundled_scenario_its_demand_and_a_table_of_GEH()
    {
        File.WriteAllText(folder.File("counts.csv"), Counts);

        var outcome = await Outcome.OfAsync("import", "market-town", "--counts", folder.File("counts.csv"), "--out", Scenario, "--json");

        var counts = outcome.Json.GetProperty("counts");
        Assert.Equal((1, 1), (counts.GetProperty("fitted").GetInt32(), counts.GetProperty("leftOut").GetInt32()));
        Assert.EndsWith(",link,400,400,0,", File.ReadAllLines(folder.File("town-geh.csv"))[1]);
        Assert.Contains("there is no link 'nowhere'", outcome.Error);
        Assert.Equal(400, ScenarioFile.Load(Scenario).Demand.Sum(flow => flow.VehPerHour));
    }

    [Fact]
    public async Task Several_files_are_read_by_one_mapping_and_their_account_comes_first()
    {
        var (early, late, mapping) = (folder.File("early.csv"), folder.File("late.csv"), folder.File("columns.yaml"));
        File.WriteAllText(early, "Kante,von,bis,Kfz\nwest-in,07:00,07:15,100\nnowhere,07:00,07:15,5\n");
        File.WriteAllText(late, "Kante,von,bis,Kfz\nwest-in,07:15,07:30,\n");
        File.WriteAllText(mapping, "version: 1\ncolumns: {Kante: from_link, von: start_time, bis: end_time, Kfz: count}");

        var outcome = await Outcome.OfAsync(
            "import", "--columns", mapping, "--empty-cells", "zero", "--counts", early, late, "market-town", "--out", Scenario);

        Assert.StartsWith("Of 105 counted vehicles, 100 were placed and 5 left out.", outcome.Out);
        Assert.Contains("Left out: 5 of 'nowhere'", outcome.Out);
        Assert.Contains("Counts left out: 1.", outcome.Out);
        Assert.Equal(1800, ScenarioFile.Load(Scenario).DurationSeconds);
    }

    [Fact]
    public async Task The_table_of_GEH_never_replaces_the_counts()
    {
        var counts = folder.File("town-geh.csv");
        File.WriteAllText(counts, Counts);

        var outcome = await Outcome.OfAsync("import", "market-town", "--counts", counts, "--out", Scenario);

        Assert.Equal(2, outcome.ExitCode);
        Assert.StartsWith("from,to", File.ReadAllText(counts));
    }

    [Fact]
    public async Task The_credit_and_the_warnings_of_a_map_reach_its_report()
    {
        TestEnvironment.Program("netconvert");
        await Outcome.OfAsync("import", Map, "--out", Scenario);
        await Outcome.OfAsync("run", Scenario, "--controller", "fixed", "--until", "120", "--out", folder.File("run"));
        await Outcome.OfAsync("report", folder.File("run"));

        Assert.Contains("sumoConfig: \"town-sumo/run.sumocfg\"", File.ReadAllText(Scenario));
        Assert.All(
            [Credit, "timings-guessed", "demand-invented"],
            text => Assert.Contains(text, File.ReadAllText(folder.File("run/report.html"))));
    }

    [Fact]
    public async Task A_refused_import_leaves_nothing_behind()
    {
        TestEnvironment.Program("netconvert");

        var outcome = await Outcome.OfAsync("import", Map, "--out", Scenario, "--strict");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Equal([Map], Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public async Task Running_a_map_points_to_its_import() =>
        Assert.Contains("traffic import town.osm --out", (await Outcome.OfAsync("run", Map)).Error);
}
