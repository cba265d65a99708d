using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;
using TrafficPlatform.Routing;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Adds route costs to a state, and hands it to the run's solver and to each of its shadows, but never twice.</summary>
internal sealed class RoutingConsumer(
    RunStore store,
    PendingCycles pending,
    ShadowLog shadows,
    SolveTickets tickets,
    ReplicaStore replicas,
    Messenger messenger,
    [FromKeyedServices(ServiceNames.Routing)] ServiceRole role) : IConsumer<StateEstimated>
{
    /// <summary>The deadline of a request whose run waits its turn. The run cancels it when it stops waiting.</summary>
    private static readonly TimeSpan LongestTurn = TimeSpan.FromHours(1);

    public async Task Consume(ConsumeContext<StateEstimated> context)
    {
        var message = context.Message;
        if (message.Deadline <= DateTimeOffset.UtcNow || await store.NetworkAsync(message.RunId, message.ScenarioHash) is not { } network)
        {
            return;
        }

        var costs = new Lazy<RouteCosts>(() => Route(network, message.State));
        await Task.WhenAll(message.Solvers.Select(solver => RequestAsync(context, solver, network, costs)));
        if (costs.IsValueCreated && message.ScenarioWantedFor is null)
        {
            role.CountCycle();
        }
    }

    private static RouteCosts Route(Network network, TrafficState state)
    {
        using var span = TrafficTelemetry.Source.StartActivity("route");
        return Router.Costs(network, state);
    }

    private async Task RequestAsync(ConsumeContext<StateEstimated> context, string solver, Network network, Lazy<RouteCosts> costs)
    {
        var message = context.Message;
        if (await tickets.IssueAsync(message.RunId, message.Cycle, solver, message.ScenarioWantedFor) is not { } ticket)
        {
            return;
        }

        // Asked only now: an answer that came before the ticket is stored by then.
        var deadline = await DeadlineIfWantedAsync(message, solver);
        var sent = deadline is not null && await TrySendAsync(context, network, new SolveCycleByHash
        {
            RunId = message.RunId,
            Cycle = message.Cycle,
            Solver = solver,
            Deadline = deadline.Value,
            ScenarioHash = message.ScenarioHash,
            State = message.State,
            Costs = costs.Value,
            WarmStart = await pending.WarmStartAsync(message.RunId, message.Cycle, solver),
            RequestId = ticket.Id,
        });
        await Outages.OutlastAsync(
            () => sent ? tickets.ConfirmAsync(ticket, deadline!.Value) : tickets.WithdrawAsync(ticket), context.CancellationToken);
    }

    /// <returns>Null if the solver has answered this cycle, or if nobody has a use for its answer.</returns>
    private async Task<DateTimeOffset?> DeadlineIfWantedAsync(StateEstimated message, string solver)
    {
        var wanted = await pending.WantedAsync(message.RunId);
        if (wanted?.Awaits(message.Cycle, solver) == true)
        {
            return wanted.Document.WaitsItsTurn && message.ScenarioWantedFor is null ? message.Deadline + LongestTurn : message.Deadline;
        }

        return wanted?.IsShadowedBy(solver) == true && !await shadows.HasAsync(message.RunId, message.Cycle, solver)
            ? message.Deadline
            : null;
    }

    private async Task<bool> TrySendAsync(ConsumeContext<StateEstimated> context, Network network, SolveCycleByHash request)
    {
        var (roster, queue) = (await replicas.RosterAsync(), Queues.Solve(request.Solver));
        var compress = roster.SolverHas(request.Solver, Abilities.Gzip);
        var mayKnowScenario = request.Cycle > 0 && context.Message.ScenarioWantedFor is null;
        request = request with { MayCompressAnswer = roster.ServicesReadGzip };
        try
        {
            await (mayKnowScenario && roster.SolverHas(request.Solver, Abilities.ScenarioByHash)
                ? messenger.SendAsync(context, queue, request, compress, context.CancellationToken)
                : messenger.SendAsync(context, queue, request.WithScenario(network), compress, context.CancellationToken));
            return true;
        }
        catch (MessageTooLargeException tooLarge)
        {
            await messenger.SendNoPlanAsync(context, request.Solver, tooLarge.Message);
            return false;
        }
        catch (MessageReturnedException)
        {
            // The solver has never started. Without a ticket, the plant sends its measurement again.
            return false;
        }
    }
}
