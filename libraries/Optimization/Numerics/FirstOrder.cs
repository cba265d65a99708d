using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>
/// A first-order method. An iteration is two passes over the matrix, so it scales to programs that are too large to factor.
/// It stops on a proven gap: the caller turns iterates into feasible points, and every dual iterate gives a bound.
/// </summary>
/// <param name="feasibleObjective">The objective of a feasible point near the given one.</param>
internal sealed class FirstOrder(QuadraticProgram program, Balances balances, Func<double[], double> feasibleObjective)
{
    public const string Name = "first-order";

    /// <summary>With fewer entries of the matrix for each, threads would spend their time waiting for each other.</summary>
    private const int EntriesPerThread = 30_000;

    /// <summary>Beyond this the memory sets the pace.</summary>
    private const int MostThreads = 8;

    private const int FirstCheck = 2 * PrimalDualSteps.Batch;

    /// <summary>From one check to the next, the count of iterations grows by a factor between these.</summary>
    private const double LeastGrowth = 1.06, MostGrowth = 2;

    private readonly DualBound bound = new(program, balances);

    /// <summary>As many threads as the program can use. The solution is the same with any number.</summary>
    public Crew HireCrew() => Crew.OfAtMost(Math.Min(MostThreads, program.Columns.Count / EntriesPerThread));

    /// <param name="values">Where to start. In conservation rows, only the proportions count.</param>
    /// <param name="duals">Where to start. Those of conservation rows are worked out from the others.</param>
    public ProgramSolution Solve(double[] values, double[] duals, double relativeGap, Crew crew, Deadline deadline)
    {
        balances.Carry(values);
        bound.Repair(values, duals);
        var steps = new PrimalDualSteps(program, values, duals, crew);
        var (carried, best) = (new double[values.Length], new double[values.Length]);
        var (upper, lower) = (double.PositiveInfinity, double.NegativeInfinity);

        void FindUpper()
        {
            steps.Primal.CopyTo(carried);
            balances.Carry(carried);
            if (feasibleObjective(carried) is var objective && objective < upper)
            {
                (upper, best, carried) = (objective, carried, best);
            }
        }

        void FindLower()
        {
            steps.Primal.CopyTo(values);
            steps.Dual.CopyTo(duals);
            lower = Math.Max(lower, bound.RepairAndBound(values, duals));
        }

        for (var nextCheck = FirstCheck; ;)
        {
            steps.RunBatch();
            var outOfTime = deadline.HasPassed();
            if (outOfTime || steps.Iterations >= nextCheck)
            {
                crew.Run(FindUpper, FindLower);
                var solution = new ProgramSolution(Name, best, duals, false) { Bound = lower, Iterations = steps.Iterations };
                var gap = solution.GapAt(upper)!.Value;
                if (gap <= relativeGap || outOfTime)
                {
                    return solution with { Converged = gap <= relativeGap, PrimalResidual = Violation(best) };
                }

                nextCheck = NextCheck(steps.Iterations, gap / relativeGap);
            }
        }
    }

    /// <summary>
    /// A check costs as much as some thirty iterations. The gap seldom falls faster than the square of the iterations rises,
    /// so the next comes when that would close it.
    /// </summary>
    /// <param name="excess">The gap, as a multiple of the one that is wanted.</param>
    private static int NextCheck(int iterations, double excess) =>
        (int)(iterations * Math.Clamp(Math.Sqrt(excess), LeastGrowth, MostGrowth));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Violation(double[] values)
    {
        var matrix = program.Matrix;
        var largest = 0.0;
        for (var row = 0; row < program.RowCount; row++)
        {
            var excess = matrix.RowTimes(row, values) - program.RightSides[row];
            largest = Math.Max(largest, program.IsEquation[row] ? Math.Abs(excess) : excess);
        }

        return largest;
    }
}
