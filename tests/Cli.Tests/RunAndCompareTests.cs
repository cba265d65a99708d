using System.Globalization;
using System.Text.Json;

namespace TrafficPlatform.Cli.Tests;

public class RunAndCompareTests
{
    private const string Road = """
        name: "[red]road[/]"
        durationSeconds: 600
        junctions: []
        links: [{id: "=road", lengthMetres: 1000, speedKmh: 72}]
        """;

    [Fact]
    public async Task A_hand_written_scenario_runs_with_its_own_table_and_leaves_tidy_files()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.File("my röad.yaml"), Road);
        File.WriteAllText(folder.File("demand.csv"), "class;origin;from_min;to_min;veh_per_hour\ncav;=road;0;7,5;120");

        var run = await Outcome.OfAsync("run", folder.File("my röad.yaml"), "--demand", folder.File("demand.csv"), "--controller", "fixed", "--out", folder.File("out"));

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.StartsWith("[red]road[/] under fixed", run.Out);
        var result = JsonSerializer.Deserialize<RunResult>(File.ReadAllText(folder.File("out/result.json")), TrafficJson.Compact);
        var links = File.ReadLines(folder.File("out/links.csv")).Skip(1).Select(line => line.Split(',')).ToArray();
        Assert.All(links, cells => Assert.Equal("'=road", cells[2]));
        Assert.Equal(result.Vehicles.Arrived, links.Sum(cells => int.Parse(cells[5], CultureInfo.InvariantCulture)));

        // 1,000 m at 20 m/s takes 50 s.
        Assert.InRange(3600 * result.Kpis.TotalTravelTimeHours / result.Vehicles.Arrived, 49.5, 52);
    }

    [Fact]
    public async Task Compare_gives_the_runs_that_run_gives_and_pairs_them_by_seed()
    {
        using var folder = new TemporaryFolder();
        var compare = await Outcome.OfAsync("compare", "market-town", "--controllers", "actuated,fixed", "--seeds", "2,5", "--json", "--out", folder.Path);
        var single = await Outcome.OfAsync("--json", "run", "market-town", "--controller", "actuated", "--seed", "5");

        var runs = compare.Json.GetProperty("runs").Deserialize<RunResult[]>(TrafficJson.Compact);
        Assert.Equal([("actuated", 2), ("actuated", 5), ("fixed", 2), ("fixed", 5)], runs.Select(run => (run.Controller, run.Seed)));
        Assert.Equal(single.Json.Deserialize<RunResult>(TrafficJson.Compact), runs[1]);

        // With two pairs the interval is the mean ± 12.7062 × half their spread.
        var (first, second) = (runs[0].Kpis.DelaySecondsPerKm - runs[2].Kpis.DelaySecondsPerKm, runs[1].Kpis.DelaySecondsPerKm - runs[3].Kpis.DelaySecondsPerKm);
        var change = compare.Json.GetProperty("summary")[0].GetProperty("differences").GetProperty("delaySecondsPerKm");
        Assert.Equal(((first + second) / 2) + (12.7062 * Math.Abs(first - second) / 2), change.GetProperty("high").GetDouble(), 0.001);
        Assert.Equal(compare.Out.ReplaceLineEndings(), File.ReadAllText(folder.File("comparison.json")).ReplaceLineEndings());
        Assert.Equal(5, File.ReadAllLines(folder.File("runs.csv")).Length);
        Assert.True(File.Exists(folder.File("fixed/seed-5/greens.csv")));
    }

    [Fact]
    public async Task The_table_of_a_comparison_fits_eighty_columns_and_names_the_winner()
    {
        var compare = await Outcome.OfAsync("compare", "market-town", "--controllers", "fixed,max-pressure,dynamic-sf-fast", "--seeds", "1-2");

        Assert.All(compare.Out.Split('\n').Where(line => line.StartsWith(' ')), line => Assert.InRange(line.Length, 1, 80));
        Assert.Contains("max-pressure has the least delay", compare.Out);
        Assert.Matches(@"Worst approach under max-pressure: link \S+ at \S+, [\d,]+ vehicles", compare.Out);
    }

    [Fact]
    public async Task A_signal_that_is_left_alone_is_counted_and_named()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.File("meter.yaml"), RampMeter.Yaml);

        var run = await Outcome.OfAsync("run", folder.File("meter.yaml"), "--json");

        Assert.Equal(new SignalCounts(1, 0), run.Json.Deserialize<RunResult>(TrafficJson.Compact).Signals);
        Assert.Contains("warning: signal meter: It stays on its shipped program, because it has a single stage", run.Error);
    }

    [Fact]
    public async Task Options_reach_the_scenario()
    {
        var settings = await Outcome.OfAsync(
            "settings", "--json", "--horizon", "4", "--envelopes", "7", "--literal", "--min-green", "9", "--cav-share", "0.3", "--backend", "scip",
            "--time-limit", "2.5", "--keep-phase-order", "--set", "control.weights.w4=1e-4", "--set", "sensors.deadLinks=3");
        var values = settings.Json.EnumerateArray().ToDictionary(setting => setting.GetProperty("path").GetString().Split('.')[^1], setting => setting.GetProperty("value").GetString());

        Assert.Equal(
            ["4", "7", "true", "9", "0.3", "scip", "2.5", "true", "0.0001", "[\"3\"]"],
            "horizon envelopes literal minGreenSeconds cavShare backend timeLimitSeconds keepPhaseOrder w4 deadLinks".Split(' ').Select(key => values[key]));
    }

    [Theory]
    [InlineData("run", "Required argument missing")]
    [InlineData("comprae paper-grid", "Did you mean 'compare'?")]
    [InlineData("run paper-grid --seed x", "--seed")]
    [InlineData("run paper-grid --controller lookahed", "Did you mean 'lookahead'?")]
    [InlineData("run paper-grid --plant vissim", "Choose from: builtin")]
    [InlineData("run paper-grid --gui", "needs --plant sumo")]
    [InlineData("run paper-grid --cav-share 50", "from 0 to 1")]
    [InlineData("run paper-grid --min-green 60", "exceed the cycle")]
    [InlineData("run paper-grid --set horizon", "PATH=VALUE")]
    [InlineData("run paper-grid --demand absent.csv", "absent.csv: There is no such file.")]
    [InlineData("run absent.yaml", "Bundled: market-town, paper-grid")]
    [InlineData("compare paper-grid --seeds 5-1", "rising ranges")]
    [InlineData("compare paper-grid --seeds 0-2147483647", "limit of 10,000")]
    [InlineData("generate grid --size 32 --out grid.json", "COLUMNSxROWS")]
    [InlineData("generate grid --size 1000x1000 --out grid.json", "from 1 to 100")]
    public async Task Bad_input_exits_with_2_and_says_why(string commandLine, string reason)
    {
        var plain = await Outcome.OfAsync(commandLine.Split(' '));
        var json = await Outcome.OfAsync(["--json", .. commandLine.Split(' ')]);

        Assert.Equal((2, "", 2), (plain.ExitCode, plain.Out, json.ExitCode));
        Assert.Contains(reason, plain.Error);
        Assert.Contains(reason, json.Json.GetProperty("problems")[0].Deserialize<InputProblem>(TrafficJson.Compact).ToString());
    }

    [Fact]
    public async Task An_output_folder_that_cannot_be_made_is_refused_before_any_run()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.File("taken"), "mine");

        var run = await Outcome.OfAsync("run", "paper-grid", "--out", folder.File("taken"));

        Assert.Equal((2, "mine"), (run.ExitCode, File.ReadAllText(folder.File("taken"))));
        Assert.DoesNotContain("Running", run.Error);
    }
}
