using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>
/// Solves A diag(theta) A' y = r by a left-looking supernodal Cholesky factorisation. The pattern is analysed once;
/// factoring and solving allocate nothing. A supernode is stored as a dense block, column after column.
/// </summary>
internal sealed unsafe class NormalEquations
{
    private readonly SparseMatrix rows;
    private readonly SparseMatrix columns;
    private readonly EliminationOrder order;
    private readonly int[] blockStarts;
    private readonly int[] updateStarts;
    private readonly Update[] updates;
    private readonly double[] factor;
    private readonly double[] inversePivots;
    private readonly double[] scattered;
    private readonly double[] packed;

    /// <param name="rows">A, with its rows in the elimination order.</param>
    /// <param name="columns">Its transpose.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NormalEquations(SparseMatrix rows, SparseMatrix columns, EliminationOrder order)
    {
        (this.rows, this.columns, this.order) = (rows, columns, order);
        var (count, nodes) = (rows.RowCount, order.FirstColumns.Length - 1);
        blockStarts = new int[nodes + 1];
        updateStarts = new int[count + 1];
        for (var node = 0; node < nodes; node++)
        {
            var (width, height) = Shape(node);
            blockStarts[node + 1] = blockStarts[node] + (width * height);
            for (var offset = width; offset < height; offset++)
            {
                updateStarts[order.Patterns[order.PatternStarts[node] + offset] + 1]++;
            }
        }

        for (var column = 0; column < count; column++)
        {
            updateStarts[column + 1] += updateStarts[column];
        }

        updates = new Update[updateStarts[count]];
        var next = updateStarts[..^1];
        for (var node = 0; node < nodes; node++)
        {
            var (width, height) = Shape(node);
            for (var offset = width; offset < height; offset++)
            {
                var pattern = order.PatternStarts[node] + offset;
                updates[next[order.Patterns[pattern]]++] = new Update(blockStarts[node] + offset, pattern, height - offset, width, height);
            }
        }

        factor = new double[blockStarts[nodes]];
        (inversePivots, scattered, packed) = (new double[count], new double[count], new double[count]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(double[] theta)
    {
        fixed (double* values = factor, work = scattered, sums = packed, scale = theta)
        fixed (int* patterns = order.Patterns)
        {
            for (var node = 0; node < blockStarts.Length - 1; node++)
            {
                var (width, height) = Shape(node);
                var block = values + blockStarts[node];
                for (var offset = 0; offset < width; offset++)
                {
                    var column = order.FirstColumns[node] + offset;
                    ScatterProduct(column, scale, work);
                    var diagonal = work[column];
                    SubtractEarlierNodes(column, values, patterns, work, sums);

                    var pattern = patterns + order.PatternStarts[node] + offset;
                    var target = block + (offset * height) + offset;
                    var length = height - offset;
                    Combine(block + offset, offset, height, length, sums);

                    // A pivot lost to rounding marks a row that depends on earlier ones: its unknown stays at zero.
                    var pivot = work[column] - sums[0];
                    var inverse = inversePivots[column] = pivot > 1e-15 * diagonal ? 1 / Math.Sqrt(pivot) : 0;
                    for (var entry = 0; entry < length; entry++)
                    {
                        target[entry] = (work[pattern[entry]] - sums[entry]) * inverse;
                        work[pattern[entry]] = 0;
                    }
                }
            }
        }
    }

    /// <summary>Replaces the right side by the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] rightSide)
    {
        fixed (double* values = factor, y = rightSide, inverse = inversePivots)
        fixed (int* patterns = order.Patterns)
        {
            for (var node = 0; node < blockStarts.Length - 1; node++)
            {
                var (width, height) = Shape(node);
                var pattern = patterns + order.PatternStarts[node];
                for (var offset = 0; offset < width; offset++)
                {
                    var column = values + blockStarts[node] + (offset * height);
                    var value = y[pattern[offset]] *= inverse[pattern[offset]];
                    for (var entry = offset + 1; entry < height; entry++)
                    {
                        y[pattern[entry]] -= value * column[entry];
                    }
                }
            }

            for (var node = blockStarts.Length - 2; node >= 0; node--)
            {
                var (width, height) = Shape(node);
                var pattern = patterns + order.PatternStarts[node];
                for (var offset = width - 1; offset >= 0; offset--)
                {
                    var column = values + blockStarts[node] + (offset * height);
                    var value = y[pattern[offset]];
                    for (var entry = height - 1; entry > offset; entry--)
                    {
                        value -= column[entry] * y[pattern[entry]];
                    }

                    y[pattern[offset]] = value * inverse[pattern[offset]];
                }
            }
        }
    }

    /// <summary>Sums the columns of a block, each multiplied by its own first entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(double* block, int width, int stride, int length, double* sums)
    {
        var lanes = Vector<double>.Count;
        var entry = 0;
        for (; entry + (4 * lanes) <= length; entry += 4 * lanes)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            for (double* column = block, end = block + (width * stride); column < end; column += stride)
            {
                var head = new Vector<double>(*column);
                a += head * Vector.Load(column + entry);
                b += head * Vector.Load(column + entry + lanes);
                c += head * Vector.Load(column + entry + (2 * lanes));
                d += head * Vector.Load(column + entry + (3 * lanes));
            }

            a.Store(sums + entry);
            b.Store(sums + entry + lanes);
            c.Store(sums + entry + (2 * lanes));
            d.Store(sums + entry + (3 * lanes));
        }

        // The last vector overlaps the one before it rather than leave a scalar tail.
        for (; entry < length && length >= lanes; entry += lanes)
        {
            var start = Math.Min(entry, length - lanes);
            Vector<double> sum = default;
            for (double* column = block, end = block + (width * stride); column < end; column += stride)
            {
                sum += new Vector<double>(*column) * Vector.Load(column + start);
            }

            sum.Store(sums + start);
        }

        for (; entry < length; entry++)
        {
            var sum = 0.0;
            for (double* column = block, end = block + (width * stride); column < end; column += stride)
            {
                sum += *column * column[entry];
            }

            sums[entry] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Width, int Height) Shape(int node) =>
        (order.FirstColumns[node + 1] - order.FirstColumns[node], order.PatternStarts[node + 1] - order.PatternStarts[node]);

    /// <summary>Adds one column of A diag(theta) A', from its diagonal down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScatterProduct(int row, double* theta, double* work)
    {
        var (starts, indices, values) = (columns.Starts, columns.Indices, columns.Values);
        for (int entry = rows.Starts[row], end = rows.Starts[row + 1]; entry < end; entry++)
        {
            var variable = rows.Indices[entry];
            var scale = theta[variable] * rows.Values[entry];
            var other = starts[variable + 1];
            do
            {
                other--;
                work[indices[other]] += scale * values[other];
            }
            while (indices[other] != row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractEarlierNodes(int column, double* values, int* patterns, double* work, double* sums)
    {
        foreach (ref readonly var update in updates.AsSpan(updateStarts[column]..updateStarts[column + 1]))
        {
            var source = values + update.Value;
            var pattern = patterns + update.Pattern;
            var (length, head) = (update.Length, *source);
            if (update.Width > 1)
            {
                Combine(source, update.Width, update.Stride, length, sums);
                source = sums;
                head = 1;
            }

            for (var entry = 0; entry < length; entry++)
            {
                work[pattern[entry]] -= head * source[entry];
            }
        }
    }

    /// <summary>The rows of an earlier supernode that change a column: where they start in the factor and in the patterns.</summary>
    private readonly record struct Update(int Value, int Pattern, int Length, int Width, int Stride);
}
