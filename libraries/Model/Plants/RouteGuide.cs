namespace TrafficPlatform.Model;

/// <summary>Turns a plan's CAV shares into whole routes for single vehicles.</summary>
public sealed class RouteGuide
{
    private readonly Network network;
    private readonly RouteCosts costs;
    private readonly Dictionary<(int Link, int Slot), List<(int To, double Share)>> shares = [];

    /// <summary>Shares that the costs do not allow are dropped, so no plan can send a vehicle in a circle.</summary>
    public RouteGuide(Network network, RouteCosts costs, IEnumerable<RouteShare> routing)
    {
        this.network = network;
        this.costs = costs;
        foreach (var share in routing)
        {
            var (link, to) = (network.IndexOf(share.Link), network.IndexOf(share.To));
            var slot = network.DestinationSlot(network.IndexOf(share.Destination));
            if (slot >= 0 && share.Share > 0 && costs.Allows(slot, link, to) && network.MovementBetween(link, to) is not null)
            {
                shares.TryAdd((link, slot), []);
                shares[(link, slot)].Add((to, share.Share));
            }
        }
    }

    /// <summary>
    /// The links from <paramref name="link"/> to <paramref name="destination"/>, both included. A vehicle draws the same
    /// number at a link every time, so its route changes only when the shares move past that number.
    /// </summary>
    /// <param name="driven">Links it has already left.</param>
    /// <returns>Null if it should keep its route: the destination is not routed, or the new way would revisit a link.</returns>
    public int[]? Route(int vehicle, int link, int destination, ReadOnlySpan<int> driven)
    {
        var slot = network.DestinationSlot(destination);
        if (slot < 0 || costs.ToDestination[slot][link] < 0)
        {
            return null;
        }

        List<int> route = [link];
        while (link != destination)
        {
            link = Next(link, slot, new SeededRandom(vehicle, link).NextDouble());
            if (driven.Contains(link))
            {
                return null;
            }

            route.Add(link);
        }

        return [.. route];
    }

    private int Next(int link, int slot, double draw)
    {
        if (!shares.TryGetValue((link, slot), out var options))
        {
            var remaining = costs.ToDestination[slot];
            options = [];
            foreach (var movement in network.Outgoing(link))
            {
                if (remaining[movement.To] >= 0 && costs.LinkCosts[movement.To] + remaining[movement.To] <= remaining[link] + RouteCosts.Epsilon)
                {
                    options.Add((movement.To, 1));
                }
            }
        }

        draw *= options.Sum(option => option.Share);
        foreach (var (to, share) in options)
        {
            if ((draw -= share) < 0)
            {
                return to;
            }
        }

        return options[^1].To;
    }
}
