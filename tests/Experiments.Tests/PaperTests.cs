namespace TrafficPlatform.Experiments.Tests;

public class PaperTests
{
    private static IEnumerable<string> Studies =>
        BundledExperiments.Names.Where(name => name.StartsWith("paper-", StringComparison.Ordinal));

    [Fact]
    public async Task A_tiny_version_of_every_study_runs_and_fills_its_tables()
    {
        var experiment = BundledExperiments.Get("paper", ExperimentScale.Tiny);

        var outcomes = await Samples.RunAsync(experiment, new LocalExecutor());

        Assert.All(outcomes.Values, outcome => Assert.Null(outcome.Error));
        var files = ExperimentReport.Files(experiment, outcomes);
        Assert.All(Studies, name => Assert.Contains($"<section id=\"{name["paper-".Length..]}\">", files[ExperimentReport.PageName]));
        Assert.Equal(ExperimentReport.FileNames.Order(), files.Keys.Order());
        Assert.DoesNotMatch("NaN|Infinity", files[ExperimentReport.PageName]);
        Assert.All(files.Where(file => file.Key.EndsWith(".csv", StringComparison.Ordinal)), file => Assert.NotEmpty(Samples.Rows(file.Value)));
        Assert.All(Samples.Rows(files["saturation-network.csv"]), row => Assert.NotEqual("0", row["Observations"]));
        var plans = experiment.Runs.Where(run => run.IsOpenLoop).Select(run => outcomes[run.Key].Plan.Objective).ToArray();
        Assert.True(plans[0] <= plans[1] * (1 + 1e-5), "The bound is below the best non-convex solution.");
    }

    [Theory]
    [InlineData(ExperimentScale.Quick)]
    [InlineData(ExperimentScale.Full)]
    public void The_larger_versions_are_valid_share_runs_and_have_a_report_before_any_has_run(ExperimentScale scale)
    {
        var experiment = BundledExperiments.Get("paper", scale);

        Assert.True(experiment.Runs.Count < Studies.Sum(name => BundledExperiments.Get(name, scale).Runs.Count));
        Assert.Equal(scale == ExperimentScale.Full, experiment.Runs.Any(run => run is { IsOpenLoop: false, Options.Controller: "dynamic-sf", Scenario.Control.Literal: true }));
        Assert.Contains($"0 of {experiment.Runs.Count} runs succeeded", ExperimentReport.Files(experiment, new Dictionary<string, RunOutcome>())[ExperimentReport.PageName]);
    }

    [Fact]
    public void Changing_the_CAV_share_keeps_the_papers_trips()
    {
        static double Vehicles(IEnumerable<DemandFlow> flows) => flows.Sum(flow => flow.VehiclesBetween(0, 3600));
        var total = Vehicles(Scenarios.BundledScenarios.Get("paper-grid").Demand);

        Assert.All(BundledExperiments.Get("paper-cav-share").Runs.DistinctBy(run => run.Source), run =>
        {
            Assert.Equal(total, Vehicles(run.Scenario.Demand), 1e-6);
            var percent = 100 * Vehicles(run.Scenario.Demand.Where(flow => flow.Class == VehicleClass.Cav)) / total;
            Assert.Equal(int.Parse(run.Source.Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture), percent, 3.0);
        });
    }
}
