using TrafficPlatform.Routing;

namespace TrafficPlatform.Capacity;

/// <summary>Sends a demand along the quickest ways at free flow, as the built-in simulator's drivers go. Ties share evenly.</summary>
internal sealed class DemandLoading
{
    private const double TieSeconds = 1e-6;

    private readonly Network network;
    private readonly double[] linkSeconds;

    public DemandLoading(Network network, double fromSeconds, double toSeconds)
    {
        this.network = network;
        linkSeconds = [.. network.Links.Select((_, link) => network.FreeFlowSeconds(link))];
        (VehPerHour, CavsPerHour) = (new double[network.Movements.Count], new double[network.Movements.Count]);
        foreach (var legs in Legs(fromSeconds, toSeconds).GroupBy(leg => leg.To))
        {
            Load(legs.Key, legs);
        }
    }

    /// <summary>By movement.</summary>
    public double[] VehPerHour { get; }

    /// <summary>By movement.</summary>
    public double[] CavsPerHour { get; }

    private IEnumerable<Leg> Legs(double fromSeconds, double toSeconds)
    {
        Dictionary<int, IReadOnlyList<int>> exits = [];
        foreach (var (origin, destination, flow) in network.Demand)
        {
            var vehPerHour = flow.VehiclesBetween(fromSeconds, toSeconds) * 3600 / (toSeconds - fromSeconds);
            if (vehPerHour <= 0)
            {
                continue;
            }

            var (from, cavsPerHour) = (origin, flow.Class == VehicleClass.Cav ? vehPerHour : 0);
            foreach (var via in (flow.Via ?? []).Select(network.IndexOf))
            {
                yield return new Leg(from, via, vehPerHour, cavsPerHour);
                from = via;
            }

            var ends = destination >= 0 ? [destination] : exits.GetValueOrDefault(origin) ?? (exits[origin] = network.ExitsFrom(origin));
            foreach (var end in ends)
            {
                yield return new Leg(from, end, vehPerHour / ends.Count, cavsPerHour / ends.Count);
            }
        }
    }

    /// <summary>The farthest link goes first, so each has all its traffic before it passes that on.</summary>
    private void Load(int target, IEnumerable<Leg> legs)
    {
        var remaining = ShortestPaths.CostsTo(network, target, linkSeconds);
        var (carried, pending) = (new Dictionary<int, (double All, double Cavs)>(), new PriorityQueue<int, double>());
        void Add(int link, double all, double cavs)
        {
            if (!carried.TryGetValue(link, out var before))
            {
                pending.Enqueue(link, -remaining[link]);
            }

            carried[link] = (before.All + all, before.Cavs + cavs);
        }

        foreach (var leg in legs.Where(leg => double.IsFinite(remaining[leg.From])))
        {
            Add(leg.From, leg.VehPerHour, leg.CavsPerHour);
        }

        while (pending.TryDequeue(out var link, out _) && link != target)
        {
            var ties = network.Outgoing(link)
                .Where(turn => linkSeconds[turn.To] + remaining[turn.To] <= remaining[link] + TieSeconds).ToList();
            var (all, cavs) = (carried[link].All / ties.Count, carried[link].Cavs / ties.Count);
            foreach (var turn in ties)
            {
                VehPerHour[turn.Index] += all;
                CavsPerHour[turn.Index] += cavs;
                Add(turn.To, all, cavs);
            }
        }
    }

    private readonly record struct Leg(int From, int To, double VehPerHour, double CavsPerHour);
}
