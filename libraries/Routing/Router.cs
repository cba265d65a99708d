using System.Runtime.CompilerServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Routing;

/// <summary>The routing stage: the costs F that the model and the CAVs steer by.</summary>
public static class Router
{
    /// <summary>Far above <see cref="RouteCosts.Epsilon"/>, so that even the shortest link counts as progress.</summary>
    private const double LeastLinkCost = 1e-3;

    /// <summary>Floyd-Warshall is cubic in the links; past this a search per destination is cheaper.</summary>
    private const int MostLinksForFloydWarshall = 64;

    private static readonly ConditionalWeakTable<Network, RouteCosts> Latest = [];

    /// <summary>Reuses the network's last result while no travel time or closure has changed.</summary>
    public static RouteCosts Costs(Network network, TrafficState state)
    {
        var linkCosts = LinkCosts(network, state);
        if (Latest.TryGetValue(network, out var latest) && latest.LinkCosts.AsSpan().SequenceEqual(linkCosts))
        {
            return latest;
        }

        var toDestination = network.Links.Count <= MostLinksForFloydWarshall
            ? FloydWarshall.CostsTo(network, network.Destinations, linkCosts)
            : [.. network.Destinations.Select(destination => ShortestPaths.CostsTo(network, destination, linkCosts))];
        var costs = new RouteCosts(
            linkCosts,
            [.. network.Destinations.Select(destination => network.Links[destination].Id)],
            [.. toDestination.Select(row => row.Select(cost => double.IsFinite(cost) ? cost : RouteCosts.Unreachable).ToArray())]);
        Latest.AddOrUpdate(network, costs);
        return costs;
    }

    private static double[] LinkCosts(Network network, TrafficState state)
    {
        var unit = Enumerable.Range(0, network.Links.Count).Average(network.FreeFlowSeconds);
        var costs = network.Links
            .Select((link, index) => Math.Max(LeastLinkCost, state.TravelSeconds.GetValueOrDefault(link.Id, network.FreeFlowSeconds(index)) / unit))
            .ToArray();
        foreach (var link in state.ClosedLinks.Concat(network.Links.Where(link => link.ClosedToCavs).Select(link => link.Id)))
        {
            costs[network.IndexOf(link)] = RouteCosts.Closed;
        }

        return costs;
    }
}
