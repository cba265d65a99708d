namespace TrafficPlatform.Cli.Tests;

public sealed class EventFileTests : IDisposable
{
    private const string Header = "TimeStamp,DeviceId,EventId,Parameter";

    private readonly TemporaryFolder folder = new();

    private string Events => folder.File("events.csv");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_log_has_an_agencys_columns_and_goes_with_the_run_that_wrote_it()
    {
        await RunAsync("--events");

        var lines = File.ReadAllLines(Events);
        Assert.Equal([Header, "2000-01-01 00:00:00.0,market,1,1"], lines[..2]);
        Assert.Contains("2000-01-01 00:01:25.0,market,8,3", lines);
        Assert.Equal(
            ["DeviceId,Phase,Function,Parameter,Movement", "market,1,Stopbar Count,1,west-in>high-st-east"],
            File.ReadLines(folder.File("detectors.csv")).Take(2));
        await RunAsync();
        Assert.False(File.Exists(Events) || File.Exists(folder.File("detectors.csv")));
    }

    [Fact]
    public async Task A_real_log_of_the_same_name_is_never_lost()
    {
        const string Real = $"{Header}\n2024-04-15 12:00:00.1,227,82,13\n";
        File.WriteAllText(Events, Real);

        await RunAsync();
        await RunAsync();
        Assert.Equal(Real, File.ReadAllText(Events));
        await RunAsync("--events");
        Assert.Equal(Real, File.ReadAllText($"{Events}.bak"));
    }

    [Fact]
    public async Task Events_need_a_folder()
    {
        var outcome = await Outcome.OfAsync("run", "market-town", "--events");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("needs --out", outcome.Error);
    }

    [Fact]
    public async Task Grand_Avenue_as_built_logs_its_detectors_and_reports_why_greens_ended()
    {
        var file = Path.Combine(TestEnvironment.Data("field", "utdf"), "grand-avenue.csv");

        await Outcome.OfAsync("run", file, "--controller", "as-built", "--until", "420", "--events", "--out", folder.Path);
        await Outcome.OfAsync("report", folder.Path);

        string[][] Rows(string name) => [.. File.ReadLines(folder.File(name)).Skip(1).Select(line => line.Split(','))];
        var (events, detectors) = (Rows("events.csv"), Rows("detectors.csv"));
        Assert.Superset(new HashSet<string> { "1", "4", "6", "7", "8", "10", "11", "81", "82" }, events.Select(row => row[2]).ToHashSet());
        Assert.Subset(
            detectors.Select(row => (row[0], row[3])).ToHashSet(),
            events.Where(row => row[2] == "82").Select(row => (row[1], row[3])).ToHashSet());
        Assert.Equal(["Advance", "Presence", "Stopbar Count"], detectors.Select(row => row[2]).Distinct().Order());
        Assert.Contains(Rows("phase-greens.csv"), row => row[^3] is not ("" or "0"));
        Assert.Matches("(?s)class=\"barrier\".*Gap-outs", File.ReadAllText(folder.File("report.html")));
    }

    private Task<Outcome> RunAsync(params string[] more) =>
        Outcome.OfAsync(["run", "market-town", "--controller", "fixed", "--until", "100", "--out", folder.Path, .. more]);
}
