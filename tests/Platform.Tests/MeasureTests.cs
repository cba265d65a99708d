using System.Text.Json;
using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Platform.Tests;

public sealed class MeasureTests(SharedServer shared)
{
    private readonly HttpClient client = shared.Server.Client;

    [Fact]
    public async Task The_API_gives_the_measures_of_the_direct_run_until_the_run_is_deleted()
    {
        var id = (await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "actuated" }))).Id;
        var direct = ClosedLoop.Run(new Network(Api.Short), new() { Controller = "actuated", Detail = RunDetail.Timelines }).Measures;
        var run = $"{Api.Runs}/{id}";

        Assert.Equal(Json(direct), Json(await client.ReadAsync<RunMeasures>($"{run}/measures")));
        Assert.Equal(Json(direct.Timelines[0]), Json(await client.ReadAsync<SignalTimeline>($"{run}/timeline?junction=r1c1")));
        Assert.Equal(MeasureTables.All["movements"](direct), await client.GetStringAsync($"{run}/measures/movements.csv"));
        Assert.Contains($"traffic run {id}-scenario.json --controller actuated", await client.GetStringAsync($"{run}/report.html"));
        Assert.Contains("approaches", await client.GetAsync($"{run}/measures/lanes.csv").AssertProblemAsync(HttpStatusCode.BadRequest));
        await client.GetAsync($"{run}/timeline?junction=nowhere").AssertProblemAsync(HttpStatusCode.NotFound);
        Assert.True(await shared.Server.Database.KeyExistsAsync(Keys.Measures(id)));

        await client.DeleteAsync($"{run}?purge=true");
        Assert.False(await shared.Server.Database.KeyExistsAsync(Keys.Measures(id)));
    }

    [Fact]
    public async Task A_run_that_has_not_completed_says_why_it_has_no_measures()
    {
        var run = $"{Api.Runs}/{(await client.StartHeldAsync()).Id}";

        Assert.Contains("when the run completes", await client.GetAsync($"{run}/measures").AssertProblemAsync(HttpStatusCode.Conflict));
        await client.DeleteAsync(run);
        Assert.Contains("did not complete", await client.GetAsync($"{run}/measures").AssertProblemAsync(HttpStatusCode.NotFound));
    }

    [Fact]
    public async Task Runs_are_searched_by_words_status_and_controller()
    {
        var request = new RunRequest { Scenario = Api.Short, Controller = "fixed", UntilSeconds = 1, Label = "Sought" };
        var settings = new Dictionary<string, string> { ["control.horizon"] = "7" };
        string[] ids =
            [await client.SubmitAsync(request), await client.SubmitAsync(request with { Controller = "actuated", Settings = settings })];
        await Task.WhenAll(ids.Select(client.CompletedAsync));
        async Task<IEnumerable<string>> FoundAsync(string query) =>
            (await client.ReadAsync<Page<RunInfo>>($"{Api.Runs}?{query}")).Items.Select(run => run.Id).Order();

        Assert.Equal(ids.Order(), await FoundAsync("search=sought&status=completed"));
        Assert.Equal([ids[1]], await FoundAsync("search=horizon+sought"));
        Assert.Equal([ids[0]], await FoundAsync("search=sought&controller=fixed"));
        Assert.Empty(await FoundAsync("search=sought&status=failed"));
        Assert.Contains("cancelled", await client.GetAsync($"{Api.Runs}?status=done").AssertProblemAsync(HttpStatusCode.BadRequest));
    }

    [Fact]
    public async Task An_experiments_run_is_labelled_with_its_settings_and_is_found_again_and_keeps_no_timeline()
    {
        var experiment =
            new ShortExperiment("name: a\nscenarios: [short]\ncontrollers: [fixed]\nseeds: 77\nsettings: {control.horizon: [5]}").Parsed;
        async Task<string> RunAsync()
        {
            var executor = await ServerExecutor.ConnectAsync(client, experiment, default);
            await ExperimentRunner.RunAsync(experiment, executor, [], (_, _) => Task.CompletedTask, default);
            return executor.Group;
        }

        await RunAsync();
        var run = Assert.Single((await client.ReadAsync<Page<RunInfo>>($"{Api.Runs}?group={await RunAsync()}")).Items);

        Assert.StartsWith("short: fixed, horizon 5, seed 77 [", run.Label);
        Assert.Single((await client.ReadAsync<RunMeasures>($"{Api.Runs}/{run.Id}/measures")).Junctions);
        await client.GetAsync($"{Api.Runs}/{run.Id}/timeline?junction=r1c1").AssertProblemAsync(HttpStatusCode.NotFound);
    }

    private static string Json(object value) => JsonSerializer.Serialize(value, TrafficJson.Compact);
}
