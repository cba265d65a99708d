namespace TrafficPlatform.Timing;

/// <summary>The way from the start of some link to the stop line of a signal.</summary>
/// <param name="Link">The link that ends at that stop line.</param>
/// <param name="Share">Of the first link's traffic, how much takes it.</param>
/// <param name="StorageVehicles">How many fit along it, in one lane.</param>
internal readonly record struct Path(int Link, double Share, double Seconds, double DeviationSeconds, double StorageVehicles, int Links);

/// <summary>
/// Follows traffic through junctions without signals, by the measured turning shares, to the next signals that it meets.
/// </summary>
internal static class Paths
{
    /// <summary>A branch with less of the traffic than this is not followed.</summary>
    private const double LeastShare = 0.05;

    /// <summary>After this long a platoon has dispersed.</summary>
    private const double LongestSeconds = 150;

    /// <summary>It ends the search on a loop of very short links.</summary>
    private const int MostLinks = 40;

    public static IEnumerable<Path> From(Survey survey, int link) => Follow(survey, link, new Path(link, 1, 0, 0, 0, 0));

    private static IEnumerable<Path> Follow(Survey survey, int link, Path before)
    {
        var network = survey.Lines.Network;
        var (seconds, deviation) = survey.Cruise(link);

        // A slow driver is slow on every link, so deviations add up, and not variances.
        var path = new Path(
            link, before.Share, before.Seconds + seconds, before.DeviationSeconds + deviation,
            before.StorageVehicles + (network.StorageVehicles(link) / network.Links[link].Lanes), before.Links + 1);
        if (before.Seconds > LongestSeconds || path.Links > MostLinks)
        {
            return [];
        }

        var onward = network.Outgoing(link);
        var leaving = onward.Sum(movement => survey.Turned[movement.Index]) + survey.Ended[link];
        double ShareOf(NetworkMovement movement) =>
            path.Share * (leaving > 0 ? survey.Turned[movement.Index] / leaving : 1.0 / onward.Count);
        var stopped = onward.Where(movement => movement.Signal >= 0).Sum(ShareOf);
        var further = onward.Where(movement => movement.Signal < 0 && ShareOf(movement) >= LeastShare)
            .SelectMany(movement => Follow(survey, movement.To, path with { Share = ShareOf(movement) }));
        return stopped >= LeastShare ? further.Prepend(path with { Share = stopped }) : further;
    }
}
