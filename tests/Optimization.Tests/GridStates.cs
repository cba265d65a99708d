namespace TrafficPlatform.Optimization.Tests;

/// <summary>Traffic states for any grid, uneven enough that no two junctions want the same split.</summary>
internal static class GridStates
{
    /// <summary>The HDVs of a link take the first of its two turns at a rate between these.</summary>
    private const double LeastTurningRate = 0.2, MostTurningRate = 0.8;

    private const double MostExitRate = 0.15;
    private const int MostGreenShiftSeconds = 20;

    /// <param name="fill">The share of its storage that the mean link holds. Single links hold from none to twice that.</param>
    public static TrafficState At(Network network, int minute, double fill)
    {
        var random = new Random(minute);
        int[] approaches = [.. Enumerable.Range(0, network.Links.Count).Where(link => !network.IsExit(link))];
        return new TrafficState
        {
            TimeSeconds = 60 * minute,
            Queues = [.. Enumerable.Range(0, network.Links.Count).SelectMany(link => Queues(network, link, fill, random))],
            HdvTurningRates = [.. approaches.SelectMany(link => TurningRates(network, link, random))],
            HdvExitRates = approaches.ToDictionary(link => network.Links[link].Id, _ => MostExitRate * random.NextDouble()),
            PreviousGreens = network.Signals.ToDictionary(signal => signal.Id, signal => Greens(signal, random)),
        };
    }

    /// <summary>A link's vehicles are HDVs, and CAVs bound in equal numbers for the destinations that they can reach.</summary>
    private static IEnumerable<QueueLength> Queues(Network network, int link, double fill, Random random)
    {
        var (id, reached) = (network.Links[link].Id, network.ReachableFrom(link));
        var destinations = network.Destinations.Where(destination => reached[destination]).ToList();
        var (vehicles, cavShare) = (2 * fill * network.StorageVehicles(link) * random.NextDouble(), random.NextDouble());
        return destinations
            .Select(destination => new QueueLength(id, network.Links[destination].Id, cavShare * vehicles / destinations.Count))
            .Append(new QueueLength(id, null, (1 - cavShare) * vehicles));
    }

    private static IEnumerable<TurningRate> TurningRates(Network network, int link, Random random)
    {
        var first = LeastTurningRate + ((MostTurningRate - LeastTurningRate) * random.NextDouble());
        return network.Outgoing(link).Zip(
            [first, 1 - first], (movement, rate) => new TurningRate(network.Links[link].Id, network.Links[movement.To].Id, rate));
    }

    private static IReadOnlyList<double> Greens(NetworkSignal signal, Random random)
    {
        var shift = random.Next(-MostGreenShiftSeconds, MostGreenShiftSeconds + 1);
        return [signal.FixedGreenSeconds[0] + shift, signal.FixedGreenSeconds[1] - shift];
    }
}
