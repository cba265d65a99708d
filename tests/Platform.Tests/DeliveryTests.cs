using System.Collections.Concurrent;
using System.Text.Json;
using MassTransit;
using TrafficPlatform.Contracts;
using TrafficPlatform.Estimation;

namespace TrafficPlatform.Platform.Tests;

/// <summary>Delivery is at least once and in any order.</summary>
public sealed class DeliveryTests(SharedServer shared)
{
    private static readonly Network Network = new(Api.Short);

    private readonly Server server = shared.Server;

    [Fact]
    public async Task A_run_is_unchanged_when_every_message_comes_again_at_once_and_later()
    {
        var run = await server.Client.StartHeldAsync(seed: 5);
        var echo = new Echo(server.Get<IBus>(), run.Id);
        using var observing = server.Get<IBus>().ConnectSendObserver(echo);

        await server.Client.ChangeAsync(run.Id, new { Pace = 0 });

        await server.Client.AssertSameAsDirectAsync(run.Id, Api.Short);
        Assert.Superset(
            new HashSet<Type> { typeof(TrafficMeasured), typeof(StateEstimated), typeof(SolveCycleByHash), typeof(PlanComputed) },
            echo.Seen.Keys.Select(message => message.Kind).ToHashSet());
    }

    [Fact]
    public async Task The_estimator_takes_each_cycle_once_and_only_in_its_turn()
    {
        var id = await OpenAsync();
        var consumer = server.Get<EstimationConsumer>();
        var (first, second) = (Measured(id, 0, 30), Measured(id, 1, 3));
        var once = Estimator.Step(Network, Estimator.Step(Network, null, first.Measurement), second.Measurement);
        Assert.NotEqual(Json(once.Traffic), Json(Estimator.Step(Network, once, second.Measurement).Traffic));

        Assert.Null(await consumer.EstimateAsync(second));
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => consumer.EstimateAsync(first)));
        await server.Get<RunStore>().UpdateAsync(id, 0, (document, _) => document.With(run => run with { Cycles = 1 }));
        var estimates = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => consumer.EstimateAsync(second)));

        Assert.Null(await consumer.EstimateAsync(first));
        Assert.All([.. estimates, await consumer.EstimateAsync(second)], estimate => Assert.Equal(Json(once.Traffic), Json(estimate.State)));
    }

    [Fact]
    public async Task Only_the_first_answer_of_the_right_solver_to_the_right_cycle_counts_and_it_is_checked()
    {
        var id = await OpenAsync();
        await server.Get<EstimationConsumer>().EstimateAsync(Measured(id, 0, 5));
        var consumer = server.Get<PlanConsumer>();
        var unsafePlan = SharedServer.Plan(new(Network, null, null), 109, 1);

        foreach (var (cycle, solver, instance) in new[] { (1, "headway", "early"), (0, "constant-sf", "stranger"), (0, "headway", "first"), (0, "headway", "second") })
        {
            await consumer.AcceptAsync(new PlanComputed { RunId = id, Cycle = cycle, Solver = solver, Instance = instance, Plan = unsafePlan });
        }

        var (_, answer) = await server.Get<PendingCycles>().ArrivedAsync(id, 0);
        Assert.Equal(("first", null), (answer.Instance, answer.Plan));
        Assert.Contains("Invalid plan", answer.Error);
    }

    [Fact]
    public async Task A_plan_names_its_solvers_version_although_no_heartbeat_of_its_replica_has_come()
    {
        var id = await OpenAsync();
        var measured = Measured(id, 0, 5);
        await server.Get<EstimationConsumer>().EstimateAsync(measured);
        var plan = SharedServer.Plan(new(Network, null, null), 55, 55);
        await server.Get<PlanConsumer>().AcceptAsync(
            new PlanComputed { RunId = id, Cycle = 0, Solver = "headway", Instance = "unheard", SolverVersion = "7+abc", Plan = plan });

        var document = await server.Get<RunStore>().FindAsync(id);
        var outcome = await server.Get<PlanExchange>().AskAsync(document, measured.Measurement, TestContext.Current.CancellationToken);

        Assert.Equal(("unheard", "7+abc"), (outcome.SolvedBy, outcome.Decision.SolverVersion));
    }

    [Fact]
    public async Task A_worker_that_was_given_up_for_dead_can_record_nothing()
    {
        var run = await server.Client.StartHeldAsync();
        var document = await server.Get<RunStore>().FindAsync(run.Id);
        var cycle = (await server.Client.CyclesAsync(run.Id))[0];
        var claimed = document.HeldUnder(document.Lease with { Token = "stale" });
        using var lease = new HeldLease<RunDocument>(
            run.Id, claimed, TimeSpan.FromMinutes(1), server.Get<RunStore>(), server.Get<ChangeFeed>(), default);
        var stale = new HeldRun(lease);

        await Assert.ThrowsAsync<OperationCanceledException>(() => stale.RecordAsync(cycle with { Record = cycle.Record with { Cycle = 1 } }, null));

        await server.Client.ChangeAsync(run.Id, new { Pace = 0 });
        await server.Client.AssertSameAsDirectAsync(run.Id, Api.Short);
    }

    [Fact]
    public async Task A_run_that_kills_one_worker_after_another_fails()
    {
        var run = await server.Client.StartHeldAsync();

        await server.Get<RunStore>().UpdateAsync(
            run.Id, Change.Control, (document, _) => document with { Deaths = RunLeases.MaxDeaths - 1, Lease = new("dead", DateTimeOffset.UnixEpoch) });

        var ended = await server.Client.WaitAsync(run.Id, run => run.IsFinished);
        Assert.Equal(RunStatus.Failed, ended.Status);
        Assert.Contains("died in cycle 1", ended.Error);
    }

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, TrafficJson.Compact);

    private static TrafficMeasured Measured(string id, int cycle, int vehicles)
    {
        var link = Network.Links[Network.Movements[0].From].Id;
        var measurement = new Measurement
        {
            TimeSeconds = 120 * (cycle + 1),
            Turns = [new(link, Network.Links[Network.Movements[0].To].Id, vehicles, 0)],
            Discharges = [new(link, VehicleClass.Hdv, 10, 20 + (vehicles / 3))],
        };
        return new() { RunId = id, Cycle = cycle, Deadline = DateTimeOffset.MaxValue, Measurement = measurement };
    }

    private async Task<string> OpenAsync() => (await server.Client.CallAsync<SessionInfo>(HttpMethod.Post, "/api/v1/sessions", new { Scenario = Api.Short })).Id;

    /// <summary>Sends each of a run's messages a second time, and with it its counterpart from the cycle before.</summary>
    private sealed class Echo(IBus bus, string runId) : ISendObserver
    {
        public ConcurrentDictionary<(Type Kind, int Cycle), object> Seen { get; } = [];

        public async Task PostSend<T>(SendContext<T> context)
            where T : class
        {
            if (context.Message is CycleMessage message && message.RunId == runId && Seen.TryAdd((typeof(T), message.Cycle), message))
            {
                var endpoint = await bus.GetSendEndpoint(context.DestinationAddress);
                await endpoint.Send(context.Message);
                await endpoint.Send((T)Seen.GetValueOrDefault((typeof(T), message.Cycle - 1), message));
            }
        }

        public Task PreSend<T>(SendContext<T> context)
            where T : class => Task.CompletedTask;

        public Task SendFault<T>(SendContext<T> context, Exception exception)
            where T : class => Task.CompletedTask;
    }
}
