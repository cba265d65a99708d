using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>The order in which a sweep takes the cells of one step.</summary>
internal static class SweepOrder
{
    /// <summary>HDVs can drive in circles, so their flows are only the limit of a series, of which each pass adds a term.</summary>
    private const int HdvPasses = 6;

    /// <summary>Each cell of CAVs after all that feed it, and then those of HDVs several times, nearly in that order.</summary>
    public static int[] Of(CycleProblem problem)
    {
        var upstreamFirst = UpstreamFirst(problem);
        var hdvCells = upstreamFirst.FindAll(cell => !problem.Cells[cell].IsCav);
        return [.. upstreamFirst, .. Enumerable.Repeat(hdvCells, HdvPasses - 1).SelectMany(cells => cells)];
    }

    /// <summary>A depth-first search against the traffic. It stays close to the order of the cells in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int> UpstreamFirst(CycleProblem problem)
    {
        var cells = problem.Cells;
        var (order, seen, path) = (new List<int>(cells.Count), new bool[cells.Count], new Stack<(int Cell, int NextInflow)>());
        void Visit(int cell)
        {
            if (!seen[cell])
            {
                seen[cell] = true;
                path.Push((cell, 0));
            }
        }

        for (var root = 0; root < cells.Count; root++)
        {
            Visit(root);
            while (path.TryPop(out var top))
            {
                var inflows = cells[top.Cell].Inflows;
                if (top.NextInflow == inflows.Count)
                {
                    order.Add(top.Cell);
                    continue;
                }

                path.Push((top.Cell, top.NextInflow + 1));
                Visit(problem.Streams[inflows[top.NextInflow].Stream].From);
            }
        }

        return order;
    }
}
