using TrafficPlatform.Model;

namespace TrafficPlatform.Routing;

/// <summary>Dijkstra's search backwards from one destination.</summary>
public static class ShortestPaths
{
    /// <summary>For each link, the cost of the links after it up to and including the destination; infinite if there is no way.</summary>
    /// <param name="linkCosts">Positive. An infinite cost bars the link.</param>
    public static double[] CostsTo(Network network, int destination, double[] linkCosts)
    {
        var costs = new double[linkCosts.Length];
        Array.Fill(costs, double.PositiveInfinity);
        costs[destination] = 0;
        var frontier = new PriorityQueue<int, double>([(destination, 0)]);
        while (frontier.TryDequeue(out var link, out var cost))
        {
            if (cost > costs[link])
            {
                continue;
            }

            var entering = cost + linkCosts[link];
            foreach (var movement in network.Incoming(link))
            {
                if (entering < costs[movement.From])
                {
                    costs[movement.From] = entering;
                    frontier.Enqueue(movement.From, entering);
                }
            }
        }

        return costs;
    }
}
