using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>
/// A matrix laid out for thousands of products. Rows have a handful of entries, so mispredicting where each ends costs more
/// than its arithmetic: rows of equal length are therefore taken four at a time, within windows that stay in the cache.
/// </summary>
internal sealed class RepeatedProduct
{
    private const int Window = 1024;
    private const int Lanes = 4;

    private readonly int[] targets;
    private readonly int[] lengths;
    private readonly int[] indices;
    private readonly float[] values;

    public RepeatedProduct(SparseMatrix matrix)
    {
        int Length(int row) => matrix.Starts[row + 1] - matrix.Starts[row];
        var order = Enumerable.Range(0, matrix.RowCount).Chunk(Window).SelectMany(window => window.OrderBy(Length)).ToList();

        // The last group is filled up with copies of a row, which write the same sum again.
        targets = [.. order, .. Enumerable.Repeat(order.LastOrDefault(), (Lanes - (order.Count % Lanes)) % Lanes)];
        lengths = [.. targets.Chunk(Lanes).Select(group => group.Max(Length))];
        (indices, values) = (new int[Lanes * lengths.Sum()], new float[Lanes * lengths.Sum()]);
        for (int group = 0, start = 0; group < lengths.Length; start += Lanes * lengths[group++])
        {
            for (var lane = 0; lane < Lanes; lane++)
            {
                var row = targets[(group * Lanes) + lane];
                for (var entry = 0; entry < Length(row); entry++)
                {
                    indices[start + (entry * Lanes) + lane] = matrix.Indices[matrix.Starts[row] + entry];
                    values[start + (entry * Lanes) + lane] = (float)matrix.Values[matrix.Starts[row] + entry];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Multiply(float[] vector, float[] result)
    {
        fixed (int* firstTarget = targets, firstIndex = indices)
        fixed (float* firstValue = values, x = vector, y = result)
        {
            int* target = firstTarget, index = firstIndex;
            var value = firstValue;
            foreach (var length in lengths)
            {
                float a = 0, b = 0, c = 0, d = 0;
                for (var end = index + (Lanes * length); index < end; index += Lanes, value += Lanes)
                {
                    a += value[0] * x[index[0]];
                    b += value[1] * x[index[1]];
                    c += value[2] * x[index[2]];
                    d += value[3] * x[index[3]];
                }

                (y[target[0]], y[target[1]], y[target[2]], y[target[3]]) = (a, b, c, d);
                target += Lanes;
            }
        }
    }
}
