using TrafficPlatform.Contracts;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>The two forms of a request to a solver.</summary>
internal static class SolveMessages
{
    public static SolveCycle WithScenario(this SolveCycleByHash request, Network network) => new()
    {
        RunId = request.RunId,
        Cycle = request.Cycle,
        Solver = request.Solver,
        Deadline = request.Deadline,
        ScenarioHash = request.ScenarioHash,
        Scenario = network.Scenario,
        Signals = Signals(network),
        State = request.State,
        Costs = request.Costs,
        WarmStart = request.WarmStart,
        RequestId = request.RequestId,
        MayCompressAnswer = request.MayCompressAnswer,
    };

    public static List<SignalBounds> Signals(Network network) => [.. network.Signals.Select(signal => Bounds(network, signal))];

    private static SignalBounds Bounds(Network network, NetworkSignal signal) => new(
        signal.Id,
        signal.TotalGreenSeconds,
        [.. signal.Phases.Select((_, phase) =>
            new PhaseBounds(signal.MinGreenSeconds[phase], signal.FixedGreenSeconds[phase], Served(network, signal, phase)))])
    {
        CycleSeconds = signal.CycleSeconds,
        OffsetSeconds = signal.Timing.OffsetSeconds,
        Cycles = CycleBounds.Of(network, signal),
    };

    private static List<string> Served(Network network, NetworkSignal signal, int phase) =>
    [
        .. signal.Movements.Select(index => network.Movements[index])
            .Where(movement => movement.IsGreenIn(phase))
            .Select(movement => network.Links[movement.From].Id)
            .Distinct(),
    ];
}
