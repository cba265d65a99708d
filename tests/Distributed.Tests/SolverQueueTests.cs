using System.Text.Json;
using RabbitMQ.Client;
using TrafficPlatform.Contracts;
using TrafficPlatform.Control;

namespace TrafficPlatform.Distributed.Tests;

/// <summary>What goes through a solver's queue, with one slot behind it.</summary>
[Collection<OnCluster>]
public sealed class SolverQueueTests(Cluster cluster)
{
    [Fact]
    public async Task Each_cycle_is_solved_once_however_long_it_waits()
    {
        var client = await cluster.ReadyAsync();
        var solver = new GatedSolver("busy");
        await using var host = await cluster.HostAsync(solver);
        await client.SolverOnlineAsync("busy");
        var scenario = Api.Short with { Control = Api.Short.Control with { TimeLimitSeconds = 1 } };

        // The wait is well beyond the time limit and the pause after which an unanswered measurement is sent again.
        var ids = await Task.WhenAll(
            Enumerable.Range(1, 4).Select(seed => client.SubmitAsync(new { scenario, Controller = "busy", seed })));
        await PendingAsync(client, "busy", ids.Length);
        await Task.Delay(TimeSpan.FromSeconds(6), TestContext.Current.CancellationToken);
        solver.Opened();

        var runs = await Task.WhenAll(ids.Select(client.CompletedAsync));
        await PendingAsync(client, "busy", 0);
        Assert.Equal((runs.Sum(run => run.Cycles), 0), (solver.Solves, runs.Sum(run => run.Fallbacks)));
        await host.StopAsync();
    }

    [Fact]
    public async Task Cancelling_frees_the_slot_even_of_a_deaf_solver_and_a_waiting_request_is_never_solved()
    {
        var client = await cluster.ReadyAsync();
        var solver = new GatedSolver("deaf") { Deaf = true };
        await using var host = await cluster.HostAsync(solver);
        await client.SolverOnlineAsync("deaf");
        var request = new { Scenario = Api.Short, Controller = "deaf" };
        var solving = await client.SubmitAsync(request);
        await Api.UntilAsync(() => solver.Solves == 1);
        await PendingAsync(client, "deaf", 1);
        var (waiting, kept) = (await client.SubmitAsync(request), await client.SubmitAsync(request));
        await PendingAsync(client, "deaf", 3);

        await client.DeleteAsync($"{Api.Runs}/{waiting}?purge=true");
        await PendingAsync(client, "deaf", 2);
        await client.DeleteAsync($"{Api.Runs}/{solving}");

        await Api.UntilAsync(() => solver.Solves == 2);
        solver.Opened();
        Assert.Equal(1 + (await client.CompletedAsync(kept)).Cycles, solver.Solves);
        await host.StopAsync();
    }

    [Fact]
    public async Task Runs_whose_solver_is_offline_leave_their_workers_to_others_say_why_and_lose_nothing()
    {
        var client = await cluster.ReadyAsync();
        await using var first = await cluster.HostAsync(new GatedSolver("absent"));
        await client.SolverOnlineAsync("absent");
        var moreThanFit = (2 * Cluster.FlatOutRunsPerWorker) + 1;
        var request = new { Scenario = Api.Short, Controller = "absent" };
        var ids = await Task.WhenAll(Enumerable.Range(0, moreThanFit).Select(_ => client.SubmitAsync(request)));
        await PendingAsync(client, "absent", moreThanFit - 1);

        await first.StopAsync();

        await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "fixed" }));
        foreach (var id in ids)
        {
            await client.WaitAsync(id, run => run is { Status: RunStatus.Queued, Stalled: "The solver 'absent' is offline." });
        }

        Assert.True(await client.StatusAsync() is { RunningRuns: 0 } status && status.QueuedRuns == ids.Length);
        var solver = new GatedSolver("absent").Opened();
        await using var second = await cluster.HostAsync(solver);
        var runs = await Task.WhenAll(ids.Select(client.CompletedAsync));
        Assert.Equal((runs.Sum(run => run.Cycles), 0), (solver.Solves, runs.Sum(run => run.Fallbacks)));
        await second.StopAsync();
    }

    [Fact]
    public async Task The_scenario_is_sent_once_and_again_for_a_replica_that_lacks_it()
    {
        var client = await cluster.ReadyAsync();
        await using var first = await cluster.HostAsync(new GatedSolver("forgetful").Opened());
        await client.SolverOnlineAsync("forgetful");
        await using var connection = await new ConnectionFactory { Uri = new Uri(cluster.Broker) }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        var copies = (await channel.QueueDeclareAsync()).QueueName;
        await channel.QueueBindAsync(copies, Queues.Solve("forgetful"), "");
        var id = await client.SubmitAsync(new { Scenario = Api.Short, Controller = "forgetful", Pace = 0.01 });
        await client.WaitAsync(id, run => run.Cycles == 1);

        await first.StopAsync();
        await using var second = await cluster.HostAsync(new GatedSolver("forgetful").Opened());
        await client.SolverOnlineAsync("forgetful");
        await client.ChangeAsync(id, new { Pace = 0 });

        var run = await client.CompletedAsync(id);
        List<SolveCycleByHash> sent = [];
        while (await channel.BasicGetAsync(copies, autoAck: true) is { } copy)
        {
            sent.Add(JsonSerializer.Deserialize<SolveCycleByHash>(copy.Body.Span, TrafficJson.Compact));
        }

        Assert.Equal([0, 1], sent.Where(request => request.Scenario is not null).Select(request => request.Cycle));
        Assert.Equal((run.Cycles, 0), (sent.DistinctBy(request => request.Cycle).Count(), run.Fallbacks));
        await second.StopAsync();
    }

    [Fact]
    public async Task A_warm_start_reaches_the_next_cycle_as_in_one_process_even_on_a_new_worker_and_the_API_never_shows_it()
    {
        var client = await cluster.ReadyAsync();
        var solver = new GatedSolver("warm") { Amend = CountCycles }.Opened();
        await using var host = await cluster.HostAsync(solver);
        await client.SolverOnlineAsync("warm");
        var id = await client.SubmitAsync(new { Scenario = Api.Short, Controller = "warm", Pace = 0.01 });
        var held = await client.WaitAsync(id, run => run.Cycles == 1);

        await ChildProcess.SignalAsync("KILL", Cluster.ProcessId(held.Worker));
        await cluster.StoppedAsync("simulation", 1);
        await client.ChangeAsync(id, new { Pace = 0 });

        await client.CompletedAsync(id);
        List<CycleRecord> direct = [];
        ClosedLoop.Run(new Network(Api.Short), new RunOptions { Controller = "headway" }, direct.Add, solver);
        Assert.Equal([1, 2, null, 1, 2], direct.Take(5).Select(cycle => cycle.Objective));
        Assert.Equal(direct.Select(cycle => cycle.Objective), (await client.CyclesAsync(id)).Select(cycle => cycle.Record.Objective));
        Assert.DoesNotContain("~", await client.GetStringAsync($"{Api.Runs}/{id}/cycles"));
        await host.StopAsync();

        // The objective counts the cycles since the last one without a plan, which every third is.
        static ControlPlan CountCycles(SolveRequest request, ControlPlan plan) => $"{request.WarmStart}~" is { Length: < 3 } state
            ? plan with { WarmStart = state, Objective = state.Length }
            : throw new InvalidOperationException("No plan.");
    }

    [Fact]
    public async Task An_answer_that_is_too_large_for_the_broker_falls_back_with_that_reason()
    {
        var client = await cluster.ReadyAsync();
        var noise = Convert.ToBase64String(System.Security.Cryptography.RandomNumberGenerator.GetBytes(1_200_000));
        var solver = new GatedSolver("verbose") { Amend = (_, _) => throw new InvalidOperationException(noise) };
        await using var host = await cluster.HostAsync(solver.Opened(), null, "--Traffic:Limits:MessageMegabytes=1");
        await client.SolverOnlineAsync("verbose");

        var run = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "verbose" }));

        Assert.All(await client.CyclesAsync(run.Id), cycle => Assert.Contains("the broker takes 1 MB", cycle.Record.Fallback));
        await host.StopAsync();
    }

    private static Task<PlatformStatus> PendingAsync(HttpClient client, string solver, int requests) =>
        Api.UntilAsync(client.StatusAsync, status => status.PendingSolves.GetValueOrDefault(solver) == requests);
}
