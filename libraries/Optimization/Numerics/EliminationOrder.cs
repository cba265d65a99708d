using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>A minimum-degree order for the rows of A, and the pattern that it gives the Cholesky factor of A A'.</summary>
/// <param name="Rows">The original row at each position.</param>
/// <param name="FirstColumns">Where each supernode starts: a run of columns that share one pattern. One more entry ends the last.</param>
/// <param name="PatternStarts">Where each supernode's part of <paramref name="Patterns"/> starts.</param>
/// <param name="Patterns">The sorted positions in each supernode's first column, its own included.</param>
internal sealed record EliminationOrder(int[] Rows, int[] FirstColumns, int[] PatternStarts, int[] Patterns)
{
    /// <summary>
    /// Eliminates on an adjacency matrix of bits. That takes rows^2 / 8 bytes, and up to some ten thousand rows it is
    /// quicker than a quotient graph, since merging two neighbourhoods is a few word operations.
    /// </summary>
    /// <returns>Null as soon as one factorisation would need more than <paramref name="maxOperations"/> multiplications.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static EliminationOrder? Find(SparseMatrix matrix, double maxOperations)
    {
        var count = matrix.RowCount;
        var words = (count + 63) / 64;
        var adjacent = Adjacency(matrix, words);
        var degrees = new int[count + Vector<int>.Count];
        Array.Fill(degrees, int.MaxValue);
        for (var row = 0; row < count; row++)
        {
            degrees[row] = 0;
            foreach (var word in adjacent.AsSpan(row * words, words))
            {
                degrees[row] += BitOperations.PopCount(word);
            }
        }

        List<int> order = new(count), firstColumns = [0], patternStarts = [0], patterns = [], usedWords = [];
        var remaining = new ulong[words];
        Array.Fill(remaining, ulong.MaxValue);
        var operations = 0.0;
        while (order.Count < count)
        {
            var clique = adjacent.AsSpan(IndexOfLeast(degrees) * words, words);
            usedWords.Clear();
            for (var word = 0; word < words; word++)
            {
                if ((clique[word] &= remaining[word]) != 0)
                {
                    usedWords.Add(word);
                }

                for (var bits = clique[word]; bits != 0; bits &= bits - 1)
                {
                    patterns.Add((word * 64) + BitOperations.TrailingZeroCount(bits));
                }
            }

            var size = patterns.Count - patternStarts[^1];
            for (var entry = patternStarts[^1]; entry < patterns.Count; entry++)
            {
                var row = patterns[entry];
                var neighbours = adjacent.AsSpan(row * words, words);
                foreach (var word in usedWords)
                {
                    degrees[row] += BitOperations.PopCount(clique[word] & ~neighbours[word]);
                    neighbours[word] |= clique[word];
                }

                // A row with no neighbour outside the clique goes with the pivot, at no further fill.
                if (degrees[row] == size)
                {
                    var height = size - (order.Count - firstColumns[^1]);
                    operations += 0.5 * height * height;
                    order.Add(row);
                    remaining[row / 64] &= ~(1UL << row);
                    degrees[row] = int.MaxValue;
                }
            }

            for (var entry = patternStarts[^1]; entry < patterns.Count; entry++)
            {
                degrees[patterns[entry]] -= degrees[patterns[entry]] == int.MaxValue ? 0 : order.Count - firstColumns[^1];
            }

            firstColumns.Add(order.Count);
            patternStarts.Add(patterns.Count);
            if (operations > maxOperations)
            {
                return null;
            }
        }

        return new EliminationOrder([.. order], [.. firstColumns], [.. patternStarts], Renumber(order, patternStarts, patterns));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong[] Adjacency(SparseMatrix matrix, int words)
    {
        var columns = matrix.Transpose();
        var adjacent = new ulong[matrix.RowCount * words];
        for (var row = 0; row < matrix.RowCount; row++)
        {
            adjacent[(row * words) + (row / 64)] |= 1UL << row;
            for (var entry = matrix.Starts[row]; entry < matrix.Starts[row + 1]; entry++)
            {
                var column = matrix.Indices[entry];
                foreach (var other in columns.Indices.AsSpan(columns.Starts[column]..columns.Starts[column + 1]))
                {
                    adjacent[(row * words) + (other / 64)] |= 1UL << other;
                }
            }
        }

        return adjacent;
    }

    /// <summary>The array is padded by one vector of <see cref="int.MaxValue"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int IndexOfLeast(int[] values)
    {
        var least = new Vector<int>(int.MaxValue);
        for (var index = 0; index + Vector<int>.Count <= values.Length; index += Vector<int>.Count)
        {
            least = Vector.Min(least, new Vector<int>(values, index));
        }

        var value = int.MaxValue;
        for (var lane = 0; lane < Vector<int>.Count; lane++)
        {
            value = Math.Min(value, least[lane]);
        }

        return values.AsSpan().IndexOf(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Renumber(List<int> order, List<int> patternStarts, List<int> patterns)
    {
        var positions = new int[order.Count];
        for (var position = 0; position < order.Count; position++)
        {
            positions[order[position]] = position;
        }

        var renumbered = new int[patterns.Count];
        for (var entry = 0; entry < renumbered.Length; entry++)
        {
            renumbered[entry] = positions[patterns[entry]];
        }

        for (var node = 1; node < patternStarts.Count; node++)
        {
            renumbered.AsSpan(patternStarts[node - 1]..patternStarts[node]).Sort();
        }

        return renumbered;
    }
}
