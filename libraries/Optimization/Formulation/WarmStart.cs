using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>
/// What the first-order method keeps of a solution for the next cycle. It is by link and not by destination, which is
/// far smaller, no less useful, and fits a cycle whose cells are different. Arrays are indexed by step first.
/// </summary>
internal sealed class WarmStart
{
    /// <summary>Added to each movement's share, so that the CAVs of a link that had none still have a way.</summary>
    private const double LeastTurnShare = 0.01;

    /// <summary>Shares are for all destinations together. One whose CAVs a turn takes out of their way gets less of it.</summary>
    private const double DetourAversion = 3;

    /// <summary>With all zeros: no prices, nobody waits, and CAVs take their cheapest paths.</summary>
    public WarmStart(CycleProblem problem)
    {
        var network = problem.Network;
        double[][] BySteps(int count) => [.. Enumerable.Range(0, problem.Horizon).Select(_ => new double[count])];
        (CapacityPrices, StoragePrices) = (BySteps(network.LaneGroups.Count), BySteps(network.Links.Count));
        (WaitingShares, TurnShares) = (BySteps(2 * network.Links.Count), BySteps(network.Movements.Count));
    }

    /// <summary>By lane group, what room for one more vehicle in its green would save.</summary>
    public double[][] CapacityPrices { get; }

    /// <summary>By link, what one more vehicle in its total costs.</summary>
    public double[][] StoragePrices { get; }

    /// <summary>By link, first for HDVs and then for CAVs, the share that is still there at the end of the step.</summary>
    public double[][] WaitingShares { get; }

    /// <summary>By movement, its share of the CAVs that leave its link.</summary>
    public double[][] TurnShares { get; }

    public static WarmStart Of(CycleProblem problem, QueueModel model, ProgramSolution solution)
    {
        var start = new WarmStart(problem);
        for (var step = 0; step < problem.Horizon; step++)
        {
            double PriceOf(int row) => row < 0 ? 0 : Math.Max(0, -solution.Duals![row]);
            start.CapacityPrices[step] = Array.ConvertAll(model.CapacityRows[step], PriceOf);
            start.StoragePrices[step] = Array.ConvertAll(model.StorageRows[step], PriceOf);
            start.ReadShares(problem, model, solution.Values, step);
        }

        return start;
    }

    /// <summary>A point with the last greens, and with each cell's queue and flows in their proportions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Values(CycleProblem problem, QueueModel model)
    {
        var values = new double[model.Program.Variables.Count];
        for (var step = 0; step < problem.Horizon; step++)
        {
            model.WriteGreens(step, problem.PreviousGreens, values);
            var (flows, queues, turns) = (model.Flows[step], model.Queues[step + 1], TurnShares[step]);
            for (var index = 0; index < queues.Length; index++)
            {
                var (cell, total) = (problem.Cells[index], 0.0);
                for (var stream = cell.FirstStream; stream < cell.EndStream; stream++)
                {
                    var share = cell.IsCav ? turns[problem.Streams[stream].Branches[0].Movement.Index] : 1;
                    total += values[flows[stream]] = (share + LeastTurnShare) / (1 + (DetourAversion * problem.Detours[stream]));
                }

                var waiting = values[queues[index].Index] = WaitingShares[step][ClassOnLink(problem, cell)];
                for (var stream = cell.FirstStream; stream < cell.EndStream; stream++)
                {
                    values[flows[stream]] *= (1 - waiting) / total;
                }
            }
        }

        return values;
    }

    /// <summary>The duals of the rows that it has prices for, and zeros.</summary>
    public double[] Duals(QueueModel model)
    {
        var duals = new double[model.Program.RowCount];
        foreach (var (rows, prices) in model.CapacityRows.Zip(CapacityPrices).Concat(model.StorageRows.Zip(StoragePrices)))
        {
            for (var index = 0; index < rows.Length; index++)
            {
                if (rows[index] >= 0)
                {
                    duals[rows[index]] = -prices[index];
                }
            }
        }

        return duals;
    }

    private static int ClassOnLink(CycleProblem problem, Cell cell) => cell.Link + (cell.IsCav ? problem.Storage.Length : 0);

    private static double Share(double part, double whole) => whole > 0 ? part / whole : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadShares(CycleProblem problem, QueueModel model, double[] values, int step)
    {
        var (waiting, turning, leaving) = (WaitingShares[step], TurnShares[step], new double[WaitingShares[step].Length]);
        for (var index = 0; index < problem.Cells.Count; index++)
        {
            var cell = problem.Cells[index];
            waiting[ClassOnLink(problem, cell)] += model.Queues[step + 1][index].At(values);
            for (var stream = cell.FirstStream; stream < cell.EndStream; stream++)
            {
                var flow = values[model.Flows[step][stream]];
                leaving[ClassOnLink(problem, cell)] += flow;
                if (cell.IsCav)
                {
                    turning[problem.Streams[stream].Branches[0].Movement.Index] += flow;
                }
            }
        }

        foreach (var movement in problem.Network.Movements)
        {
            turning[movement.Index] = Share(turning[movement.Index], leaving[problem.Storage.Length + movement.From]);
        }

        for (var index = 0; index < waiting.Length; index++)
        {
            waiting[index] = Share(waiting[index], waiting[index] + leaving[index]);
        }
    }
}
