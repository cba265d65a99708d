using TrafficPlatform.Estimation;
using TrafficPlatform.Model;
using TrafficPlatform.Optimization;
using TrafficPlatform.Routing;

namespace TrafficPlatform.Control;

/// <summary>Does one run in this process, under whichever controller the options name.</summary>
internal delegate RunResult Runner(Network network, RunOptions options, Action<CycleRecord> onCycle, CancellationToken cancellation);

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
        return RunToEnd(network, session, solver, onCycle, cancellation);
    }

    /// <summary>Runs a scenario under a junction controller of your own, whose name replaces the controller of the options.</summary>
    /// <exception cref="InputException">The plant is unknown.</exception>
    public static RunResult RunJunctions(
        Network network,
        RunOptions options,
        IPhaseController controller,
        Action<CycleRecord>? onCycle = null,
        CancellationToken cancellation = default)
    {
        using var session = new RunSession(network, options with { Controller = controller.Info.Name }, controller);
        return RunToEnd(network, session, solver: null, onCycle, cancellation);
    }

    /// <summary>The <see cref="Runner"/> of the built-in controllers.</summary>
    internal static RunResult RunBuiltIn(
        Network network, RunOptions options, Action<CycleRecord> onCycle, CancellationToken cancellation) =>
        Run(network, options, onCycle, cancellation: cancellation);

    private static RunResult RunToEnd(
        Network network, RunSession session, ISolver? solver, Action<CycleRecord>? onCycle, CancellationToken cancellation)
    {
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
