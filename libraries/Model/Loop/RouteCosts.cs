namespace TrafficPlatform.Model;

/// <summary>F[z,d]: the cheapest way from each link to each CAV destination, in units of the mean link's free-flow time.</summary>
/// <param name="LinkCosts">The cost of driving each link, in the scenario's order of links.</param>
/// <param name="Destinations">The ids of <see cref="Network.Destinations"/>.</param>
/// <param name="ToDestination">
/// For each destination and then each link, the cost of the links after it, up to and including the destination;
/// <see cref="Unreachable"/> where there is no way.
/// </param>
public sealed record RouteCosts(double[] LinkCosts, IReadOnlyList<string> Destinations, double[][] ToDestination)
{
    public const double Unreachable = -1;

    /// <summary>The cost of a closed link: above any detour, but finite, so that a CAV with no open way has one to queue for.</summary>
    public const double Closed = 1000;

    /// <summary>The epsilon of (1.6).</summary>
    public const double Epsilon = 1e-6;

    /// <summary>Whether (1.6) lets a CAV make a move: it has to get closer, so it cannot drive in circles, and by an open way if there is one.</summary>
    public bool Allows(int destinationSlot, int from, int to)
    {
        var costs = ToDestination[destinationSlot];
        return costs[to] >= 0 && costs[from] - costs[to] > Epsilon && LinkCosts[to] + costs[to] - costs[from] < Closed / 2;
    }
}
