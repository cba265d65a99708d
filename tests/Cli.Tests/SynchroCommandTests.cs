using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli.Tests;

public sealed class SynchroCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    private string Road => folder.File("mill-road.csv");

    private string Scenario => folder.File("road.yaml");

    private string Plan => folder.File("plan");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_guide_leads_from_a_file_to_a_better_plan_that_is_written_back()
    {
        await Outcome.OfAsync("generate", "corridor", "--out", folder.Path);
        var original = File.ReadAllText(Road);
        var counts = folder.File("mill-road-counts.csv");

        var import = await Outcome.OfAsync("import", Road, "--counts", counts, "--period", "16:30-16:45", "--out", Scenario, "--json");
        var retime = await Outcome.OfAsync("retime", Scenario, "--out", Plan);

        var fit = import.Json.GetProperty("counts");
        Assert.Equal((42, 0), (fit.GetProperty("fitted").GetInt32(), fit.GetProperty("leftOut").GetInt32()));
        Assert.Contains("The new plan cuts delay", retime.Out);
        Assert.Equal(original, File.ReadAllText(Road));
        await Outcome.OfAsync("import", Path.Combine(Plan, "plan.utdf.csv"), "--out", folder.File("again.json"));
        Assert.Equal(Timings(Path.Combine(Plan, "plan.json")), Timings(folder.File("again.json")));
        Assert.NotEqual(Timings(Scenario), Timings(folder.File("again.json")));

        // The file's node 2 has the phases 2, 4, 5 and 6, in three stages.
        var rows = File.ReadAllLines(Path.Combine(Plan, "timing.csv")).Select(line => line.Split(',')).Where(row => row[3] == "2");
        Assert.Equal(["2", "4", "5", "6"], rows.Select(row => row[7]));
        Assert.Contains("Sheet 2: signal 2, Mill Road / Orchard Lane", File.ReadAllText(Path.Combine(Plan, "report.html")));
    }

    [Fact]
    public async Task A_plan_is_made_without_its_copy_if_the_Synchro_file_is_gone()
    {
        await Outcome.OfAsync("generate", "corridor", "--out", folder.Path);
        await Outcome.OfAsync("import", Road, "--out", Scenario);
        ScenarioFile.Save(ScenarioFile.Load(Scenario) with { Demand = [], DurationSeconds = 120 }, Scenario);
        File.Delete(Road);

        var outcome = await Outcome.OfAsync("retime", Scenario, "--out", Plan);

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("[synchro-not-written]", outcome.Error);
        Assert.Equal(["plan.json", "report.html", "timing.csv"], Directory.GetFiles(Plan).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task Retiming_a_written_copy_into_its_own_folder_is_refused()
    {
        await Outcome.OfAsync("generate", "corridor", "--out", folder.Path);
        var copy = Path.Combine(Directory.CreateDirectory(Plan).FullName, "plan.utdf.csv");
        File.Copy(Road, copy);

        var outcome = await Outcome.OfAsync("retime", copy, "--out", Plan);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Equal(File.ReadAllText(Road), File.ReadAllText(copy));
    }

    private static SignalTiming[] Timings(string path) => [.. new Network(ScenarioFile.Load(path)).Signals.Select(signal => signal.Timing)];
}
