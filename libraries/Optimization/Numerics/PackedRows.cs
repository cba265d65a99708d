using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TrafficPlatform.Optimization;

/// <summary>
/// A matrix laid out for hundreds of products. Rows have a handful of entries, so those of equal length are taken a vector
/// at a time. The vector has eight lanes on every processor, so that sums are rounded alike on all of them.
/// </summary>
internal sealed class PackedRows
{
    public const int Lanes = 8;

    /// <summary>Rows are sorted within windows of this many, which keeps neighbours near each other in the cache.</summary>
    private const int Window = 2048;

    /// <summary>Longer rows are rare, and are sorted as if they had this length.</summary>
    private const int LongestSorted = 255;

    /// <summary>Makes room for rows of the given lengths, which <see cref="Fill"/> then fills.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PackedRows(int[] lengths)
    {
        var places = Places = SortByLength(lengths);
        var starts = Starts = new int[((lengths.Length + Lanes - 1) / Lanes) + 1];
        for (var row = 0; row < lengths.Length; row++)
        {
            ref var size = ref starts[(places[row] / Lanes) + 1];
            size = Math.Max(size, Lanes * lengths[row]);
        }

        for (var group = 1; group < starts.Length; group++)
        {
            starts[group] += starts[group - 1];
        }

        (Indices, Values) = (new int[starts[^1]], new float[starts[^1]]);
    }

    /// <summary>Each row's position in the packed order.</summary>
    public int[] Places { get; }

    /// <summary>Where each group of rows starts among the entries. One more start ends the last group.</summary>
    public int[] Starts { get; }

    /// <summary>For each group, the first entry of each of its rows, then the second, and so on. An index is a packed position.</summary>
    public int[] Indices { get; }

    public float[] Values { get; }

    public int Groups => Starts.Length - 1;

    /// <summary>A program's rows and its columns, each indexed by the other's packed order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (PackedRows Rows, PackedRows Columns) Of(QuadraticProgram program, Crew crew)
    {
        var matrix = program.Matrix;
        var (rowLengths, columnLengths) = (new int[program.RowCount], new int[program.Variables.Count]);
        for (var row = 0; row < rowLengths.Length; row++)
        {
            rowLengths[row] = matrix.Starts[row + 1] - matrix.Starts[row];
        }

        foreach (var column in matrix.Columns)
        {
            columnLengths[column]++;
        }

        var (rows, columns) = (new PackedRows(rowLengths), new PackedRows(columnLengths));
        crew.Run(() => rows.Fill(program.Matrix, columns, transposes: false), () => columns.Fill(program.Matrix, rows, transposes: true));
        return (rows, columns);
    }

    /// <summary>Eight loads are quicker than the gather instruction, as measured on AMD's processors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector256<float> Gather(float* from, int* at) =>
        Vector256.Create(from[at[0]], from[at[1]], from[at[2]], from[at[3]], from[at[4]], from[at[5]], from[at[6]], from[at[7]]);

    /// <summary>A counting sort in each window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] SortByLength(int[] lengths)
    {
        var (places, next) = (new int[lengths.Length], new int[LongestSorted + 1]);
        for (var first = 0; first < places.Length; first += Window)
        {
            var end = Math.Min(places.Length, first + Window);
            Array.Clear(next);
            for (var row = first; row < end; row++)
            {
                next[Math.Min(LongestSorted, lengths[row])]++;
            }

            for (int length = 0, place = first; length < next.Length; length++)
            {
                (next[length], place) = (place, place + next[length]);
            }

            for (var row = first; row < end; row++)
            {
                places[row] = next[Math.Min(LongestSorted, lengths[row])]++;
            }
        }

        return places;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(MatrixView matrix, PackedRows other, bool transposes)
    {
        var (indices, values, otherPlaces, next) = (Indices, Values, other.Places, new int[Places.Length]);
        for (var row = 0; row < next.Length; row++)
        {
            next[row] = Starts[Places[row] / Lanes] + (Places[row] % Lanes);
        }

        for (var row = 0; row < matrix.Starts.Length - 1; row++)
        {
            for (var entry = matrix.Starts[row]; entry < matrix.Starts[row + 1]; entry++)
            {
                var (own, crossing) = transposes ? (matrix.Columns[entry], row) : (row, matrix.Columns[entry]);
                (indices[next[own]], values[next[own]]) = (otherPlaces[crossing], (float)matrix.Coefficients[entry]);
                next[own] += Lanes;
            }
        }
    }
}
