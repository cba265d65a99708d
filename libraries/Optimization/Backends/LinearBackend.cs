using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>Solves a program as an LP or a MILP, on one of the native solvers that come with OR-Tools.</summary>
internal static class LinearBackend
{
    /// <summary>The share of the remaining time that a back end is given. The rest is for reading its answer.</summary>
    private const double TimeShare = 0.9;

    private const double LeastSeconds = 0.001;

    /// <summary>
    /// A native solver may be slow to notice that it is cancelled, and CBC and CLP never do. So it runs on a thread of its own, which
    /// the caller does not wait for once it has cancelled.
    /// </summary>
    /// <param name="relativeGap">Where a search over binaries may stop.</param>
    /// <returns>Null if the time ran out before there was any solution.</returns>
    /// <exception cref="InvalidOperationException">The back end failed.</exception>
    public static ProgramSolution? Solve(
        QuadraticProgram program, SolverBackend backend, Deadline deadline, double relativeGap = 0, Guess? guess = null)
    {
        var chords = new ChordProgram(program, guess, deadline.Cancellation);
        NativeOutput.SendToStandardError();
        ProgramSolution? SolveNatively()
        {
            // It takes a core from other solves for as long as it runs, cancelled or not.
            using var alone = new Crew(assistantCount: 0);
            return backend == SolverBackend.Highs
                ? HighsBackend.Solve(chords, deadline, relativeGap)
                : OrToolsBackend.Solve(chords, backend, deadline, relativeGap);
        }

        var solving = Task.Factory.StartNew(SolveNatively, deadline.Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var solution = solving.WaitAsync(deadline.Cancellation).GetAwaiter().GetResult();
        deadline.Cancellation.ThrowIfCancellationRequested();
        return solution is null ? null : chords.Restore(solution);
    }

    /// <summary>The time limit to give a back end that starts now.</summary>
    public static double SecondsFor(Deadline deadline) => Math.Max(LeastSeconds, TimeShare * deadline.RemainingSeconds);
}
