using TrafficPlatform.Control;

namespace TrafficPlatform.Experiments.Tests;

public class RunnerTests
{
    private static readonly Experiment SixRuns = Samples.Parse("scenarios: [market-town]\ncontrollers: [fixed, headway]\nseeds: 1-3");

    [Fact]
    public async Task An_interrupted_experiment_resumes_with_what_is_missing_failed_or_damaged()
    {
        using var folder = new TemporaryFolder();
        using var interruption = new CancellationTokenSource();
        var (store, first) = (new OutcomeFolder(folder.Path), new ScriptedExecutor(run => run.Options is { Seed: 1, Controller: "fixed" } ? null : 10));
        Task Keep(ExperimentRun run, RunOutcome outcome)
        {
            store.Write(outcome);
            return first.Asked.Count == 4 ? interruption.CancelAsync() : Task.CompletedTask;
        }

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => ExperimentRunner.RunAsync(SixRuns, first, [], Keep, interruption.Token));
        File.WriteAllText(folder.File($"{first.Asked.Single(run => run.Options is { Seed: 2, Controller: "fixed" }).Key}.json"), """{"version": 1, "ke""");
        var second = new ScriptedExecutor(_ => 10);
        var outcomes = await Samples.RunAsync(SixRuns, second, store.Read(SixRuns));

        Assert.Equal(["fixed 1", "fixed 2", "fixed 3", "headway 3"], second.Asked.Select(run => $"{run.Options.Controller} {run.Options.Seed}").Order());
        Assert.Equal(6, outcomes.Values.Count(outcome => outcome.Result is not null));
    }

    [Fact]
    public async Task A_run_that_fails_leaves_the_others_as_they_would_be_alone()
    {
        var experiment = ExperimentFile.Parse(
            "scenarios: [short]\ncontrollers: [absent, headway]\nseeds: 4"u8,
            "study.yaml",
            _ => Scenarios.BundledScenarios.Get("paper-grid") with { Demand = [new DemandFlow { Class = VehicleClass.Hdv, Origin = "1", ToMin = 4, VehPerHour = 600 }], DurationSeconds = 240 },
            _ => true);

        var outcomes = await Samples.RunAsync(experiment, new LocalExecutor());

        Assert.Contains("no controller 'absent'", outcomes[experiment.Runs[0].Key].Error);
        Assert.Equal(ClosedLoop.Run(new Network(experiment.Runs[1].Scenario), new RunOptions { Controller = "headway", Seed = 4 }).Kpis, outcomes[experiment.Runs[1].Key].Result.Kpis);
    }
}
