using TrafficPlatform.Model;

namespace TrafficPlatform.Estimation;

/// <summary>The EWMA (10) of HDV turning and exit rates. A link that saw no HDV keeps its rates.</summary>
internal static class TurningRateFilter
{
    private const double PaperAlpha = 0.9;

    /// <summary>What a vehicle counted one cycle ago weighs against one counted now.</summary>
    private const double Discount = 0.85;

    /// <summary>The vehicles' worth of belief in the starting rates.</summary>
    private const double PriorCount = 2;

    public static TurningMemory Update(Network network, TurningMemory? previous, IReadOnlyList<TurnCount> counts)
    {
        previous ??= Start(network);
        var turned = new double[network.Movements.Count];
        var ended = new double[network.Links.Count];
        foreach (var count in counts)
        {
            var from = network.IndexOf(count.From);
            if (count.To is null)
            {
                ended[from] += count.Hdvs;
            }
            else if (network.MovementBetween(from, network.IndexOf(count.To)) is { } movement)
            {
                turned[movement.Index] += count.Hdvs;
            }
        }

        var fixedAlpha = network.Control.Smoothing ?? (network.Control.Literal ? PaperAlpha : null);
        var next = new TurningMemory([.. previous.TurningRates], [.. previous.ExitRates], new double[ended.Length], new double[ended.Length]);
        for (var link = 0; link < ended.Length; link++)
        {
            var through = network.Outgoing(link).Sum(movement => turned[movement.Index]);
            var left = through + ended[link];
            next.Through[link] = (Discount * previous.Through[link]) + through;
            next.Left[link] = (Discount * previous.Left[link]) + left;
            if (through > 0)
            {
                foreach (var movement in network.Outgoing(link))
                {
                    Blend(ref next.TurningRates[movement.Index], turned[movement.Index] / through, fixedAlpha ?? through / next.Through[link]);
                }
            }

            if (left > 0)
            {
                Blend(ref next.ExitRates[link], ended[link] / left, fixedAlpha ?? left / next.Left[link]);
            }
        }

        return next;
    }

    public static TurningRate[] TurningRates(Network network, TurningMemory memory) =>
    [
        .. network.Movements.Select(movement =>
            new TurningRate(network.Links[movement.From].Id, network.Links[movement.To].Id, memory.TurningRates[movement.Index])),
    ];

    public static Dictionary<string, double> ExitRates(Network network, TurningMemory memory) =>
        Enumerable.Range(0, network.Links.Count)
            .Where(link => memory.ExitRates[link] > 0 && !network.IsExit(link))
            .ToDictionary(link => network.Links[link].Id, link => memory.ExitRates[link]);

    private static void Blend(ref double rate, double observed, double alpha) => rate = (alpha * observed) + ((1 - alpha) * rate);

    private static TurningMemory Start(Network network) => new(
        [.. network.Movements.Select(movement => 1.0 / network.Outgoing(movement.From).Count)],
        new double[network.Links.Count],
        [.. network.Links.Select(_ => PriorCount)],
        [.. network.Links.Select(_ => PriorCount)]);
}
