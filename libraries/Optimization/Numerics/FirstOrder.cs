using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>
/// The primal-dual hybrid gradient method with diagonal steps, reflection, Halpern's anchor and restarts. An iteration is
/// two passes over the matrix, so it scales to programs that are too large to factor. It stops on a proven gap: the caller
/// turns iterates into feasible points, and every dual iterate gives a Lagrangian bound because all variables are boxed.
/// </summary>
internal sealed unsafe class FirstOrder
{
    public const string Name = "first-order";

    private const int Batch = 32;

    private readonly QuadraticProgram program;
    private readonly SparseMatrix rows;
    private readonly SparseMatrix columns;
    private readonly Side primal;
    private readonly Side dual;
    private double primalWeight = Knob.Get("PW", 10);

    public FirstOrder(QuadraticProgram program)
    {
        this.program = program;
        rows = SparseMatrix.Of(program);
        columns = rows.Transpose();
        (primal, dual) = (new Side(columns), new Side(rows));
        for (var j = 0; j < program.Variables.Count; j++)
        {
            var variable = program.Variables[j];
            primal.Describe(j, variable.Lower, variable.Upper, (2 * variable.Weight * variable.Centre) - variable.Cost, 2 * variable.Weight, variable.Centre);
        }

        for (var i = 0; i < program.RowCount; i++)
        {
            dual.Describe(i, double.NegativeInfinity, program.IsEquation[i] ? double.PositiveInfinity : 0, program.RightSides[i], 0, 0);
        }
    }

    /// <param name="feasibleObjective">The objective of a feasible point near the given one.</param>
    public ProgramSolution Solve(Func<double[], double> feasibleObjective, double relativeGap, Deadline deadline)
    {
        var best = new ProgramSolution(Name, [], null, false);
        var (upper, lower) = (double.PositiveInfinity, double.NegativeInfinity);
        var (anchorError, lastError, sinceRestart, nextCheck) = (double.PositiveInfinity, double.PositiveInfinity, 0, 4 * Batch);
        for (var iterations = Batch; ; iterations += Batch)
        {
            var error = RunBatch(sinceRestart);
            sinceRestart += Batch;
            var outOfTime = deadline.HasPassed();
            if (outOfTime || iterations >= nextCheck)
            {
                var values = primal.Latest[..program.Variables.Count];
                if (feasibleObjective(values) is var objective && objective < upper)
                {
                    (upper, best) = (objective, best with { Values = values });
                }

                lower = Math.Max(lower, DualBound());
                if (Knob.Get("LOG", 0) > 0) Console.WriteLine($"{iterations} up {objective:F0} raw {program.Objective(values):F0} low {DualBound():F0} w {primalWeight:F2}");
                best = best with { Bound = lower, Iterations = iterations };
                if (best.GapAt(upper) <= relativeGap || outOfTime)
                {
                    return best with { Duals = dual.Latest[..program.RowCount], Converged = best.GapAt(upper) <= relativeGap, PrimalResidual = Violation(best.Values) };
                }

                nextCheck = iterations + Math.Max(2 * Batch, iterations / 8);
            }

            // The usual rules: restart on good progress, on progress that has stalled, or when the anchor is old.
            if (error <= 0.2 * anchorError || (error <= 0.8 * anchorError && error > lastError) || sinceRestart >= 0.36 * iterations)
            {
                var (primalMove, dualMove) = (primal.Restart(), dual.Restart());
                primalWeight = primalMove > 1e-9 && dualMove > 1e-9 ? Math.Sqrt(primalWeight * dualMove / primalMove) : primalWeight;
                (anchorError, sinceRestart) = (error, 0);
            }

            lastError = error;
        }
    }

    /// <returns>The length of the last step, which is zero only at the optimum.</returns>
    private double RunBatch(int sinceRestart)
    {
        var (primalStep, dualStep) = (0.0, 0.0);
        for (var step = sinceRestart; step < sinceRestart + Batch; step++)
        {
            var anchorShare = 1.0 / (step + 2);
            columns.Multiply(dual.Current, primal.Product);
            primalStep = primal.Step(1, 0.998 / primalWeight, anchorShare);
            rows.Multiply(primal.Product, dual.Product);
            dualStep = dual.Step(-1, 0.998 * primalWeight, anchorShare);
        }

        return Math.Sqrt((primalWeight * primalStep) + (dualStep / primalWeight));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DualBound()
    {
        columns.Multiply(dual.Latest, primal.Product);
        var bound = program.ObjectiveConstant;
        for (var i = 0; i < program.RowCount; i++)
        {
            bound += program.RightSides[i] * dual.Latest[i];
        }

        for (var j = 0; j < program.Variables.Count; j++)
        {
            var (variable, price) = (program.Variables[j], primal.Product[j]);
            var slope = variable.Cost - price;
            var value = variable.Weight > 0
                ? Math.Clamp(variable.Centre - (slope / (2 * variable.Weight)), variable.Lower, variable.Upper)
                : slope >= 0 ? variable.Lower : variable.Upper;
            bound += variable.CostAt(value) - (price * value);
        }

        return bound;
    }

    private double Violation(double[] values)
    {
        rows.Multiply(values, dual.Product);
        return program.RightSides.Select((side, i) => program.IsEquation[i] ? Math.Abs(dual.Product[i] - side) : dual.Product[i] - side).Append(0).Max();
    }

    /// <summary>The primal or the dual variables. Arrays are padded to whole vectors with variables fixed at zero.</summary>
    private sealed class Side
    {
        private readonly double[] anchor, lower, upper, pull, curvature, norms;

        /// <param name="matrix">One row for each of its variables.</param>
        public Side(SparseMatrix matrix)
        {
            double[] Padded() => new double[(matrix.RowCount + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count];
            (Current, Latest, Product, anchor, lower, upper, pull, curvature, norms) = (Padded(), Padded(), Padded(), Padded(), Padded(), Padded(), Padded(), Padded(), Padded());

            // Steps of one over each row's and column's sum keep the scaled matrix's norm within 1 (Pock and Chambolle).
            Array.Fill(norms, 1e-6);
            for (var row = 0; row < matrix.RowCount; row++)
            {
                for (var entry = matrix.Starts[row]; entry < matrix.Starts[row + 1]; entry++)
                {
                    norms[row] += Math.Abs(matrix.Values[entry]);
                }
            }
        }

        /// <summary>Where the next step starts. It may lie outside the bounds.</summary>
        public double[] Current { get; }

        /// <summary>Where the last step ended.</summary>
        public double[] Latest { get; }

        /// <summary>Before a step, the matrix times the other side; after it, this side's reflection.</summary>
        public double[] Product { get; }

        public void Describe(int index, double least, double most, double linear, double quadratic, double start)
        {
            (lower[index], upper[index], pull[index], curvature[index]) = (least, most, linear, quadratic);
            Current[index] = anchor[index] = Math.Clamp(start, least, most);
        }

        /// <returns>The step's squared length.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Step(double sign, double size, double anchorShare)
        {
            var length = Vector<double>.Zero;
            fixed (double* current = Current, latest = Latest, product = Product, start = anchor, least = lower, most = upper, linear = pull, quadratic = curvature, norm = norms)
            {
                for (var index = 0; index < norms.Length; index += Vector<double>.Count)
                {
                    var (from, weight) = (Vector.Load(current + index), Vector.Load(norm + index));
                    var free = ((weight * from) + (size * (Vector.Load(linear + index) + (sign * Vector.Load(product + index))))) / (weight + (size * Vector.Load(quadratic + index)));
                    var to = Vector.MinNative(Vector.MaxNative(free, Vector.Load(least + index)), Vector.Load(most + index));
                    var reflected = to + to - from;
                    to.Store(latest + index);
                    reflected.Store(product + index);
                    (reflected + (anchorShare * (Vector.Load(start + index) - reflected))).Store(current + index);
                    length += weight * (to - from) * (to - from);
                }
            }

            return Vector.Sum(length);
        }

        /// <returns>How far it has come since the last restart.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Restart()
        {
            var distance = 0.0;
            for (var index = 0; index < norms.Length; index++)
            {
                distance += norms[index] * (Latest[index] - anchor[index]) * (Latest[index] - anchor[index]);
                Current[index] = anchor[index] = Latest[index];
            }

            return Math.Sqrt(distance);
        }
    }
}
