using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>The rows of a <see cref="QuadraticProgram"/> in place: row i has the entries from Starts[i] up to Starts[i + 1].</summary>
internal readonly ref struct MatrixView(ReadOnlySpan<int> starts, ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients)
{
    public ReadOnlySpan<int> Starts { get; } = starts;

    public ReadOnlySpan<int> Columns { get; } = columns;

    public ReadOnlySpan<double> Coefficients { get; } = coefficients;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RowTimes(int row, double[] values)
    {
        var sum = 0.0;
        for (int entry = Starts[row], end = Starts[row + 1]; entry < end; entry++)
        {
            sum += Coefficients[entry] * values[Columns[entry]];
        }

        return sum;
    }

    /// <summary>Adds a multiple of a row to a vector that has a sum for each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(int row, double factor, double[] sums)
    {
        for (int entry = Starts[row], end = Starts[row + 1]; entry < end; entry++)
        {
            sums[Columns[entry]] += factor * Coefficients[entry];
        }
    }
}
