namespace TrafficPlatform.Optimization;

/// <summary>
/// A first guess for the first-order method, which otherwise spends thousands of iterations just carrying vehicles across
/// the network: the greens stay as they are, and everybody drives on at once, CAVs by their cheapest paths.
/// </summary>
internal static class FreeFlowStart
{
    /// <summary>HDVs can circle, so their flows are only the limit of a series.</summary>
    private const int MaxSweeps = 200;

    public static Decisions Of(CycleProblem problem)
    {
        int[] upstreamFirst = [.. problem.CavCellsFromDestination().Reverse()];
        int[] hdvCells = [.. Enumerable.Range(0, problem.Cells.Count).Where(cell => !problem.Cells[cell].IsCav)];
        var flows = new double[problem.Horizon][];
        for (var step = 0; step < flows.Length; step++)
        {
            flows[step] = step == 0 ? new double[problem.Streams.Count] : [.. flows[step - 1]];
            Sweep(problem, upstreamFirst, step, flows[step]);
            for (var sweep = 0; sweep < MaxSweeps && Sweep(problem, hdvCells, step, flows[step]) > 0.01; sweep++)
            {
            }
        }

        return new Decisions([.. flows.Select(_ => problem.PreviousGreens)], flows);
    }

    /// <returns>The largest change of a flow.</returns>
    private static double Sweep(CycleProblem problem, int[] cells, int step, double[] flows)
    {
        var change = 0.0;
        foreach (var index in cells)
        {
            var cell = problem.Cells[index];
            var (vehicles, cheapest) = (cell.Demand?[step] ?? 0, 0);
            foreach (var (stream, share) in cell.Inflows)
            {
                vehicles += share * flows[stream];
            }

            var staying = problem.Staying(cell, step);
            vehicles = (staying.Arrivals * vehicles) + (step == 0 ? staying.Queue * cell.Initial : 0);
            for (var stream = cell.FirstStream; stream < cell.EndStream; stream++)
            {
                cheapest += problem.Detour(problem.Streams[stream]) < 1e-6 ? 1 : 0;
            }

            for (var stream = cell.FirstStream; stream < cell.EndStream; stream++)
            {
                var flow = problem.Detour(problem.Streams[stream]) < 1e-6 ? vehicles / cheapest : 0;
                change = Math.Max(change, Math.Abs(flow - flows[stream]));
                flows[stream] = flow;
            }
        }

        return change;
    }
}
