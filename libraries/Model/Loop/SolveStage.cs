using System.Diagnostics;

namespace TrafficPlatform.Model;

/// <summary>The optimisation stage. A solver's failure is an outcome here, since signals have to go on without it.</summary>
public static class SolveStage
{
    public static CycleDecision Run(ISolver solver, SolveRequest request, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        ControlPlan? plan = null;
        string? error;
        try
        {
            plan = solver.Solve(request, cancellation);
            error = PlanCheck.Problem(request.Network, plan) is { } problem ? $"Invalid plan: {problem}." : null;
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            error = failure.Message;
        }

        var milliseconds = Stopwatch.GetElapsedTime(started).TotalMilliseconds;
        return new CycleDecision(solver.Info.Name, request.State, error is null ? plan : null, milliseconds, error)
        {
            SolverVersion = SolverInfo.Of(solver).FullVersion,
        };
    }
}
