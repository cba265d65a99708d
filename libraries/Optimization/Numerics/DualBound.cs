using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TrafficPlatform.Optimization;

/// <summary>
/// The Lagrangian bound: no solution of a program costs less. All variables are boxed, so any duals give one, as long as
/// those of inequalities are not positive.
/// </summary>
internal sealed class DualBound(QuadraticProgram program, Balances balances)
{
    private const double LeastCurvature = 1e-200;

    /// <summary>The transposed matrix times the duals.</summary>
    private readonly double[] prices = new double[program.Variables.Count];

    /// <summary>Replaces the duals of the conservation rows by those that fit the other duals and a point.</summary>
    public void Repair(double[] values, double[] duals)
    {
        SetPrices(duals);
        balances.Price(values, duals, prices);
    }

    /// <summary>Repairs the duals, which nearly always raises their bound, and returns the better of the two bounds.</summary>
    public double RepairAndBound(double[] values, double[] duals)
    {
        SetPrices(duals);
        var before = Bound(duals);
        balances.Price(values, duals, prices);
        return Math.Max(before, Bound(duals));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetPrices(double[] duals)
    {
        var matrix = program.Matrix;
        Array.Clear(prices);
        for (var row = 0; row < duals.Length; row++)
        {
            matrix.AddRow(row, duals[row], prices);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Bound(double[] duals)
    {
        var bound = program.ObjectiveConstant;
        var rightSides = CollectionsMarshal.AsSpan(program.RightSides);
        var variables = CollectionsMarshal.AsSpan(program.Variables);
        for (var row = 0; row < duals.Length; row++)
        {
            bound += rightSides[row] * duals[row];
        }

        for (var column = 0; column < variables.Length; column++)
        {
            ref readonly var variable = ref variables[column];
            var slope = variable.Cost - prices[column];

            // Without a square the quotient is huge, and picks the bound that the slope favours.
            var free = variable.Centre - (slope / double.MaxNative(2 * variable.Weight, LeastCurvature));
            var value = double.MinNative(double.MaxNative(free, variable.Lower), variable.Upper);
            bound += variable.CostAt(value) - (prices[column] * value);
        }

        return bound;
    }
}
