using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Platform.Tests;

public sealed class ExperimentTests(SharedServer shared)
{
    private readonly HttpClient client = shared.Server.Client;

    [Fact]
    public async Task An_experiment_has_the_results_of_a_local_one_and_serves_its_report()
    {
        var experiment = await ShortExperiment.UploadAsync(client, "controllers: [fixed, headway]\nsettings: {control.horizon: [1, 2]}\nseeds: 1-2");
        var started = await experiment.StartAsync(client);
        var path = $"{ShortExperiment.Path}/{started.Id}";

        await experiment.AssertSameAsLocalAsync(client, started.Id);

        using var page = await client.GetAsync($"{path}/files/report.html");
        Assert.Contains("&lt;b&gt;short", await page.Content.ReadAsStringAsync());
        Assert.StartsWith("default-src 'none'", page.Headers.GetValues("Content-Security-Policy").First());
        Assert.Equal(1 + 8, (await client.GetStringAsync($"{path}/files/runs.csv")).Trim().Split('\n').Length);
        await client.GetAsync($"{path}/files/other.csv").AssertProblemAsync(HttpStatusCode.NotFound);
        await client.DeleteAsync($"{path}?purge=true");
        await client.GetAsync(path).AssertProblemAsync(HttpStatusCode.NotFound);
        Assert.Equal(0, (await client.ReadAsync<Page<RunInfo>>($"{Api.Runs}?group={started.Group}")).Total);
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("loops-cav-share")]
    public async Task Every_run_of_the_papers_studies_succeeds(string name)
    {
        var started = await client.CallAsync<ExperimentInfo>(HttpMethod.Post, ShortExperiment.Path, new { Name = name, Scale = "tiny" });

        var info = await ShortExperiment.WaitAsync(client, started.Id, info => info.FinishedAt is not null);

        Assert.Equal((RunStatus.Completed, started.Runs, 0), (info.Status, info.CompletedRuns, info.FailedRuns));
        await client.DeleteAsync($"{ShortExperiment.Path}/{started.Id}?purge=true");
    }

    [Fact]
    public async Task A_run_that_fails_does_not_lose_the_rest()
    {
        var experiment = await ShortExperiment.UploadAsync(client, "controllers: [fixed]\nsettings: {control.horizon: [2, 31]}\nseeds: 1");

        var info = await ShortExperiment.WaitAsync(client, (await experiment.StartAsync(client)).Id, info => info.FinishedAt is not null);

        Assert.Equal((RunStatus.Completed, 1, 1), (info.Status, info.CompletedRuns, info.FailedRuns));
        Assert.Contains("at most 30 cycles of horizon", await client.GetStringAsync($"{ShortExperiment.Path}/{info.Id}/files/report.html"));
    }

    [Fact]
    public async Task One_whose_runs_all_fail_has_failed_and_still_has_its_report()
    {
        var experiment = await ShortExperiment.UploadAsync(client, "controllers: [fixed]\nsettings: {control.horizon: [31]}\nseeds: 1-2");

        var info = await ShortExperiment.WaitAsync(client, (await experiment.StartAsync(client)).Id, info => info.FinishedAt is not null);

        Assert.Equal(RunStatus.Failed, info.Status);
        Assert.Matches("^Every run failed. .*at most 30 cycles of horizon", info.Error);
        Assert.Contains("0 of 2 runs succeeded", await client.GetStringAsync($"{ShortExperiment.Path}/{info.Id}/files/report.html"));
    }

    [Fact]
    public async Task It_goes_on_after_a_restart_without_repeating_a_run_and_can_be_cancelled()
    {
        using var folder = new TemporaryFolder();
        string[] settings = [$"--Traffic:DataFolder={folder.Path}", "--Traffic:RunsPerWorker=1", "--Traffic:LeaseSeconds=3600", "--Traffic:Limits:Experiments=2"];
        ShortExperiment experiment;
        ExperimentInfo kept, cancelled;
        RunInfo blocker;
        await using (var first = await Server.StartAsync(settings))
        {
            // After the restart, a run that needs a solver is passed over until that solver's service has reported in.
            blocker = await first.Client.StartHeldAsync(controller: "fixed");
            experiment = await ShortExperiment.UploadAsync(first.Client, "controllers: [fixed, headway]\nseeds: 1-2");
            (kept, cancelled) = (await experiment.StartAsync(first.Client), await experiment.StartAsync(first.Client));
            await Api.UntilAsync(() => first.Client.ReadAsync<PlatformStatus>("/api/v1/status"), status => status.QueuedRuns == 8);
            await first.Client.SendAsync(HttpMethod.Post, ShortExperiment.Path, new { experiment.Definition }).AssertProblemAsync(HttpStatusCode.Conflict);
        }

        await using var second = await Server.StartAsync(settings);
        await second.Client.DeleteAsync($"{ShortExperiment.Path}/{cancelled.Id}");
        await second.Client.DeleteAsync($"{Api.Runs}/{blocker.Id}");

        await experiment.AssertSameAsLocalAsync(second.Client, kept.Id);
        Assert.All((await second.Client.ReadAsync<Page<RunInfo>>($"{Api.Runs}?group={cancelled.Group}")).Items, run => Assert.Equal(RunStatus.Cancelled, run.Status));
        Assert.Contains("0 of 4 runs succeeded", await second.Client.GetStringAsync($"{ShortExperiment.Path}/{cancelled.Id}/files/report.html"));
    }

    [Fact]
    public async Task A_definition_cannot_name_a_file_on_the_server()
    {
        using var folder = new TemporaryFolder();
        ScenarioFile.Save(Api.Short, folder.File("private.json"));
        var definition = $"scenarios: ['{folder.File("private.json")}']\ncontrollers: [fixed]";

        Assert.Contains("neither a bundled scenario", await client.SendAsync(HttpMethod.Post, ShortExperiment.Path, new { definition }).AssertProblemAsync(HttpStatusCode.BadRequest));
    }

    [Theory]
    [InlineData("""{}""", "paper")]
    [InlineData("""{"name": "papre"}""", "'paper'")]
    [InlineData("""{"definition": "scenarios: [paper-grid]\ncontrollers: [nobody]", "fileName": "mine.yaml"}""", "mine.yaml: line 2")]
    public async Task A_bad_experiment_is_refused_with_its_place(string body, string named) =>
        Assert.Contains(named, await client.SendAsync(HttpMethod.Post, ShortExperiment.Path, body).AssertProblemAsync(HttpStatusCode.BadRequest));
}
