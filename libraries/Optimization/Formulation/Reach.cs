namespace TrafficPlatform.Optimization;

/// <summary>Bounds that every feasible plan keeps, from what can arrive and what can leave.</summary>
internal sealed class Reach
{
    /// <param name="shortestHeadway">No vehicle discharges faster (s).</param>
    public Reach(CycleProblem problem, double shortestHeadway)
    {
        var (cells, links) = (problem.Cells, problem.Storage.Length);
        MostFlow = new double[problem.Streams.Count];
        Array.Fill(MostFlow, double.MaxValue);
        var movementFlow = new double?[problem.Network.Movements.Count];
        foreach (var supply in problem.Supplies)
        {
            foreach (var (stream, load) in supply.Users)
            {
                MostFlow[stream] = Math.Min(MostFlow[stream], supply.Most / (load * shortestHeadway));
            }

            foreach (var movement in supply.Group.Movements)
            {
                movementFlow[movement] = Math.Min(movementFlow[movement] ?? double.MaxValue, supply.Most / shortestHeadway);
            }
        }

        // CAVs cannot drive in circles, so no stream carries more than its destination's vehicles.
        var totals = new double[problem.Network.Destinations.Count + 1];
        cells.ForEach(cell => totals[cell.Slot + 1] += cell.Initial + (cell.Demand?.Sum() ?? 0));
        for (var stream = 0; stream < MostFlow.Length; stream++)
        {
            var cell = cells[problem.Streams[stream].From];
            MostFlow[stream] = cell.IsCav ? Math.Min(MostFlow[stream], totals[cell.Slot + 1]) : MostFlow[stream];
        }

        (MostInCell, MostOnLink) = (new double[problem.Horizon + 1][], new double[problem.Horizon + 1][]);
        MostInCell[0] = [.. cells.Select(cell => cell.Initial)];
        MostOnLink[0] = [.. problem.Commodities.OnLink.Select(onLink => onLink.Sum(cell => cells[cell].Initial))];
        double[] linkInflow = [.. Enumerable.Range(0, links).Select(link => problem.Network.Incoming(link).Sum(movement => movementFlow[movement.Index] ?? 0))];
        for (var step = 0; step < problem.Horizon; step++)
        {
            var inCell = MostInCell[step + 1] = new double[cells.Count];
            var onLink = MostOnLink[step + 1] = [.. MostOnLink[step].Select((vehicles, link) => vehicles + linkInflow[link])];
            for (var index = 0; index < cells.Count; index++)
            {
                var (cell, inflow) = (cells[index], 0.0);
                foreach (var (stream, share) in cell.Inflows)
                {
                    inflow += share * MostFlow[stream];
                }

                var demand = cell.Demand?[step] ?? 0;
                onLink[cell.Link] += demand;
                inCell[index] = Math.Min(totals[cell.Slot + 1], MostInCell[step][index] + demand + Math.Min(inflow, linkInflow[cell.Link]));
            }
        }
    }

    /// <summary>By stream, in any step.</summary>
    public double[] MostFlow { get; }

    /// <summary>By step from 0 to K, and cell.</summary>
    public double[][] MostInCell { get; }

    /// <summary>By step from 0 to K, and link.</summary>
    public double[][] MostOnLink { get; }
}
