using System.Text.Json;
using TrafficPlatform.Control;
using TrafficPlatform.Estimation;
using TrafficPlatform.Model;
using TrafficPlatform.Routing;

namespace TrafficPlatform.Benchmarks;

/// <summary>Traffic states for the solvers to work on.</summary>
internal static class RecordedStates
{
    /// <summary>The estimate after some cycles of fixed time in the built-in simulator, with seed 1.</summary>
    public static TrafficState Record(Scenario scenario, int cycles)
    {
        var network = new Network(scenario);
        using var session = new RunSession(network, new RunOptions { Controller = "fixed" });
        var estimate = Estimator.Step(network, null, session.Measurement);
        while (session.Cycle < cycles)
        {
            session.Advance(null);
            estimate = Estimator.Step(network, estimate, session.Measurement);
        }

        return estimate.Traffic;
    }

    public static TrafficState Read(string path) => JsonSerializer.Deserialize<TrafficState>(File.ReadAllBytes(path), TrafficJson.Compact)!;

    public static SolveRequest Request(Scenario scenario, ControlSettings control, TrafficState state)
    {
        var network = new Network(scenario with { Control = control });
        return new SolveRequest(network, state, Router.Costs(network, state));
    }
}
