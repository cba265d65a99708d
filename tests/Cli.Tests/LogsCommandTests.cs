using System.Globalization;

namespace TrafficPlatform.Cli.Tests;

public sealed class LogsCommandTests : IDisposable
{
    private static readonly string Street = Path.Combine(TestEnvironment.RepositoryRoot, "scenarios", "logs", "sample.yaml");

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_sample_shows_the_faults_that_its_street_was_given_and_what_its_new_offsets_did()
    {
        var outcome = await LogsAsync("sample", "--before", "00:00-01:00", "--after", "01:00-02:00", "--json");

        Assert.Equal(
            ["101 silentDetector", "102 splitFailures", "103 alwaysMaxesOut"],
            outcome.Json.GetProperty("log").GetProperty("signals").EnumerateArray()
                .Select(signal => $"{signal.GetProperty("id")} {signal.GetProperty("findings")[0].GetProperty("concern")}"));
        Assert.InRange(Number(Rows("before_after.csv").Single(row => row is ["103", "2", "arrivals_on_green_percent", ..])[^1]), 40, 100);
        Assert.Matches(
            "(?s)Before and after.*Purdue coordination.*Phase terminations.*Split monitor"
            + ".*Split failures.*Arrivals on green.*Volumes.*Pedestrian",
            File.ReadAllText(folder.File("report.html")));
    }

    [Fact]
    public async Task A_runs_log_gives_back_its_timings_and_volumes_and_those_become_demand()
    {
        var (run, counted) = (folder.File("run"), folder.File("counted.yaml"));
        await Outcome.OfAsync("run", Street, "--controller", "as-built", "--until", "1500", "--events", "--out", run);

        await LogsAsync(run, "--scenario", Street);
        var import = await Outcome.OfAsync("import", Street, "--counts", folder.File("counts.csv"), "--out", counted);

        string[] Timing(string phase) => Rows("timings.csv").Single(row => row[0] == "101" && row[1] == phase)[2..6];
        Assert.Equal(["4", "2", "15", ""], Timing("2"));
        Assert.Equal(["4", "2", "7"], Timing("8")[..3]);
        Assert.InRange(Number(Timing("8")[3]), 2.5, 3.1);
        Assert.Equal(["101,1,Phase,runs,never green,,"], File.ReadLines(folder.File("differences.csv")).Skip(1));
        var counts = Rows("counts.csv").ToLookup(row => (row[0], row[1]), row => Number(row[^1]));
        Assert.All(Rows("run/movements.csv"), row => Assert.Equal(Number(row[3]), counts[(row[1], row[2])].Sum()));
        Assert.Contains("were placed and 0 left out", import.Out + import.Error);
    }

    [Fact]
    public async Task Where_a_file_differs_from_the_street_is_listed()
    {
        var edited = File.ReadAllText(Street).Split("  - id: \"102\"");
        edited[0] = edited[0].Replace("[eb0>n101-out], yellowSeconds: 3, allRedSeconds: 2, minGreenSeconds: 5, passageSeconds: 2",
                "[eb0>n101-out], yellowSeconds: 3.5, allRedSeconds: 1, minGreenSeconds: 6, passageSeconds: 4")
            .Replace("cycleSeconds: 90", "cycleSeconds: 100").Replace("seconds: 49", "seconds: 59");
        edited[1] = edited[1].Replace("seconds: 49", "seconds: 44").Replace("seconds: 26", "seconds: 31");
        File.WriteAllText(folder.File("edited.yaml"), string.Join("  - id: \"102\"", edited));

        await LogsAsync("sample", "--scenario", folder.File("edited.yaml"));

        Assert.Superset(
            new HashSet<string>
            {
                "101,5,Yellow,3.5 s,3 s", "101,5,All-red,1 s,2 s", "101,5,Minimum green,6 s,5 s", "101,5,Passage time,4 s,2 s",
                "101,,Cycle,100 s,90 s", "103,4,Force-off after phase 2's,31 s,26 s",
            },
            Rows("differences.csv").Select(row => string.Join(',', row[..5])).ToHashSet());
    }

    [Fact]
    public async Task Movements_by_the_compass_are_placed_and_a_signals_id_stays_text()
    {
        const string Id = "=<b>1</b>";
        File.WriteAllText(folder.File("d.csv"), "DeviceId,Phase,Function,Parameter,Movement\nmarket,1,Stopbar Count,9,EBT\n");
        var pulses = Enumerable.Range(0, 30).Select(minute => $"2024-05-13 07:{minute:00}:30,market,82,9\n");
        File.WriteAllText(
            folder.File("e.csv"), $"TimeStamp,DeviceId,EventId,Parameter\n2024-05-13 07:00:00,{Id},4,2\n{string.Concat(pulses)}");

        await LogsAsync(folder.File("e.csv"), "--detectors", folder.File("d.csv"));
        var import =
            await Outcome.OfAsync("import", "market-town", "--counts", folder.File("counts.csv"), "--out", folder.File("town.yaml"));

        Assert.Contains("Of 30 counted vehicles, 30 were placed", import.Out + import.Error);
        Assert.Equal($"'{Id}", Assert.Single(Rows("terminations.csv"))[1]);
        Assert.DoesNotContain(Id, File.ReadAllText(folder.File("report.html")));
    }

    [Fact]
    public async Task Its_own_earlier_files_go_and_any_other_is_kept()
    {
        File.WriteAllText(folder.File("actuations.csv"), "mine");
        await LogsAsync("sample", "--scenario", Street, "--signals", "101");

        await LogsAsync("sample", "--signals", "102", "--charts", "00:00-00:30");

        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path, "*.bak"))));
        Assert.False(File.Exists(folder.File("differences.csv")));
    }

    [Theory]
    [InlineData("--before 00:00-01:00", "--before and --after go together")]
    [InlineData("--before monday --after 01:00-02:00", "--before: 'monday' is no period")]
    [InlineData("--before 05:00-06:00 --after 01:00-02:00", "before: The log has no events in '05:00-06:00'")]
    [InlineData("--signals 9", "The log has no signal '9'. It has 101, 102, 103.")]
    [InlineData("--scenario market-town", "The scenario has none of the log's signals")]
    public async Task A_wish_that_does_not_fit_the_log_is_refused_before_anything_is_written(string options, string message)
    {
        var outcome = await Outcome.OfAsync(["logs", "sample", "--out", folder.Path, .. options.Split(' ')]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private string[][] Rows(string name) => [.. File.ReadLines(folder.File(name)).Skip(1).Select(line => line.Split(','))];

    private async Task<Outcome> LogsAsync(params string[] arguments)
    {
        var outcome = await Outcome.OfAsync(["logs", .. arguments, "--out", folder.Path]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome;
    }
}
