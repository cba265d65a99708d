using TrafficPlatform.Model;
using TrafficPlatform.Routing;

namespace TrafficPlatform.Simulation;

/// <summary>How drivers choose without guidance: a quickest route at free flow, with ties broken at random.</summary>
internal sealed class FreeFlowRoutes
{
    private const double TieSeconds = 1e-6;

    private readonly Network network;
    private readonly double[] linkSeconds;
    private readonly Dictionary<int, double[]> secondsTo = [];

    public FreeFlowRoutes(Network network, IEnumerable<int> closedLinks)
    {
        this.network = network;
        linkSeconds = [.. network.Links.Select((_, link) => network.FreeFlowSeconds(link))];
        foreach (var link in closedLinks)
        {
            linkSeconds[link] = double.PositiveInfinity;
        }
    }

    /// <summary>A route that passes some links in order, and ends on the last.</summary>
    /// <exception cref="InputException">There is no open way to one of them.</exception>
    public int[] DrawThrough(int origin, ReadOnlySpan<int> links, ref SeededRandom random)
    {
        List<int> route = [origin];
        foreach (var link in links)
        {
            var leg = Draw(route[^1], link, ref random) ?? throw new InputException(
                $"Link '{network.Links[link].Id}' cannot be reached from link '{network.Links[route[^1]].Id}'.");
            route.AddRange(leg.AsSpan(1));
        }

        return [.. route];
    }

    /// <returns>Null if there is no open way.</returns>
    public int[]? Draw(int link, int destination, ref SeededRandom random)
    {
        if (!secondsTo.TryGetValue(destination, out var remaining))
        {
            secondsTo[destination] = remaining = ShortestPaths.CostsTo(network, destination, linkSeconds);
        }

        if (double.IsInfinity(remaining[link]))
        {
            return null;
        }

        List<int> route = [link];
        List<int> ties = [];
        while (link != destination)
        {
            ties.Clear();
            foreach (var movement in network.Outgoing(link))
            {
                if (linkSeconds[movement.To] + remaining[movement.To] <= remaining[link] + TieSeconds)
                {
                    ties.Add(movement.To);
                }
            }

            link = ties[random.NextIndex(ties.Count)];
            route.Add(link);
        }

        return [.. route];
    }
}
