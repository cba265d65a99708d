using System.Diagnostics;

namespace TrafficPlatform.Model;

/// <summary>The optimisation stage. A solver's failure is an outcome here, since signals have to go on without it.</summary>
public static class SolveStage
{
    public static CycleDecision Run(ISolver solver, SolveRequest request, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        ControlPlan? plan = null;
        SolveOverhead? overhead = null;
        SolverInfo? answering = null;
        string? error;

        // A hosted solver may be replaced by its edited self between two requests, so its version is read during the turn.
        void OnTurn(SolveOverhead before) => (overhead, answering) = (before, SolverInfo.Of(solver));
        try
        {
            plan = solver is IHostedSolver hosted ? hosted.Solve(request, OnTurn, cancellation) : solver.Solve(request, cancellation);
            error = PlanCheck.Problem(request.Network, plan) is { } problem ? $"Invalid plan: {problem}." : null;
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            error = failure.Message;
        }

        var heldUpMilliseconds = overhead is null ? 0 : overhead.WaitingMilliseconds + overhead.StartupMilliseconds;
        var milliseconds = Math.Max(0, Stopwatch.GetElapsedTime(started).TotalMilliseconds - heldUpMilliseconds);
        return new CycleDecision(solver.Info.Name, request.State, error is null ? plan : null, milliseconds, error)
        {
            SolverVersion = (answering ?? SolverInfo.Of(solver)).FullVersion,
            Overhead = overhead,
        };
    }
}
