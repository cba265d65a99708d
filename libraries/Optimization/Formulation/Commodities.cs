using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>One commodity on one link: x[z,d].</summary>
/// <param name="Slot">The destination's position in <see cref="Network.Destinations"/>, or <see cref="Commodities.Hdv"/>.</param>
/// <param name="IsSink">An exit or the commodity's destination, which empties every step.</param>
internal sealed record Cell(int Link, int Slot, bool IsSink)
{
    public bool IsCav => Slot != Commodities.Hdv;

    public double Initial { get; set; }

    /// <summary>b[k], or null where no trip starts.</summary>
    public double[]? Demand { get; set; }

    /// <summary>e[z]: the share whose trip ends on the link.</summary>
    public double ExitRate { get; init; }

    /// <summary>Its outflows are the streams from this index up to <see cref="EndStream"/>.</summary>
    public int FirstStream { get; set; }

    public int EndStream { get; set; }

    public List<(int Stream, double Share)> Inflows { get; } = [];
}

/// <summary>A flow that the model chooses: a destination's CAVs over one movement, or all HDVs that leave a link.</summary>
internal sealed record FlowStream(int From, Branch[] Branches);

/// <param name="To">The cell it feeds, or -1 where the model no longer follows the vehicles.</param>
internal readonly record struct Branch(NetworkMovement Movement, int To, double Share);

/// <summary>The cells that vehicles can reach within the rules of (1.6), and the streams between them.</summary>
internal sealed class Commodities
{
    public const int Hdv = -1;

    private readonly Network network;
    private readonly RouteCosts costs;
    private readonly bool keepsSinks;
    private readonly int[] cellIndex;
    private readonly bool[] closed;
    private readonly double[] exitRates;
    private readonly double[] turningRates;

    /// <param name="keepsSinks">Whether vehicles that have reached their last link are still counted.</param>
    /// <param name="keepsEmpty">Whether to make cells that no vehicle can reach, as the paper does.</param>
    public Commodities(SolveRequest request, bool keepsSinks, bool keepsEmpty)
    {
        (network, var state, costs) = request;
        this.keepsSinks = keepsSinks;
        var links = network.Links.Count;
        cellIndex = new int[links * (network.Destinations.Count + 1)];
        Array.Fill(cellIndex, -1);
        (closed, exitRates, turningRates) = (new bool[links], new double[links], new double[network.Movements.Count]);
        ReadRates(state);
        ReadVehicles(state);
        for (var slot = Hdv; keepsEmpty && slot < network.Destinations.Count; slot++)
        {
            for (var link = 0; link < links; link++)
            {
                CellOf(link, CanReach(link, slot) ? slot : Hdv);
            }
        }

        // Adding a stream appends the cells it feeds, so this is a breadth-first search.
        for (var index = 0; index < Cells.Count; index++)
        {
            Cells[index].FirstStream = Streams.Count;
            AddStreams(index);
            Cells[index].EndStream = Streams.Count;
        }

        OnLink = [.. network.Links.Select(_ => new List<int>())];
        for (var index = 0; index < Cells.Count; index++)
        {
            OnLink[Cells[index].Link].Add(index);
        }
    }

    public List<Cell> Cells { get; } = [];

    public List<FlowStream> Streams { get; } = [];

    /// <summary>For each link, its cells.</summary>
    public List<int>[] OnLink { get; }

    private void ReadRates(TrafficState state)
    {
        foreach (var link in state.ClosedLinks)
        {
            closed[network.IndexOf(link)] = true;
        }

        foreach (var (link, rate) in state.HdvExitRates)
        {
            exitRates[network.IndexOf(link)] = Math.Min(1, rate);
        }

        foreach (var rate in state.HdvTurningRates)
        {
            turningRates[network.MovementBetween(network.IndexOf(rate.From), network.IndexOf(rate.To))!.Index] = rate.Rate;
        }
    }

    private void ReadVehicles(TrafficState state)
    {
        int IndexOf(string? link) => link is null ? -1 : network.IndexOf(link);
        foreach (var queue in state.Queues)
        {
            if (queue.Vehicles > 0 && Holder(network.IndexOf(queue.Link), IndexOf(queue.Destination)) is { } cell)
            {
                cell.Initial += queue.Vehicles;
            }
        }

        var (horizon, seconds) = (network.Control.Horizon, network.StepSeconds);
        for (var step = 0; step < horizon; step++)
        {
            var start = state.TimeSeconds + (step * seconds);
            var arrivals = state.Demand?.Select(rate => (network.IndexOf(rate.Link), IndexOf(rate.Destination), rate.VehPerHour * seconds / 3600))
                ?? network.Demand.Select(flow => (flow.Origin, flow.Flow.Class == VehicleClass.Cav ? flow.Destination : -1, flow.Flow.VehiclesBetween(start, start + seconds)));
            foreach (var (link, destination, vehicles) in arrivals)
            {
                if (vehicles > 0 && Holder(link, destination) is { } cell)
                {
                    (cell.Demand ??= new double[horizon])[step] += vehicles;
                }
            }
        }
    }

    /// <summary>A CAV that is not routed, or has no way to its destination, counts with the HDVs.</summary>
    private Cell? Holder(int link, int destination)
    {
        var slot = network.DestinationSlot(destination);
        var index = CellOf(link, CanReach(link, slot) ? slot : Hdv);
        return index < 0 ? null : Cells[index];
    }

    private bool CanReach(int link, int slot) => slot >= 0 && costs.ToDestination[slot][link] >= 0;

    private int CellOf(int link, int slot)
    {
        ref var index = ref cellIndex[((slot + 1) * network.Links.Count) + link];
        var isSink = network.IsExit(link) || (slot != Hdv && network.Destinations[slot] == link);
        if (index < 0 && (keepsSinks || !isSink))
        {
            index = Cells.Count;
            Cells.Add(new Cell(link, slot, isSink) { ExitRate = slot == Hdv && !isSink ? exitRates[link] : 0 });
        }

        return index;
    }

    private void AddStreams(int index)
    {
        var cell = Cells[index];
        if (cell.IsSink)
        {
            return;
        }

        if (cell.IsCav)
        {
            foreach (var movement in network.Outgoing(cell.Link))
            {
                if (!closed[movement.To] && !network.Links[movement.To].ClosedToCavs && costs.Allows(cell.Slot, cell.Link, movement.To))
                {
                    AddStream(index, [new Branch(movement, CellOf(movement.To, cell.Slot), 1)]);
                }
            }

            return;
        }

        // HDVs that would have entered a closed link take the other turns.
        var open = network.Outgoing(cell.Link).Where(movement => !closed[movement.To]).ToArray();
        var total = open.Sum(movement => turningRates[movement.Index]);
        double Share(NetworkMovement movement) => total > 0 ? turningRates[movement.Index] / total : 1.0 / open.Length;
        if (open.Length > 0)
        {
            AddStream(index, [.. open.Where(movement => Share(movement) > 1e-9).Select(movement => new Branch(movement, CellOf(movement.To, Hdv), Share(movement)))]);
        }
    }

    private void AddStream(int from, Branch[] branches)
    {
        foreach (var branch in branches)
        {
            if (branch.To >= 0)
            {
                Cells[branch.To].Inflows.Add((Streams.Count, branch.Share));
            }
        }

        Streams.Add(new FlowStream(from, branches));
    }
}
