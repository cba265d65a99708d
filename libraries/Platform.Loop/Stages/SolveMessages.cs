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
        Signals = SignalBounds.Of(network),
        State = request.State,
        Costs = request.Costs,
        WarmStart = request.WarmStart,
        RequestId = request.RequestId,
        MayCompressAnswer = request.MayCompressAnswer,
    };
}
