using TrafficPlatform.Model;

namespace TrafficPlatform.Estimation;

/// <summary>Link travel times for routing: smoothed, and passed on only when they have moved enough to act on.</summary>
internal static class TravelTimeFilter
{
    private const double Alpha = 0.5;

    /// <summary>The vehicles at which a cycle's mean gets half its full weight.</summary>
    private const double HalfWeightCount = 3;

    /// <summary>How fast a link that nobody drove returns to free flow, so that it gets tried again.</summary>
    private const double Recovery = 0.2;

    private const double DeadBandShare = 0.25;
    private const double DeadBandSeconds = 10;

    public static double[] Smooth(Network network, double[]? previous, IReadOnlyList<TravelTimeSample> samples)
    {
        previous ??= [.. network.Links.Select((_, link) => network.FreeFlowSeconds(link))];
        var next = previous.Select((seconds, link) => seconds + (Recovery * (network.FreeFlowSeconds(link) - seconds))).ToArray();
        foreach (var sample in samples.Where(sample => sample.Count > 0))
        {
            var link = network.IndexOf(sample.Link);
            var observed = Math.Max(sample.MeanSeconds, network.FreeFlowSeconds(link));
            next[link] = previous[link] + (Alpha * sample.Count / (sample.Count + HalfWeightCount) * (observed - previous[link]));
        }

        return next;
    }

    /// <summary>The dead band keeps routes from flapping on noise.</summary>
    public static Dictionary<string, double> Publish(Network network, double[] smoothed, IReadOnlyDictionary<string, double>? published)
    {
        Dictionary<string, double> next = [];
        foreach (var (index, link) in network.Links.Index())
        {
            var freeFlow = network.FreeFlowSeconds(index);
            var seconds = published?.GetValueOrDefault(link.Id, freeFlow) ?? freeFlow;
            if (Math.Abs(smoothed[index] - seconds) > Math.Max(DeadBandSeconds, DeadBandShare * seconds))
            {
                seconds = smoothed[index];
            }

            if (seconds > freeFlow)
            {
                next[link.Id] = seconds;
            }
        }

        return next;
    }
}
