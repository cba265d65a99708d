using System.Runtime.InteropServices;
using static TrafficPlatform.Optimization.HighsApi;

namespace TrafficPlatform.Optimization;

/// <summary>
/// The HiGHS library of OR-Tools, called directly. The common interface of OR-Tools 9.15 returns row activities as its duals,
/// withholds its bound, and cannot interrupt it.
/// </summary>
internal static unsafe class HighsBackend
{
    /// <inheritdoc cref="LinearBackend.Solve"/>
    public static ProgramSolution? Solve(ChordProgram program, Deadline deadline, double relativeGap)
    {
        var (highs, cancellation) = (Highs_create(), deadline.Cancellation);
        try
        {
            Check(Highs_setBoolOptionValue(highs, "output_flag", 0));
            Check(Highs_setIntOptionValue(highs, "threads", 1));
            Check(Highs_setDoubleOptionValue(highs, "mip_rel_gap", relativeGap));
            Load(highs, program);
            if (deadline.HasPassed())
            {
                return null;
            }

            Check(Highs_setDoubleOptionValue(highs, "time_limit", LinearBackend.SecondsFor(deadline)));
            var status = Run(highs, cancellation);
            cancellation.ThrowIfCancellationRequested();
            return Read(highs, program, status);
        }
        finally
        {
            Highs_destroy(highs);
        }
    }

    private static void Load(nint highs, ChordProgram chords)
    {
        var (program, variables) = (chords.Linear, chords.Linear.Variables);
        double[] costs = [.. variables.Select(variable => variable.Cost)];
        double[] lowers = [.. variables.Select(variable => variable.Lower)];
        double[] uppers = [.. variables.Select(variable => variable.Upper)];
        double[] leftSides = [.. Enumerable.Range(0, program.RowCount).Select(program.LeftSide)];
        int[]? integers = chords.HasBinaries ? [.. variables.Select(variable => variable.IsBinary ? 1 : 0)] : null;
        Check(Highs_passMip(
            highs, variables.Count, program.RowCount, program.Columns.Count, RowWise, Minimise, program.ObjectiveConstant,
            costs, lowers, uppers, leftSides, [.. program.RightSides],
            [.. program.RowStarts], [.. program.Columns], [.. program.Coefficients], integers));
    }

    private static ModelStatus Run(nint highs, CancellationToken cancellation)
    {
        var cancelled = 0;
        var flag = (nint)(&cancelled);
        using var registration = cancellation.Register(() => Volatile.Write(ref *(int*)flag, 1));
        Check(Highs_setCallback(highs, &PassOnCancellation, flag));
        foreach (var callback in Enum.GetValues<InterruptCallback>())
        {
            Check(Highs_startCallback(highs, callback));
        }

        Check(Highs_run(highs));
        return Highs_getModelStatus(highs);
    }

    /// <param name="interrupt">The first field of what a callback hands back.</param>
    [UnmanagedCallersOnly]
    private static void PassOnCancellation(int kind, nint message, nint progress, int* interrupt, nint flag)
    {
        if (interrupt is not null)
        {
            *interrupt = Volatile.Read(ref *(int*)flag);
        }
    }

    private static ProgramSolution? Read(nint highs, ChordProgram program, ModelStatus status)
    {
        if (status is ModelStatus.Infeasible or ModelStatus.UnboundedOrInfeasible or ModelStatus.Unbounded)
        {
            throw new InvalidOperationException($"The HIGHS back end ended with the status {status}.");
        }

        // With no variables there is nothing to solve.
        var isOptimal = status is ModelStatus.Optimal or ModelStatus.Empty;
        if (!isOptimal && (Highs_getIntInfoValue(highs, "primal_solution_status", out var primal) != Ok || primal != FeasibleSolution))
        {
            return null;
        }

        var (values, duals) = (new double[program.Linear.Variables.Count], new double[program.Linear.RowCount]);
        Check(Highs_getSolution(highs, values, null, null, duals));
        if (!program.HasBinaries)
        {
            return new ProgramSolution("highs_lp", values, isOptimal ? duals : null, isOptimal);
        }

        var hasBound = Highs_getDoubleInfoValue(highs, "mip_dual_bound", out var bound) == Ok && double.IsFinite(bound);
        return new ProgramSolution("highs", values, null, isOptimal) { Bound = hasBound ? bound : null };
    }

    private static void Check(int status)
    {
        if (status == Error)
        {
            throw new InvalidOperationException("The HIGHS back end reported an error.");
        }
    }
}
