using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>
/// The primal-dual hybrid gradient method with diagonal steps, reflection, Halpern's anchor and restarts. An iteration is
/// two passes over the matrix, so it scales to programs that are too large to factor. It stops on a proven gap: the caller
/// turns iterates into feasible points, and every dual iterate gives a Lagrangian bound because all variables are boxed.
/// </summary>
internal sealed class FirstOrder
{
    public const string Name = "first-order";

    private const int Batch = 32;

    /// <summary>A variable at zero is scaled as if it were this large, so that it can still move.</summary>
    private const double LeastSize = 0.3;

    private readonly QuadraticProgram program;
    private readonly SparseMatrix matrix;
    private readonly SparseMatrix transposed;
    private readonly RepeatedProduct rows;
    private readonly RepeatedProduct columns;
    private readonly (int Variable, int Row)[] repairs;
    private readonly FirstOrderSide primal;
    private readonly FirstOrderSide dual;
    private readonly double[] prices;

    /// <summary>How much larger duals are than variables. It is learnt at each restart.</summary>
    private double primalWeight = 40;

    /// <param name="repairs">
    /// Variables that are usually far below their upper bound, each with an equation in which its coefficient is 1. Lowering
    /// that row's dual until the variable no longer pays costs the bound much less than leaving it; this is done in order.
    /// </param>
    public FirstOrder(QuadraticProgram program, double[] start, (int Variable, int Row)[] repairs)
    {
        (this.program, this.repairs) = (program, repairs);
        matrix = SparseMatrix.Of(program);
        transposed = matrix.Transpose();
        (rows, columns) = (new RepeatedProduct(matrix), new RepeatedProduct(transposed));
        (primal, dual, prices) = (new FirstOrderSide(start.Length), new FirstOrderSide(program.RowCount), new double[start.Length]);
        for (var j = 0; j < start.Length; j++)
        {
            var variable = program.Variables[j];
            primal.Describe(j, variable.Lower, variable.Upper, (2 * variable.Weight * variable.Centre) - variable.Cost, 2 * variable.Weight, start[j]);
        }

        for (var i = 0; i < program.RowCount; i++)
        {
            dual.Describe(i, double.NegativeInfinity, program.IsEquation[i] ? double.PositiveInfinity : 0, program.RightSides[i], 0, 0);
        }

        Rescale();
    }

    /// <param name="feasibleObjective">The objective of a feasible point near the given one.</param>
    public ProgramSolution Solve(Func<double[], double> feasibleObjective, double relativeGap, Deadline deadline)
    {
        var best = new ProgramSolution(Name, primal.Values(), null, false);
        var (upper, lower) = (double.PositiveInfinity, double.NegativeInfinity);
        var (anchorError, lastError, sinceRestart, nextCheck) = (double.PositiveInfinity, double.PositiveInfinity, 0, 4 * Batch);
        for (var iterations = Batch; ; iterations += Batch)
        {
            var error = RunBatch(sinceRestart);
            sinceRestart += Batch;
            var outOfTime = deadline.HasPassed();
            if (outOfTime || iterations >= nextCheck)
            {
                var (values, duals) = (primal.Values(), dual.Values());
                if (feasibleObjective(values) is var objective && objective < upper)
                {
                    (upper, best) = (objective, best with { Values = values });
                }

                lower = Math.Max(lower, Math.Max(DualBound(duals), DualBound(Repaired(duals))));
                best = best with { Bound = lower, Iterations = iterations };
                if (best.GapAt(upper) <= relativeGap || outOfTime)
                {
                    return best with { Duals = duals, Converged = best.GapAt(upper) <= relativeGap, PrimalResidual = Violation(best.Values) };
                }

                // A check costs as much as some fifty iterations, so they are rare while the gap is wide.
                nextCheck = iterations + Math.Max(2 * Batch, iterations / (best.GapAt(upper) > 5 * relativeGap ? 2 : 8));
            }

            // The usual rules: restart on good progress, on progress that has stalled, or when the anchor is old.
            if (error <= 0.2 * anchorError || (error <= 0.8 * anchorError && error > lastError) || sinceRestart >= 0.36 * iterations)
            {
                Rescale();
                var (primalMove, dualMove) = (primal.Restart(), dual.Restart());
                primalWeight = primalMove > 1e-9 && dualMove > 1e-9 ? Math.Sqrt(primalWeight * dualMove / primalMove) : primalWeight;
                (anchorError, sinceRestart) = (error, 0);
            }

            lastError = error;
        }
    }

    /// <summary>
    /// Steps of one over each row's and column's sum keep the method stable (Pock and Chambolle). Variables are first scaled
    /// by their size, since a link's HDVs outnumber each destination's CAVs a hundredfold.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rescale()
    {
        var sizes = primal.Values();
        for (var j = 0; j < sizes.Length; j++)
        {
            sizes[j] = Math.Sqrt(Math.Abs(sizes[j]) + LeastSize);
            var sum = 0.0;
            for (var entry = transposed.Starts[j]; entry < transposed.Starts[j + 1]; entry++)
            {
                sum += Math.Abs(transposed.Values[entry]);
            }

            primal.SetNorm(j, sum / sizes[j]);
        }

        for (var i = 0; i < matrix.RowCount; i++)
        {
            var sum = 0.0;
            for (var entry = matrix.Starts[i]; entry < matrix.Starts[i + 1]; entry++)
            {
                sum += Math.Abs(matrix.Values[entry]) * sizes[matrix.Indices[entry]];
            }

            dual.SetNorm(i, sum);
        }
    }

    /// <returns>The length of the last step, which is zero only at the optimum.</returns>
    private double RunBatch(int sinceRestart)
    {
        var (primalStep, dualStep) = (0.0, 0.0);
        for (var step = 1; step <= Batch; step++)
        {
            var anchorShare = 1f / (sinceRestart + step + 1);
            columns.Multiply(dual.Current, primal.Product);
            primalStep = primal.Step(1, (float)(0.998 / primalWeight), anchorShare, records: step == Batch);
            rows.Multiply(primal.Product, dual.Product);
            dualStep = dual.Step(-1, (float)(0.998 * primalWeight), anchorShare, records: step == Batch);
        }

        return Math.Sqrt((primalWeight * primalStep) + (dualStep / primalWeight));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Repaired(double[] duals)
    {
        duals = [.. duals];
        foreach (var (variable, row) in repairs)
        {
            var slope = program.Variables[variable].Cost;
            for (var entry = transposed.Starts[variable]; entry < transposed.Starts[variable + 1]; entry++)
            {
                slope -= transposed.Values[entry] * duals[transposed.Indices[entry]];
            }

            duals[row] += Math.Min(0, slope);
        }

        return duals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DualBound(double[] duals)
    {
        transposed.Multiply(duals, prices);
        var bound = program.ObjectiveConstant;
        for (var i = 0; i < duals.Length; i++)
        {
            bound += program.RightSides[i] * duals[i];
        }

        for (var j = 0; j < prices.Length; j++)
        {
            var variable = program.Variables[j];
            var slope = variable.Cost - prices[j];
            var value = variable.Weight > 0
                ? Math.Clamp(variable.Centre - (slope / (2 * variable.Weight)), variable.Lower, variable.Upper)
                : slope >= 0 ? variable.Lower : variable.Upper;
            bound += variable.CostAt(value) - (prices[j] * value);
        }

        return bound;
    }

    private double Violation(double[] values)
    {
        var sums = new double[program.RowCount];
        matrix.Multiply(values, sums);
        return sums.Select((sum, i) => program.IsEquation[i] ? Math.Abs(sum - program.RightSides[i]) : sum - program.RightSides[i]).Append(0).Max();
    }
}
