using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TrafficPlatform.Optimization;

/// <summary>
/// A program's conservation rows, whose positive entries share out what the right side and the negative entries bring.
/// An iteration moves news one row along, whereas one sweep over these rows in order carries it across the whole network.
/// </summary>
/// <param name="order">The rows, upstream first. Those that feed each other in circles are listed several times.</param>
internal sealed class Balances(QuadraticProgram program, int[] order)
{
    /// <summary>Less than this is too little to say in what proportions a row shares out.</summary>
    private const double Trace = 1e-20;

    /// <summary>Makes each row hold by scaling what it shares out, upstream first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Carry(double[] values)
    {
        var matrix = program.Matrix;
        var rightSides = CollectionsMarshal.AsSpan(program.RightSides);
        foreach (var row in order)
        {
            var (first, end) = (matrix.Starts[row], matrix.Starts[row + 1]);
            var (brought, shared) = (rightSides[row], 0.0);
            for (var entry = first; entry < end; entry++)
            {
                var term = matrix.Coefficients[entry] * values[matrix.Columns[entry]];
                brought -= double.MinNative(0, term);
                shared += double.MaxNative(0, term);
            }

            if (shared > Trace)
            {
                var scale = brought / shared;
                for (var entry = first; entry < end; entry++)
                {
                    if (matrix.Coefficients[entry] > 0)
                    {
                        values[matrix.Columns[entry]] *= scale;
                    }
                }
            }
            else if (brought > Trace)
            {
                var outlet = CheapestOutlet(row);
                values[matrix.Columns[outlet]] = brought / matrix.Coefficients[outlet];
            }
        }
    }

    /// <summary>Sets each row's dual to the marginal cost of its cheapest outlet at a point, downstream first.</summary>
    /// <param name="prices">The transposed matrix times the duals, which this keeps up to date.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Price(double[] values, double[] duals, double[] prices)
    {
        var matrix = program.Matrix;
        var variables = CollectionsMarshal.AsSpan(program.Variables);
        for (var position = order.Length - 1; position >= 0; position--)
        {
            var (row, change) = (order[position], double.MaxValue);
            for (int entry = matrix.Starts[row], end = matrix.Starts[row + 1]; entry < end; entry++)
            {
                var (column, coefficient) = (matrix.Columns[entry], matrix.Coefficients[entry]);
                if (coefficient > 0)
                {
                    var reducedCost = variables[column].SlopeAt(values[column]) - prices[column];
                    change = double.MinNative(change, reducedCost / coefficient);
                }
            }

            duals[row] += change;
            matrix.AddRow(row, change, prices);
        }
    }

    /// <summary>The entry to use in a row that has shared out nothing. One without a square, as a flow is, comes first.</summary>
    private int CheapestOutlet(int row)
    {
        var (best, least) = (-1, (Weight: double.MaxValue, Cost: 0.0));
        for (var entry = program.RowStarts[row]; entry < program.RowStarts[row + 1]; entry++)
        {
            var variable = program.Variables[program.Columns[entry]];
            if (program.Coefficients[entry] > 0 && (variable.Weight, variable.Cost).CompareTo(least) < 0)
            {
                (best, least) = (entry, (variable.Weight, variable.Cost));
            }
        }

        return best;
    }
}
