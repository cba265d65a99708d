using TrafficPlatform.Experiments;

namespace TrafficPlatform.Distributed.Tests;

/// <summary>Each fault meets one run that is surely half-way, and several that are in the thick of it. None may show a trace of it.</summary>
[Collection<OnCluster>]
public sealed class FaultTests(Cluster cluster)
{
    private const string Sessions = "/api/v1/sessions";

    [Theory]
    [InlineData("optimization")]
    [InlineData("estimation")]
    public async Task Runs_outlast_a_service_that_is_killed(string service)
    {
        var client = await cluster.ReadyAsync();
        var (held, busy) = await StartRunsAsync(client);

        await cluster.KillAsync(service);
        await client.ChangeAsync(held.Id, new { Pace = 0 });

        Assert.Equal(1, (await client.RunAsync(held.Id)).Cycles);
        await cluster.RestartAsync();
        await AssertUnharmedAsync(client, [held.Id, .. busy]);
    }

    [Theory]
    [InlineData("rabbitmq")]
    [InlineData("redis")]
    public async Task Runs_outlast_a_server_that_is_killed_and_readiness_shows_its_absence(string server)
    {
        var client = await cluster.ReadyAsync();
        var (held, busy) = await StartRunsAsync(client);

        await cluster.KillAsync(server);

        await Api.UntilAsync(() => client.ProbeAsync("/health"), status => status == HttpStatusCode.ServiceUnavailable);
        Assert.Equal(HttpStatusCode.OK, await client.ProbeAsync("/alive"));
        Assert.Equal(server == "rabbitmq" ? HttpStatusCode.OK : HttpStatusCode.ServiceUnavailable, await client.ProbeAsync("/ready"));
        var status = await client.ReadAsync<PlatformStatus>("/api/v1/status");
        Assert.Equal((server != "rabbitmq", server != "redis"), (status.Broker, status.Store));
        await (status.Store ? AssertSignalsGoOnAsync(client) : client.GetAsync(Api.Runs).AssertProblemAsync(HttpStatusCode.ServiceUnavailable));

        await cluster.RestartAsync();
        await Api.UntilAsync(() => client.ChangeAsync(held.Id, new { Pace = 0 }), _ => true);
        await AssertUnharmedAsync(client, [held.Id, .. busy]);
        await Api.UntilAsync(() => client.ProbeAsync("/health"), status => status == HttpStatusCode.OK);
    }

    [Fact]
    public async Task Another_worker_replays_the_runs_of_one_that_is_killed()
    {
        var client = await cluster.ReadyAsync();
        var (held, busy) = await StartRunsAsync(client);

        await ChildProcess.SignalAsync("KILL", Cluster.ProcessId(held.Worker));
        await cluster.StoppedAsync("simulation", 1);
        await client.ChangeAsync(held.Id, new { Pace = 0 });

        await AssertUnharmedAsync(client, [held.Id, .. busy]);
        Assert.NotEqual(held.Worker, (await client.RunAsync(held.Id)).Worker);
    }

    [Fact]
    public async Task Without_a_worker_a_run_says_so_and_is_counted_as_it_is_shown_and_the_next_worker_removes_the_SUMO_folder()
    {
        TestEnvironment.Program("sumo");
        var client = await cluster.ReadyAsync();
        var id = await client.SubmitAsync(new { Scenario = Api.Short, Controller = "fixed", Plant = "sumo", Pace = 0.01 });
        await client.WaitAsync(id, run => run.Cycles == 1);
        var folder = Assert.Single(cluster.SumoFolders);

        await cluster.KillAsync("simulation");

        await client.WaitAsync(id, run => run is { Status: RunStatus.Queued, Stalled: "No Simulation worker is online." });
        Assert.True(await client.StatusAsync() is { QueuedRuns: 1, RunningRuns: 0 });
        await client.DeleteAsync($"{Api.Runs}/{id}");
        await cluster.RestartAsync();
        await Api.UntilAsync(() => !Directory.Exists(folder));
    }

    [Fact]
    public async Task An_experiment_has_its_local_KPIs_from_the_server_and_from_a_client_when_a_worker_is_killed_half_way()
    {
        var client = await cluster.ReadyAsync();
        var experiment = await ShortExperiment.UploadAsync(client, "controllers: [fixed, headway, lookahead]\nseeds: 1-8");

        // Without an estimator no run with a solver can finish, so one is sure to be caught and held for the kill.
        await cluster.KillAsync("estimation");
        var (onServer, parsed) = (await experiment.StartAsync(client), experiment.Parsed);
        var caught = await Api.UntilAsync(() => FirstWithSolverAsync(client, onServer.Group), run => run is not null);
        var fromClient = ExperimentRunner.RunAsync(parsed, await ServerExecutor.ConnectAsync(client, parsed, default), [], (_, _) => Task.CompletedTask, default);
        await client.ChangeAsync(caught.Id, new { Paused = true });
        await cluster.RestartAsync();
        await ShortExperiment.WaitAsync(client, onServer.Id, info => info.CompletedRuns > 0);
        caught = await client.WaitAsync(caught.Id, run => run.Status == RunStatus.Running);

        await ChildProcess.SignalAsync("KILL", Cluster.ProcessId(caught.Worker));
        await cluster.StoppedAsync("simulation", 1);
        await client.ChangeAsync(caught.Id, new { Paused = false });

        var local = await experiment.AssertSameAsLocalAsync(client, onServer.Id);
        var remote = await fromClient;
        Assert.All(parsed.Runs, run => Assert.Equal(local[run.Key].Result.Kpis, remote[run.Key].Result.Kpis));
        Assert.NotEqual(caught.Worker, (await client.RunAsync(caught.Id)).Worker);
    }

    [Fact]
    public async Task A_worker_and_a_solver_drain_on_SIGTERM()
    {
        var client = await cluster.ReadyAsync();
        var (held, busy) = await StartRunsAsync(client);

        await ChildProcess.SignalAsync("TERM", Cluster.ProcessId((await client.CyclesAsync(held.Id))[0].SolvedBy));
        await ChildProcess.SignalAsync("TERM", Cluster.ProcessId(held.Worker));

        Assert.Equal([0, 0], [.. await cluster.StoppedAsync("optimization", 1), .. await cluster.StoppedAsync("simulation", 1)]);
        await client.ChangeAsync(held.Id, new { Pace = 0 });
        await AssertUnharmedAsync(client, [held.Id, .. busy]);
    }

    private static async Task<(RunInfo Held, string[] Busy)> StartRunsAsync(HttpClient client)
    {
        var held = await client.StartHeldAsync();
        var busy = await Task.WhenAll(Enumerable.Range(2, 4).Select(seed => client.SubmitAsync(new { Scenario = Api.Short, Controller = "headway", seed })));
        await client.WaitAsync(busy[0], run => run.Cycles > 0);
        return (held, busy);
    }

    private static async Task<RunInfo> FirstWithSolverAsync(HttpClient client, string group) =>
        (await client.ReadAsync<Page<RunInfo>>($"{Api.Runs}?group={group}")).Items.FirstOrDefault(run => run.Solver is not null);

    private static Task<RunInfo[]> AssertUnharmedAsync(HttpClient client, string[] ids) => Task.WhenAll(ids.Select(id => client.AssertSameAsDirectAsync(id, Api.Short)));

    private static async Task AssertSignalsGoOnAsync(HttpClient client)
    {
        // Paced, so that it need not wait for room behind the runs that wait for the broker.
        var run = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "headway", DeadlineSeconds = 0.05, Pace = 1e6 }));
        var session = await client.CallAsync<SessionInfo>(HttpMethod.Post, Sessions, new { Scenario = Api.Short, DeadlineSeconds = 0.05 });
        var plan = await client.CallAsync<LivePlan>(HttpMethod.Post, $"{Sessions}/{session.Id}/measurements", new { TimeSeconds = 120 });

        Assert.Equal(run.Cycles, run.Result.Solve.Fallbacks);
        Assert.Equal(PlanSource.FixedTime, plan.Source);
    }
}
