using TrafficPlatform.Routing;

namespace TrafficPlatform.Import;

/// <summary>The quickest ways at free flow, which drivers take between the links that a flow names.</summary>
internal sealed class QuickestWays(Network roads)
{
    /// <summary>A way that is slower by less than this counts as a tie. Drivers' own margin is well inside it.</summary>
    private const double TieSeconds = 1e-4;

    /// <summary>Bounds the memory of the searches that are kept, at 8 bytes each.</summary>
    private const int MostKeptTimes = 10_000_000;

    private readonly double[] linkSeconds = [.. roads.Links.Select((_, link) => roads.FreeFlowSeconds(link))];
    private readonly Dictionary<int, double[]> kept = [];

    /// <inheritdoc cref="ShortestPaths.CostsTo"/>
    public double[] SecondsTo(int destination)
    {
        if (!kept.TryGetValue(destination, out var seconds))
        {
            if ((long)kept.Count * linkSeconds.Length > MostKeptTimes)
            {
                kept.Clear();
            }

            kept[destination] = seconds = ShortestPaths.CostsTo(roads, destination, linkSeconds);
        }

        return seconds;
    }

    /// <returns>Null if there is no way.</returns>
    public int[]? Route(int origin, int destination)
    {
        var remaining = SecondsTo(destination);
        if (double.IsInfinity(remaining[origin]))
        {
            return null;
        }

        List<int> route = [origin];
        while (route[^1] != destination)
        {
            route.Add(roads.Outgoing(route[^1]).Select(turn => turn.To).MinBy(next => linkSeconds[next] + remaining[next]));
        }

        return [.. route];
    }

    /// <summary>The few links that a flow has to name between a route's ends, for every vehicle to drive exactly that route.</summary>
    public List<int> Via(int[] route)
    {
        List<int> via = [];
        var target = route[^1];
        for (var position = route.Length - 3; position >= 0; position--)
        {
            var (next, remaining) = (route[position + 1], SecondsTo(target));
            var tieSeconds = linkSeconds[next] + remaining[next] + TieSeconds;
            if (roads.Outgoing(route[position]).Any(other => other.To != next && linkSeconds[other.To] + remaining[other.To] < tieSeconds))
            {
                via.Insert(0, target = next);
            }
        }

        return via;
    }
}
