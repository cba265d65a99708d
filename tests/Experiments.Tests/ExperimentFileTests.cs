using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Experiments.Tests;

public class ExperimentFileTests
{
    [Fact]
    public void Runs_are_every_combination()
    {
        var experiment = Samples.Parse("""
            scenarios: [paper-grid, market-town]
            controllers: [fixed, headway]
            settings:
              control.horizon: [2, 4, 5]
              cavShare: [0.1, 0.9]
            seeds: 1-2,7
            """);

        var combinations = experiment.Runs.Select(run => (run.Scenario.Name, run.Options.Controller, run.Scenario.Control.Horizon, run.Scenario.CavShare, run.Options.Seed)).ToArray();
        Assert.Equal((72, 72, 72), (combinations.Length, combinations.Distinct().Count(), experiment.Runs.DistinctBy(run => run.Key).Count()));
        Assert.Contains(("market-town", "headway", 5, 0.1, 7), combinations);
    }

    [Fact]
    public void Every_problem_is_listed_with_its_place()
    {
        var error = Assert.Throws<InputException>(() => Samples.Parse("""
            scenarios: [paper-grid, papergrid]
            controllers: [fixed, headwy]
            seeds: 9-1
            baseline: actuated
            plant: aimsun
            sedes: 3
            settings:
              control.horizon: [2, 0]
              control.horizn: [2]
              cavShare: []
            """));

        Assert.Equal(
            ["scenarios[1]", "controllers[1]", "seeds", "baseline", "plant", "line 6", "settings.control.horizon", "settings.control.horizn", "settings.cavShare"],
            error.Problems.Select(problem => problem.Place.Split(", ")[^1]));
        Assert.StartsWith("study.yaml: line 2", error.Problems[1].ToString());
        Assert.Contains("Did you mean 'headway'?", error.Message);
    }

    [Theory]
    [InlineData("seeds: 1-10000\nsettings: {control.horizon: [1, 2, 3]}", "30,000 runs")]
    [InlineData("settings: {control.minGreenSeconds: [10, 90]}", "minimum")]
    [InlineData("settings: {sumoConfig: [city.sumocfg]}", "no setting")]
    [InlineData("version: 2", "version 2")]
    public void What_cannot_run_is_refused_before_anything_does(string lines, string reason) => Assert.Contains(
        reason, Assert.Throws<InputException>(() => Samples.Parse($"scenarios: [paper-grid]\ncontrollers: [fixed]\n{lines}")).Message, StringComparison.OrdinalIgnoreCase);

    [Fact]
    public void Scenarios_are_found_beside_the_file_and_editing_one_changes_its_keys()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.File("study.json"), """{"scenarios": ["town.yaml"], "controllers": ["fixed"], "seeds": 3}""");
        string KeyWith(int seconds)
        {
            ScenarioFile.Save(BundledScenarios.Get("market-town") with { DurationSeconds = seconds }, folder.File("town.yaml"));
            return Assert.Single(ExperimentFile.Load(folder.File("study.json")).Runs).Key;
        }

        Assert.Equal(KeyWith(600), KeyWith(600));
        Assert.NotEqual(KeyWith(600), KeyWith(700));
    }
}
