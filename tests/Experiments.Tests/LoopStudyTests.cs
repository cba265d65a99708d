namespace TrafficPlatform.Experiments.Tests;

public class LoopStudyTests
{
    [Fact]
    public async Task The_study_of_loops_compares_them_with_tracks_at_the_same_CAV_share()
    {
        var experiment = BundledExperiments.Get("loops-cav-share", ExperimentScale.Tiny);

        var outcomes = await Samples.RunAsync(experiment, new LocalExecutor());

        Assert.All(outcomes.Values, outcome => Assert.Null(outcome.Error));
        Assert.Equal([SensorKind.Tracks, SensorKind.Loops], experiment.Runs.Select(run => run.Scenario.Sensors.Kind).Distinct());
        Assert.All(experiment.Runs, run => Assert.Equal(0.5, run.Scenario.CavShare));
        Assert.Distinct(outcomes.Values.Select(outcome => outcome.Result.Kpis.DelaySecondsPerKm));
        var page = ExperimentReport.Files(experiment, outcomes)[ExperimentReport.PageName];
        Assert.Contains("Less that on tracks", page);
        Assert.DoesNotMatch("NaN|Infinity", page);
    }
}
