using System.Globalization;

namespace TrafficPlatform.Experiments.Tests;

public class ReportTests
{
    [Fact]
    public async Task Differences_are_paired_over_the_seeds_that_both_have()
    {
        var experiment = Samples.Parse("scenarios: [market-town]\ncontrollers: [headway, fixed]\nseeds: 1-4");
        double?[] fixedTime = [100, 200, 300, null], headway = [90, 180, 270, 20];

        var outcomes = await Samples.RunAsync(experiment, new ScriptedExecutor(run => (run.Options.Controller == "fixed" ? fixedTime : headway)[run.Options.Seed - 1]));

        var row = Samples.Rows(ExperimentReport.Files(experiment, outcomes)["summary.csv"]).Single(cells => cells["controller"] == "headway" && cells["kpi"] == "delaySecondsPerKm");
        string[] columns = ["runs", "mean", "median", "standard_deviation", "pairs", "difference", "difference_low", "difference_high", "change_percent"];

        // The differences are -10, -20 and -30, and Student's t with two degrees of freedom is 4.303.
        Assert.Equal([4, 140, 135, 108.63, 3, -20, -44.84, 4.84, -10], columns.Select(column => Math.Round(double.Parse(row[column], CultureInfo.InvariantCulture), 2)));
    }

    [Fact]
    public async Task A_report_before_the_end_says_which_means_lack_a_seed()
    {
        var experiment = Samples.Parse("scenarios: [market-town]\ncontrollers: [fixed, headway]\nseeds: 2-3");
        var outcomes = (await Samples.RunAsync(experiment, new ScriptedExecutor(run => 100 * run.Options.Seed))).ToDictionary();
        outcomes.Remove(experiment.Runs.Single(run => run.Options is { Controller: "fixed", Seed: 3 }).Key);

        var page = ExperimentReport.Files(experiment, outcomes)[ExperimentReport.PageName];

        Assert.Contains("cannot be set against the others: market-town: fixed (without seed 3).", page);
    }

    [Fact]
    public async Task A_run_whose_solver_was_changed_does_not_count_for_its_case()
    {
        var experiment = Samples.Parse("scenarios: [market-town]\ncontrollers: [headway]\nseeds: 1");
        var executor = new ScriptedExecutor(_ => 1) { Completion = result => result with { SolverChanges = [new("constant-sf", 240)] } };

        var only = Assert.Single(ExperimentReport.Summary(experiment, await Samples.RunAsync(experiment, executor)));

        Assert.Null(only.DelaySecondsPerKm);
        Assert.EndsWith("it ran headway, then constant-sf from 240 s.", only.Failure);
    }

    [Theory]
    [InlineData("fixed, headway", new[] { 0, 0, -50.0, -50 })]
    [InlineData("headway", new[] { 0, 100.0 })]
    public async Task The_baseline_has_the_same_settings_unless_only_settings_differ(string controllers, double[] changes)
    {
        var experiment = Samples.Parse($"scenarios: [market-town]\ncontrollers: [{controllers}]\nsettings: {{control.horizon: [2, 4]}}\nseeds: 1");

        var outcomes = await Samples.RunAsync(experiment, new ScriptedExecutor(run => run.Scenario.Control.Horizon * (run.Options.Controller == "fixed" ? 2 : 1)));

        Assert.Equal(changes, ExperimentReport.Summary(experiment, outcomes).Select(row => row.ChangePercent ?? 0));
    }

    [Fact]
    public async Task The_page_stands_alone_names_failures_and_keeps_text_as_text()
    {
        var experiment = Samples.Parse("name: <script>x</script>\nscenarios: [market-town]\ncontrollers: [fixed, headway]\nsettings: {name: ['<img src=x>'], cavShare: [0, 1]}\nseeds: 1-3");

        var files = ExperimentReport.Files(experiment, await Samples.RunAsync(experiment, new ScriptedExecutor(run => run.Options.Seed == 2 ? null : run.Options.Seed)));

        var page = files[ExperimentReport.PageName];
        Assert.DoesNotMatch("<script|<img|<link|<broke|url\\(|NaN|Infinity", page);
        Assert.All(["8 of 12 runs succeeded", "=it &lt;broke&gt;", "<polyline", Experiment.ProductVersion, "control.weights.w3"], text => Assert.Contains(text, page));
        Assert.Equal(4, Samples.Rows(files["runs.csv"]).Count(row => row["error"] == "'=it <broke>"));
    }

    [Fact]
    public async Task Tables_and_the_page_have_the_modes_that_occur_and_the_worst_approach()
    {
        var experiment = Samples.Parse("scenarios: [market-town]\ncontrollers: [fixed]\nseeds: 1-2");
        static RunResult WithTrams(RunResult result) => result with
        {
            Kpis = result.Kpis.With("tramDelaySeconds", 10 * result.Seed),
            Modes = [new ModeDelay(TravelMode.Tram, 5, 10 * result.Seed)],
            WorstApproach = new ApproachDelay("j", "<b>", 3, 1),
        };

        var outcomes = await Samples.RunAsync(experiment, new ScriptedExecutor(_ => 1) { Completion = WithTrams });

        var files = ExperimentReport.Files(experiment, outcomes);
        var run = Samples.Rows(files["runs.csv"])[1];
        Assert.Equal(("5", "20", "<b>"), (run["trams"], run["tram_delay_seconds"], run["worst_approach_link"]));
        Assert.Equal("15", Samples.Rows(files["summary.csv"]).Single(row => row["kpi"] == "tramDelaySeconds")["mean"]);
        Assert.All(["10 trams", "link &lt;b&gt; at j, 6 vehicles"], text => Assert.Contains(text, files[ExperimentReport.PageName]));
        Assert.All(files.Values, text => Assert.DoesNotMatch("busDelay|Bus delay", text));
    }

    [Fact]
    public void MPE_and_MAD_are_medians_over_the_cycles_that_have_both_flows()
    {
        (double? Modelled, double? Measured)[] flows = [(1100, 1000), (1900, 2000), (1632, 1600), (1600, null), (null, 1600)];

        var errors = SaturationStudy.Errors(flows.Select(flow => new LinkRecord("1", 0, 0, 0, flow.Modelled, flow.Measured)));

        Assert.Equal((3, 2, 100), (errors.Count, errors.Mpe, errors.Mad));
    }
}
