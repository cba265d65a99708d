using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>
/// Mehrotra's predictor-corrector method for min q x^2 / 2 + c x with A x = b and 0 &lt;= x &lt;= u. Variables are shifted
/// to their lower bounds and inequalities get slacks. The duals are y for the rows, z for x &gt;= 0 and w for t = u - x &gt;= 0.
/// </summary>
internal sealed class InteriorPoint
{
    public const string Name = "interior-point";

    private const int MaxIterations = 120;
    private const double Tolerance = 1e-6;

    private readonly QuadraticProgram program;
    private readonly int[] rowOrder;
    private readonly SparseMatrix rows;
    private readonly SparseMatrix columns;
    private readonly NormalEquations normal;
    private readonly int[] boxed;
    private readonly double[] q, c, b, x, y, z, t, w;
    private readonly double[] dx, dy, dz, dw, theta, primalResidual, dualResidual, lowerTarget, upperTarget, reduced, inverseX;
    private readonly double constant;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private InteriorPoint(QuadraticProgram program, SparseMatrix matrix, EliminationOrder order)
    {
        this.program = program;
        rowOrder = order.Rows;
        rows = matrix.WithRowOrder(rowOrder);
        columns = rows.Transpose();
        normal = new NormalEquations(rows, columns, order);
        var (n, m) = (rows.ColumnCount, rows.RowCount);
        (q, c, x, z, dx, dz) = (new double[n], new double[n], new double[n], new double[n], new double[n], new double[n]);
        (theta, dualResidual, lowerTarget, reduced, inverseX) = (new double[n], new double[n], new double[n], new double[n], new double[n]);
        (b, y, dy, primalResidual) = (new double[m], new double[m], new double[m], new double[m]);

        List<int> bounded = [];
        constant = program.ObjectiveConstant;
        for (var j = 0; j < program.Variables.Count; j++)
        {
            var variable = program.Variables[j];
            (q[j], x[j]) = (2 * variable.Weight, variable.Lower);
            c[j] = variable.Cost + (q[j] * (variable.Lower - variable.Centre));
            constant += variable.CostAt(variable.Lower);
            if (!variable.UpperIsImplied)
            {
                bounded.Add(j);
            }
        }

        rows.Multiply(x, b);
        for (var i = 0; i < m; i++)
        {
            b[i] = program.RightSides[rowOrder[i]] - b[i];
        }

        boxed = [.. bounded];
        (t, w, dw, upperTarget) = (new double[boxed.Length], new double[boxed.Length], new double[boxed.Length], new double[boxed.Length]);
    }

    /// <returns>Null if a factorisation would need more than <paramref name="maxOperations"/> multiplications.</returns>
    public static InteriorPoint? Prepare(QuadraticProgram program, double maxOperations)
    {
        var matrix = WithSlacks(program);
        return EliminationOrder.Find(matrix, maxOperations) is { } order ? new InteriorPoint(program, matrix, order) : null;
    }

    /// <returns>Null if it does not converge. When the time runs out, the iterate that it has reached.</returns>
    public ProgramSolution? Solve(Deadline deadline)
    {
        Start();
        var (rowScale, costScale) = (1 + Largest(b), 1 + Largest(c));
        for (var iteration = 0; iteration <= MaxIterations; iteration++)
        {
            var (objective, gap) = Measure();
            var (primal, dual) = (Largest(primalResidual), Largest(dualResidual));
            if (!double.IsFinite(objective + gap))
            {
                break;
            }

            var converged = gap <= Tolerance * (1 + Math.Abs(objective)) && primal <= Tolerance * rowScale && dual <= Tolerance * costScale;
            if (converged || deadline.HasPassed())
            {
                return Solution(converged) with { Bound = converged ? objective - gap : null, Iterations = iteration, PrimalResidual = primal, DualResidual = dual };
            }

            Iterate(gap);
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SparseMatrix WithSlacks(QuadraticProgram program)
    {
        var entries = program.Columns.Count + program.IsEquation.Count(isEquation => !isEquation);
        var (starts, indices, values) = (new int[program.RowCount + 1], new int[entries], new double[entries]);
        var variables = program.Variables.Count;
        for (var row = 0; row < program.RowCount; row++)
        {
            var (from, length) = (program.RowStarts[row], program.RowStarts[row + 1] - program.RowStarts[row]);
            program.Columns.CopyTo(from, indices, starts[row], length);
            program.Coefficients.CopyTo(from, values, starts[row], length);
            starts[row + 1] = starts[row] + length;
            if (!program.IsEquation[row])
            {
                (indices[starts[row + 1]], values[starts[row + 1]]) = (variables++, 1);
                starts[row + 1]++;
            }
        }

        return new SparseMatrix(starts, indices, values, variables);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Largest(double[] values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = double.MaxNative(largest, Math.Abs(value));
        }

        return largest;
    }

    /// <summary>A well-centred point at the scale of the data, with boxed variables in the middle of their range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start()
    {
        var size = Math.Max(10, 0.1 * Largest(b));
        var product = size * Math.Max(10, 0.2 * Largest(c));
        Array.Fill(x, size);
        for (var k = 0; k < boxed.Length; k++)
        {
            var variable = program.Variables[boxed[k]];
            x[boxed[k]] = t[k] = Math.Max(1e-9, (variable.Upper - variable.Lower) / 2);
            w[k] = product / t[k];
        }

        for (var j = 0; j < x.Length; j++)
        {
            z[j] = product / x[j];
        }
    }

    /// <summary>Updates both residuals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Objective, double Gap) Measure()
    {
        rows.Multiply(x, primalResidual);
        columns.Multiply(y, dualResidual);
        var (objective, gap) = (constant, 0.0);
        for (var i = 0; i < b.Length; i++)
        {
            primalResidual[i] = b[i] - primalResidual[i];
        }

        for (var j = 0; j < x.Length; j++)
        {
            dualResidual[j] = (q[j] * x[j]) + c[j] - dualResidual[j] - z[j];
            objective += x[j] * (c[j] + (0.5 * q[j] * x[j]));
            gap += x[j] * z[j];
        }

        for (var k = 0; k < boxed.Length; k++)
        {
            dualResidual[boxed[k]] += w[k];
            gap += t[k] * w[k];
        }

        return (objective, gap);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Iterate(double gap)
    {
        for (var j = 0; j < x.Length; j++)
        {
            inverseX[j] = 1 / x[j];
            theta[j] = q[j] + (z[j] * inverseX[j]) + 1e-10;
            lowerTarget[j] = -z[j];
        }

        for (var k = 0; k < boxed.Length; k++)
        {
            theta[boxed[k]] += w[k] / t[k];
            upperTarget[k] = -w[k];
        }

        for (var j = 0; j < x.Length; j++)
        {
            theta[j] = 1 / theta[j];
        }

        normal.Factor(theta);
        var (primalStep, dualStep) = FindDirection();
        var ratio = GapAfter(Math.Min(1, primalStep), Math.Min(1, dualStep)) / gap;
        var centre = Math.Min(1, ratio * ratio * ratio) * gap / (x.Length + boxed.Length);
        for (var j = 0; j < x.Length; j++)
        {
            lowerTarget[j] += (centre - (dx[j] * dz[j])) * inverseX[j];
        }

        for (var k = 0; k < boxed.Length; k++)
        {
            upperTarget[k] += (centre + (dx[boxed[k]] * dw[k])) / t[k];
        }

        (primalStep, dualStep) = FindDirection();
        Move(Math.Min(1, 0.995 * Math.Min(primalStep, dualStep)));
    }

    /// <summary>The Newton direction toward the targets, and the longest steps that keep every bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Primal, double Dual) FindDirection()
    {
        for (var j = 0; j < x.Length; j++)
        {
            reduced[j] = theta[j] * (dualResidual[j] - lowerTarget[j]);
        }

        for (var k = 0; k < boxed.Length; k++)
        {
            reduced[boxed[k]] += theta[boxed[k]] * upperTarget[k];
        }

        rows.Multiply(reduced, dy);
        for (var i = 0; i < dy.Length; i++)
        {
            dy[i] += primalResidual[i];
        }

        normal.Solve(dy);
        columns.Multiply(dy, dx);
        var (primal, dual) = (1e-9, 1e-9);
        for (var j = 0; j < x.Length; j++)
        {
            dx[j] = (theta[j] * dx[j]) - reduced[j];
            var relative = dx[j] * inverseX[j];
            dz[j] = lowerTarget[j] - (z[j] * relative);
            (primal, dual) = (double.MaxNative(primal, -relative), double.MaxNative(dual, -dz[j] / z[j]));
        }

        for (var k = 0; k < boxed.Length; k++)
        {
            var relative = dx[boxed[k]] / t[k];
            dw[k] = upperTarget[k] + (w[k] * relative);
            (primal, dual) = (double.MaxNative(primal, relative), double.MaxNative(dual, -dw[k] / w[k]));
        }

        return (1 / primal, 1 / dual);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double GapAfter(double primalStep, double dualStep)
    {
        var gap = 0.0;
        for (var j = 0; j < x.Length; j++)
        {
            gap += (x[j] + (primalStep * dx[j])) * (z[j] + (dualStep * dz[j]));
        }

        for (var k = 0; k < boxed.Length; k++)
        {
            gap += (t[k] - (primalStep * dx[boxed[k]])) * (w[k] + (dualStep * dw[k]));
        }

        return gap;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(double step)
    {
        for (var j = 0; j < x.Length; j++)
        {
            x[j] += step * dx[j];
            z[j] += step * dz[j];
        }

        for (var i = 0; i < y.Length; i++)
        {
            y[i] += step * dy[i];
        }

        for (var k = 0; k < boxed.Length; k++)
        {
            t[k] -= step * dx[boxed[k]];
            w[k] += step * dw[k];
        }
    }

    private ProgramSolution Solution(bool converged)
    {
        var (values, duals) = (new double[program.Variables.Count], new double[y.Length]);
        for (var j = 0; j < values.Length; j++)
        {
            values[j] = program.Variables[j].Lower + x[j];
        }

        for (var i = 0; i < y.Length; i++)
        {
            duals[rowOrder[i]] = y[i];
        }

        return new ProgramSolution(Name, values, duals, converged);
    }
}
