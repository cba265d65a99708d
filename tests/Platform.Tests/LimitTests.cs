using System.Text;
using Microsoft.Extensions.DependencyInjection;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Web;

namespace TrafficPlatform.Platform.Tests;

public sealed class LimitTests(SharedServer shared)
{
    [Theory]
    [InlineData("""{"control.horizon": 31}""", "30 cycles of horizon")]
    [InlineData("""{"control.timeLimitSeconds": 901}""", "900 s")]
    [InlineData("""{"durationSeconds": 604800, "control.stepSeconds": 10}""", "20000 cycles")]
    public async Task A_run_that_asks_too_much_is_refused(string settings, string limit) => Assert.Contains(
        limit,
        await shared.Server.Client.SendAsync(HttpMethod.Post, Api.Runs, $$"""{"scenario": "paper-grid", "settings": {{settings}}}""").AssertProblemAsync(HttpStatusCode.BadRequest));

    [Fact]
    public async Task Deep_nesting_is_refused()
    {
        var nested = $"{string.Concat(Enumerable.Repeat("{\"a\":", 10_000))}1{new string('}', 10_000)}";

        Assert.Contains("depth", await shared.Server.Client.SendAsync(HttpMethod.Post, Api.Runs, $"{{\"scenario\": {nested}}}").AssertProblemAsync(HttpStatusCode.BadRequest));
    }

    [Fact]
    public async Task Sizes_and_counts_are_limited()
    {
        string[] limits = ["UploadMegabytes=2", "RequestMegabytes=1", "Links=39", "Uploads=1", "Sessions=1", "Shadows=1"];
        await using var server = await Server.StartAsync([.. limits.Select(limit => $"--Traffic:Limits:{limit}")]);
        var client = server.Client;
        client.DefaultRequestHeaders.ExpectContinue = true;

        await client.UploadAsync("large.json", Padded(2_200_000)).AssertProblemAsync(HttpStatusCode.RequestEntityTooLarge);
        await client.SendAsync(HttpMethod.Post, Api.Runs, $"{{\"scenario\": \"paper-grid\"{new string(' ', 1_100_000)}}}").AssertProblemAsync(HttpStatusCode.RequestEntityTooLarge);
        Assert.Contains("39 links", await client.SendAsync(HttpMethod.Post, Api.Runs, new { Scenario = "paper-grid" }).AssertProblemAsync(HttpStatusCode.BadRequest));
        Assert.Contains("at most 1", await client.SendAsync(HttpMethod.Post, Api.Runs, new { Scenario = Api.Short, Shadows = new[] { "constant-sf", "dynamic-sf" } })
            .AssertProblemAsync(HttpStatusCode.BadRequest));
        await (await client.UploadAsync("first.json", Padded(1_500_000))).ReadAsync<ScenarioInfo>();
        await client.UploadAsync("second.json", Padded(0)).AssertProblemAsync(HttpStatusCode.Conflict);
        await client.CallAsync<SessionInfo>(HttpMethod.Post, "/api/v1/sessions", new { Scenario = Api.Short });
        await client.SendAsync(HttpMethod.Post, "/api/v1/sessions", new { Scenario = Api.Short }).AssertProblemAsync(HttpStatusCode.Conflict);

        // The dashboard's uploads come through its circuit, where the web server's own limit does not apply.
        var scenarios = ActivatorUtilities.CreateInstance<ScenarioService>(server.Services, new Caller { CanOperate = true });
        Assert.Equal(Refusal.TooLarge, (await Assert.ThrowsAsync<PlatformException>(() => scenarios.UploadAsync(new MemoryStream(Padded(2_200_000)), "large.json"))).Refusal);

        static byte[] Padded(int bytes) => Encoding.UTF8.GetBytes(ScenarioFile.ToJson(Api.Short).PadRight(bytes));
    }

    [Fact]
    public async Task The_queue_and_the_history_are_bounded_and_nothing_is_removed_to_make_room()
    {
        await using var server = await Server.StartAsync("--Traffic:RunsPerWorker=1", "--Traffic:Limits:QueuedRuns=2", "--Traffic:Limits:StoredRuns=4");
        var (client, request) = (server.Client, new { Scenario = Api.Short, Controller = "fixed" });
        var held = await client.StartHeldAsync();

        var burst = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => client.SendAsync(HttpMethod.Post, Api.Runs, request)));

        Assert.Equal(2, burst.Count(response => response.StatusCode == HttpStatusCode.Accepted));
        Assert.Equal(4, burst.Count(response => response is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter: not null }));
        await client.DeleteAsync($"{Api.Runs}/{held.Id}");
        await Api.UntilAsync(() => client.ReadAsync<PlatformStatus>("/api/v1/status"), status => status.QueuedRuns == 0);
        await client.SubmitAsync(request);
        Assert.Contains("Delete some", await client.SendAsync(HttpMethod.Post, Api.Runs, request).AssertProblemAsync(HttpStatusCode.Conflict));
        Assert.Equal(4, (await client.ReadAsync<Page<RunInfo>>(Api.Runs)).Total);
    }

    [Fact]
    public async Task Too_many_requests_are_refused_for_that_key_alone_and_never_for_probes()
    {
        await using var server = await Server.StartAsync("--Traffic:Limits:RequestsPerSecond=1", "--Traffic:Access:ViewerKeys=first-key-for-tests,second-key-for-tests");
        using var busy = server.Connect("first-key-for-tests");
        using var other = server.Connect("second-key-for-tests");

        var burst = await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => busy.GetAsync(Api.Runs)));

        Assert.Contains(burst, response => response is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter: not null });
        Assert.Equal(HttpStatusCode.OK, (await other.GetAsync(Api.Runs)).StatusCode);
        Assert.All(await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => busy.GetAsync("/alive"))), response => Assert.Equal(HttpStatusCode.OK, response.StatusCode));
    }

    [Fact]
    public async Task Retention_removes_finished_runs_and_no_others()
    {
        await using var server = await Server.StartAsync("--Traffic:RetentionDays=0.000005");
        var held = await server.Client.StartHeldAsync();

        var id = await server.Client.SubmitAsync(new { Scenario = Api.Short, Controller = "fixed" });

        await Api.UntilAsync(async () => (await server.Client.GetAsync($"{Api.Runs}/{id}")).StatusCode, status => status == HttpStatusCode.NotFound);
        Assert.Equal(held.Id, Assert.Single((await server.Client.ReadAsync<Page<RunInfo>>(Api.Runs)).Items).Id);
    }

    [Theory]
    [InlineData("Traffic:LeaseSeconds", "0")]
    [InlineData("Traffic:Limits:QueuedRuns", "many")]
    [InlineData("Traffic:DrainSeconds", "soon")]
    [InlineData("Traffic:SolverConcurrency", "0")]
    public void A_bad_setting_stops_the_start_and_is_named(string setting, string value)
    {
        using var folder = new TemporaryFolder();

        Assert.Contains(setting, Assert.Throws<InputException>(() => WebServer.Create([$"--Traffic:DataFolder={folder.Path}", $"--{setting}={value}"])).Message);
    }

    [Fact]
    public void The_manual_names_every_setting_and_limit()
    {
        var manual = string.Concat(new[] { "platform.md", "security.md" }.Select(page => File.ReadAllText(Path.Combine(TestEnvironment.RepositoryRoot, "docs", page))));
        var settings = typeof(PlatformOptions).GetProperties().Concat(typeof(PlatformLimits).GetProperties()).Where(property => property.CanWrite);

        Assert.All(settings, setting => Assert.Contains($"{setting.Name}`", manual));
    }
}
