using TrafficPlatform.Estimation;
using TrafficPlatform.Model;
using TrafficPlatform.Optimization;
using TrafficPlatform.Routing;

namespace TrafficPlatform.Control;

/// <summary>Runs a scenario in this process by calling the stages in turn. The services call the same stages.</summary>
public static class ClosedLoop
{
    /// <param name="solver">Takes the place of the controller's own solver, if it has one.</param>
    /// <exception cref="InputException">The controller or plant is unknown.</exception>
    public static RunResult Run(Network network, RunOptions options, Action<CycleRecord>? onCycle = null, ISolver? solver = null, CancellationToken cancellation = default)
    {
        solver = Controllers.SolverOf(options.Controller) is not { } name
            ? null
            : solver ?? Solvers.Find(name)
                ?? throw new InputException($"There is no controller '{options.Controller}'. Choose from: {string.Join(", ", Controllers.Names)}.");
        using var session = new RunSession(network, options);
        EstimatorState? estimate = null;
        CycleDecision? decision = null;
        while (!session.Finished)
        {
            if (solver is not null)
            {
                estimate = Estimator.Step(network, estimate, session.Measurement);
                var request = new SolveRequest(network, estimate.Traffic, Router.Costs(network, estimate.Traffic));
                decision = SolveStage.Run(solver, request with { WarmStart = decision?.Plan?.WarmStart }, cancellation);
            }

            var record = session.Advance(decision, cancellation);
            onCycle?.Invoke(record);
        }

        return session.Finish();
    }
}
