using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using TrafficPlatform.Control;
using TrafficPlatform.Import;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Reports.Tests;

/// <summary>What a technician reads off a retiming of a Synchro file, against that file and the copy that is written of it.</summary>
public sealed partial class ControllerSheetTests
{
    /// <summary>Its first signal is the master, and its second runs free.</summary>
    private static readonly Utdf Actuated = Utdf.Example.With("Control Type,1,", "Control Type,1,3\nMaster,1,1")
        .With("Control Type,2,", "Control Type,2,2");

    private static readonly Lazy<Task<RetimeResult>> Retimed = new(() =>
    {
        var whole = Read(Actuated);
        var brief = whole with { DurationSeconds = 300, Demand = [.. whole.Demand.Select(flow => flow with { ToMin = 5 })] };
        var options = new RetimeOptions { Corridors = [["1", "2", "3", "4"]] };
        return Retimer.RunAsync("road", brief, options, new LocalExecutor(), [], (_, _) => Task.CompletedTask, _ => { }, default);
    });

    [Theory]
    [InlineData("mill-road", 0)]
    [InlineData("mill-road", 7)]
    [InlineData("grand-avenue", 0)]
    [InlineData("grand-avenue", 7)]
    [InlineData("tempe", 7)]
    public void The_table_has_the_files_own_limits_and_the_timings_of_its_copy(string name, int addedSeconds)
    {
        var file = name == "mill-road" ? Actuated : Utdf.Real(name);
        var result = Lengthened(Read(file), addedSeconds);

        var rows = Rows(RetimeReport.Files(result)[RetimeReport.TableName]).ToDictionary(row => (row["junction"], row["phase"]));
        var copy = new Utdf(Encoding.UTF8.GetString(RetimeReport.SynchroFiles(result, file.Bytes, "road.csv").Single().Value));

        var timed = file.Phases.Zip(copy.Phases).Where(pair => rows.ContainsKey((pair.First.Node, $"{pair.First.Number}"))).ToList();
        Assert.Equal(rows.Count, timed.Count);
        Assert.All(timed, pair =>
        {
            var (before, after) = pair;
            double Cell(string column) => double.Parse($"0{rows[(before.Node, $"{before.Number}")][column]}", CultureInfo.InvariantCulture);
            double Offset(Utdf utdf) => utdf.Number("Timeplans", "Offset", before.Node, "DATA");
            Assert.Equal(
                new[] { "Yellow", "AllRed", "MinGreen", "Walk", "DontWalk" }.Select(before.Value),
                new[] { "yellow_s", "all_red_s", "min_green_s", "walk_s", "dont_walk_s" }.Select(Cell));
            Assert.Equal(
                [after.Cycle, Offset(copy), after.Green, after.Value("Start"), Offset(file), before.Green],
                new[] { "cycle_s", "controller_offset_s", "green_s", "green_starts_s", "shipped_controller_offset_s", "shipped_green_s" }
                    .Select(Cell));
        });
    }

    [Fact]
    public void A_sheet_has_the_controllers_times_and_says_what_its_offset_refers_to()
    {
        var page = RetimeReport.Files(Lengthened(Read(Utdf.Example), 0))[ExperimentReport.PageName];

        var sheet = Tags().Replace(
            page[page.IndexOf("Sheet 3", StringComparison.Ordinal)..page.IndexOf("Sheet 4", StringComparison.Ordinal)], " ");
        Assert.Contains("The offset is the time of the start of the later green of phases 2 and 6.", sheet);
        Assert.Contains("Shipped 120 12 18 48 20 34 24 42 18 36", sheet);
        Assert.Matches(@"through 10 4 1\.5 5 10 3 ", sheet.Replace(", right", ""));
        Assert.Contains("Bridge Avenue / Mill Road (3)", page);
    }

    [Fact]
    public async Task A_master_stays_at_0_and_a_free_signal_that_gets_the_common_cycle_is_coordinated()
    {
        var result = await Retimed.Value;

        var copy = new Utdf(Encoding.UTF8.GetString(RetimeReport.SynchroFiles(result, Actuated.Bytes, "road.csv").Single().Value));

        double Of(string record, string node) => copy.Number("Timeplans", record, node, "DATA");
        Assert.NotEqual(120, Of("Cycle Length", "1"));
        Assert.Equal((0, 3, 0), (Of("Offset", "1"), Of("Control Type", "2"), Of("Control Type", "3")));
        Assert.Equal(0, Math.Max(copy.Number("Phases", "LocalStart", "1", "D6"), copy.Number("Phases", "Start", "1", "D6")));
        Assert.Contains("Orchard Lane (2)", result.Warnings.Single(warning => warning.Code == WarningCodes.SignalsJoined).Message);
        Assert.Contains("New: it has to be actuated, coordinated.", RetimeReport.Files(result)[ExperimentReport.PageName]);
    }

    [Fact]
    public async Task Actuated_signals_are_judged_as_built_and_the_warnings_follow_the_verdict()
    {
        var result = await Retimed.Value;

        var (summary, page) = (RetimeSummary.Of(result), RetimeReport.Files(result)[ExperimentReport.PageName]);

        Assert.True(result.Improved && !summary.IgnoresActuation);
        Assert.Matches(@"^The new plan cuts delay by .* s per vehicle\..* Read its \d warnings first\.$", summary.Verdict);
        Assert.DoesNotContain(summary.Warnings, warning => warning.Code == WarningCodes.ActuationIgnored);
        Assert.Matches("""class="lead">[^<]*</p>\s*<div class="scroll"><table><caption>Warnings""", page);
    }

    [Fact]
    public void A_scenario_without_its_controllers_gets_them_from_its_file_or_says_that_its_sheets_are_rounded()
    {
        var current = Lengthened(Read(Actuated), 7).Plan;
        var wire = JsonSerializer.SerializeToNode(current, TrafficJson.Compact);
        var signals = wire["junctions"].AsArray().Select(at => at["signal"].AsObject());
        Assert.All(signals, signal => Assert.True(signal.Remove("design") && signal.Remove("plans")));
        var old = wire.Deserialize<Scenario>(TrafficJson.Compact);

        var restored = SynchroExport.WithDesigns(Actuated.Bytes, "road.csv", old);

        static string Sheets(Scenario scenario) => RetimeReport.Files(Lengthened(scenario, 3))[RetimeReport.TableName];
        Assert.Equal(Sheets(current), Sheets(restored));
        Assert.Equal(
            SynchroExport.WithPlan(Actuated.Bytes, "road.csv", current), SynchroExport.WithPlan(Actuated.Bytes, "road.csv", old));
        Assert.Contains("Do not key these times in.", RetimeReport.Files(Lengthened(old, 0))[ExperimentReport.PageName]);
        Assert.DoesNotContain("cuts delay", RetimeSummary.Of(Lengthened(old, 0)).Verdict);
    }

    [Fact]
    public void A_clearance_that_is_edited_in_the_scenario_is_both_run_and_printed()
    {
        var text = ScenarioFile.ToText(Read(Utdf.Example), "road.json");

        var edited = ScenarioFile.Parse(Encoding.UTF8.GetBytes(Regex.Replace(text, @"(yellowSeconds"": ?)3\.5", "${1}4.5")), "road.json");

        var signal = new Network(edited).Signals[0];
        var sheet = TimingSheet.Of(signal, signal.Timing).Phases.Single(phase => phase.Phase.Number == 4);
        var lamps = PhaseLamps.OfCycle(signal.View, signal.FixedGreenSeconds);
        var yellow = Enumerable.Range(0, signal.CycleSeconds)
            .Count(second => lamps.IntervalAt(sheet.Position, second) == PhaseInterval.Yellow);
        Assert.Equal((4.5, 5), (sheet.Phase.YellowSeconds, yellow));
    }

    private static Scenario Read(Utdf file) => ScenarioFile.Parse(Encoding.UTF8.GetBytes(ScenarioFile.ToJson(file.Scenario)), "road.json");

    /// <summary>A result whose plan has a longer first stage at every signal.</summary>
    private static RetimeResult Lengthened(Scenario scenario, int seconds)
    {
        var network = new Network(scenario);
        SignalTiming Longer(NetworkSignal signal)
        {
            int[] greens = [.. signal.FixedGreenSeconds.Zip(signal.MinGreenSeconds, Math.Max)];
            greens[0] += seconds;
            return seconds == 0 ? signal.Timing : new SignalTiming(signal.LostSeconds + greens.Sum(), signal.OffsetSeconds, greens);
        }

        static RunResult Run(double delay) =>
            new("road", Controllers.Fixed, Plants.BuiltIn, 1, new Kpis(1, 2, delay, 3), new(5, 5, 0, 0, 0), new(0, 0, 0, 0));
        SignalTiming[] timings = [.. network.Signals.Select(Longer)];
        double[] volumes = [.. network.Movements.Select(_ => 0.0)];
        return new RetimeResult
        {
            Shipped = scenario,
            Plan = SignalTiming.Apply(scenario, network.Signals.Select(signal => signal.Id).Zip(timings).ToDictionary()),
            Improved = true,
            Options = new RetimeOptions(),
            Before = [Run(100)],
            After = [Run(90)],
            SearchSeeds = [8],
            Runs = 2,
            Periods = [new(0, 300, timings, [.. timings.Select(_ => 0)], volumes, [.. network.Links.Select(_ => 10.0)])],
            Kept = new Dictionary<string, string>(),
            Warnings = [],
        };
    }

    private static IEnumerable<Dictionary<string, string>> Rows(string table)
    {
        var lines = table.TrimEnd().Split('\n').Select(line => Quoted().Replace(line, "").Split(',')).ToList();
        return lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary());
    }

    [GeneratedRegex(@"(\s*<[^>]*>)+\s*")]
    private static partial Regex Tags();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();
}
