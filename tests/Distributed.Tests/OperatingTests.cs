namespace TrafficPlatform.Distributed.Tests;

/// <summary>What an operator does to work under way, with the web service and the workers in different processes.</summary>
[Collection<OnCluster>]
public sealed class OperatingTests(Cluster cluster)
{
    private const string Key = "operator-key-for-tests";

    [Fact]
    public async Task A_paused_run_waits_while_another_completes_and_resumes_under_another_solver()
    {
        var client = await cluster.ReadyAsync();
        var held = await client.StartHeldAsync();

        await client.ChangeAsync(held.Id, new { Paused = true, Pace = 0 });
        await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "headway" }));
        var paused = await client.RunAsync(held.Id);
        await client.ChangeAsync(held.Id, new { Paused = false, Solver = "constant-sf" });

        var run = await client.CompletedAsync(held.Id);
        Assert.Equal((true, 1), (paused.Paused, paused.Cycles));
        Assert.Equal(["headway", "constant-sf"], (await client.CyclesAsync(run.Id)).Select(cycle => cycle.Record.Solver).Distinct());
        Assert.Equal([new SolverChange("constant-sf", run.StepSeconds)], run.Result.SolverChanges);
    }

    [Fact]
    public async Task A_cancelled_run_keeps_its_cycles_and_a_deleted_one_is_not_written_again_by_its_worker()
    {
        var client = await cluster.ReadyAsync();
        var cancelled = await client.StartHeldAsync();
        var deleted = await client.SubmitAsync(new { Scenario = Api.Short, Controller = "headway", Pace = 600 });
        await client.WaitAsync(deleted, run => run.Cycles > 0);

        await client.DeleteAsync($"{Api.Runs}/{cancelled.Id}");
        await client.DeleteAsync($"{Api.Runs}/{deleted}?purge=true");

        // By the time that a whole further run has ended, the workers have seen both.
        await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "headway" }));
        Assert.True(await client.RunAsync(cancelled.Id) is { Status: RunStatus.Cancelled, Result: null });
        Assert.Single(await client.CyclesAsync(cancelled.Id));
        await client.GetAsync($"{Api.Runs}/{deleted}").AssertProblemAsync(HttpStatusCode.NotFound);
        await using var redis = await StackExchange.Redis.ConnectionMultiplexer.ConnectAsync(cluster.Store);
        Assert.Empty(redis.GetServers()[0].Keys(pattern: $"*{deleted}*"));
    }

    [Fact]
    public async Task An_experiment_whose_solver_is_offline_says_so_and_gives_no_time_left()
    {
        var client = await cluster.ReadyAsync();
        await using var host = await cluster.HostAsync(new GatedSolver("leaving"));
        await client.SolverOnlineAsync("leaving");
        var started = await (await ShortExperiment.UploadAsync(client, "controllers: [fixed, leaving]\nseeds: 1")).StartAsync(client);
        await ShortExperiment.WaitAsync(client, started.Id, info => info.SecondsLeft is not null);

        await host.StopAsync();

        var stalled = await ShortExperiment.WaitAsync(client, started.Id, info => info.Stalled is not null);
        await client.DeleteAsync($"{ShortExperiment.Path}/{started.Id}?purge=true");
        Assert.Equal(("The solver 'leaving' is offline.", null), (stalled.Stalled, stalled.SecondsLeft));
    }

    [Fact]
    public async Task Signing_out_at_one_web_replica_ends_that_cookie_at_both_and_no_other()
    {
        await cluster.ReadyAsync();
        using ChildProcess first = StartWebReplica(), second = StartWebReplica();
        using HttpClient here = await ConnectAsync(first), there = await ConnectAsync(second);
        var (ended, kept) = (await SignInAsync(here), await SignInAsync(here));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(there, HttpMethod.Get, Api.Runs, ended));

        Assert.Equal(HttpStatusCode.Redirect, await StatusAsync(here, HttpMethod.Post, "/logout", ended));

        foreach (var replica in new[] { here, there })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(replica, HttpMethod.Delete, $"{Api.Runs}/none", ended));
            Assert.Equal(HttpStatusCode.Redirect, await StatusAsync(replica, HttpMethod.Post, "/_blazor/negotiate", ended));
            Assert.Equal(HttpStatusCode.OK, await StatusAsync(replica, HttpMethod.Get, Api.Runs, kept));
        }
    }

    private static async Task<HttpClient> ConnectAsync(ChildProcess replica) =>
        new(new HttpClientHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false })
        {
            BaseAddress = new Uri((await replica.AfterAsync("TrafficPlatform is at")).Split(". ")[0]),
        };

    private static async Task<string> SignInAsync(HttpClient replica)
    {
        using var response = await replica.PostAsync("/login", new FormUrlEncodedContent([new("key", Key)]));
        return response.Headers.GetValues("Set-Cookie").Single().Split(';')[0];
    }

    private static async Task<HttpStatusCode> StatusAsync(HttpClient replica, HttpMethod method, string path, string cookie)
    {
        using var response = await replica.SendAsync(new HttpRequestMessage(method, path) { Headers = { { "Cookie", cookie } } });
        return response.StatusCode;
    }

    /// <summary>The cluster's own web service has no keys, and so no sign-in.</summary>
    private ChildProcess StartWebReplica() => new(
        "dotnet",
        [Programs.Built("cli", "traffic"), "serve", "--urls", "http://127.0.0.1:0"],
        ("ConnectionStrings__rabbitmq", cluster.Broker),
        ("ConnectionStrings__redis", cluster.Store),
        ("Traffic__Access__OperatorKeys", Key));
}
