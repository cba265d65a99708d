using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;
using TrafficPlatform.Routing;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Adds route costs to a state, and hands it to the run's solver and to each of its shadows.</summary>
internal sealed class RoutingConsumer(RunStore store, [FromKeyedServices(ServiceNames.Routing)] ServiceRole role)
    : IConsumer<StateEstimated>
{
    public async Task Consume(ConsumeContext<StateEstimated> context)
    {
        var message = context.Message;
        if (message.Deadline <= DateTimeOffset.UtcNow || await store.NetworkAsync(message.RunId, message.ScenarioHash) is not { } network)
        {
            return;
        }

        var costs = Route(network, message.State);
        List<SignalBounds> signals = [.. network.Signals.Select(signal => Bounds(network, signal))];
        role.CountCycle();
        await Task.WhenAll(message.Solvers.Select(solver => context.SendToAsync(
            Queues.Solve(solver),
            new SolveCycle
            {
                RunId = message.RunId,
                Cycle = message.Cycle,
                Solver = solver,
                Deadline = message.Deadline,
                ScenarioHash = message.ScenarioHash,
                Scenario = network.Scenario,
                Signals = signals,
                State = message.State,
                Costs = costs,
            },
            context.CancellationToken)));
    }

    private static RouteCosts Route(Network network, TrafficState state)
    {
        using var span = TrafficTelemetry.Source.StartActivity("route");
        return Router.Costs(network, state);
    }

    private static SignalBounds Bounds(Network network, NetworkSignal signal) => new(
        signal.Id,
        signal.TotalGreenSeconds,
        [.. signal.Phases.Select((_, phase) => new PhaseBounds(signal.MinGreenSeconds[phase], signal.FixedGreenSeconds[phase], Served(network, signal, phase)))]);

    private static List<string> Served(Network network, NetworkSignal signal, int phase) =>
    [
        .. signal.Movements.Select(index => network.Movements[index])
            .Where(movement => movement.IsGreenIn(phase))
            .Select(movement => network.Links[movement.From].Id)
            .Distinct(),
    ];
}
