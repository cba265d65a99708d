using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>Compressed rows: row i has the entries from Starts[i] up to Starts[i + 1].</summary>
internal sealed record SparseMatrix(int[] Starts, int[] Indices, double[] Values, int ColumnCount)
{
    public int RowCount => Starts.Length - 1;

    public static SparseMatrix Of(QuadraticProgram program) =>
        new([.. program.RowStarts], [.. program.Columns], [.. program.Coefficients], program.Variables.Count);

    /// <summary>Each row of the result is sorted by index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix Transpose()
    {
        var starts = new int[ColumnCount + 1];
        foreach (var column in Indices)
        {
            starts[column + 1]++;
        }

        for (var column = 0; column < ColumnCount; column++)
        {
            starts[column + 1] += starts[column];
        }

        var next = starts[..^1];
        var (indices, values) = (new int[Indices.Length], new double[Indices.Length]);
        for (var row = 0; row < RowCount; row++)
        {
            for (var entry = Starts[row]; entry < Starts[row + 1]; entry++)
            {
                var place = next[Indices[entry]]++;
                (indices[place], values[place]) = (row, Values[entry]);
            }
        }

        return new SparseMatrix(starts, indices, values, RowCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix WithRowOrder(int[] order)
    {
        var (starts, indices, values) = (new int[Starts.Length], new int[Indices.Length], new double[Indices.Length]);
        for (var row = 0; row < order.Length; row++)
        {
            var (from, length) = (Starts[order[row]], Starts[order[row] + 1] - Starts[order[row]]);
            Array.Copy(Indices, from, indices, starts[row], length);
            Array.Copy(Values, from, values, starts[row], length);
            starts[row + 1] = starts[row] + length;
        }

        return new SparseMatrix(starts, indices, values, ColumnCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Multiply(double[] vector, double[] result)
    {
        fixed (int* starts = Starts, indices = Indices)
        fixed (double* values = Values, x = vector, y = result)
        {
            for (int row = 0, rows = RowCount, entry = 0; row < rows; row++)
            {
                var sum = 0.0;
                for (var end = starts[row + 1]; entry < end; entry++)
                {
                    sum += values[entry] * x[indices[entry]];
                }

                y[row] = sum;
            }
        }
    }
}
