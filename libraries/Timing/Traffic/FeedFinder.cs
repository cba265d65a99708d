namespace TrafficPlatform.Timing;

/// <summary>Turns the paths from each signal to the next into the feeds of their approaches.</summary>
internal sealed class FeedFinder(Survey survey, TrafficModel traffic)
{
    /// <summary>A queue blocks the signal behind it if at least this share of its traffic comes from there.</summary>
    private const double BlockingShare = 0.3;

    private readonly Network network = traffic.Network;
    private readonly Dictionary<int, Approach> approachOn = traffic.Approaches.ToDictionary(approach => approach.Link);

    /// <summary>Gives every approach its feeds and its storage.</summary>
    public void Connect()
    {
        List<(Approach Approach, Feed Feed, double Storage)> found = [];
        foreach (var exit in network.Movements.Where(movement => movement.Signal >= 0).GroupBy(movement => (movement.Signal, movement.To)))
        {
            var sources = traffic.SharesOf(exit);
            found.AddRange(
                from path in Paths.From(survey, exit.Key.To)
                where approachOn[path.Link].Signal != exit.Key.Signal
                group path by path.Link into paths
                let main = paths.MaxBy(path => path.Share)
                let feed = FeedOf(exit.Key.Signal, sources, main with { Share = paths.Sum(path => path.Share) })
                select (approachOn[paths.Key], feed, main.StorageVehicles));
        }

        foreach (var feeds in found.GroupBy(each => each.Approach.Index))
        {
            // Counts at two places never quite agree, and the approach's own is the one to trust.
            var approach = traffic.Approaches[feeds.Key];
            var scale = Math.Min(1, approach.Flow / feeds.Sum(each => each.Feed.Flow));
            approach.Feeds = [.. feeds.Select(each => Scaled(each.Feed, scale))];
            approach.StorageVehicles = (float)feeds.Where(each => each.Feed.Flow >= BlockingShare * approach.Flow)
                .Select(each => each.Storage).DefaultIfEmpty(double.PositiveInfinity).Min();
        }
    }

    private static Feed Scaled(Feed feed, float scale) => feed with
    {
        Sources = [.. feed.Sources.Select(source => source with { Share = source.Share * scale })],
        Flow = feed.Flow * scale,
    };

    /// <summary>
    /// Robertson's recurrence delays vehicles by a geometric number of seconds, with a mean of (1 - F) / F and a variance of
    /// (1 - F) / F². So F follows from the measured variance, and the lag from the measured mean.
    /// </summary>
    private Feed FeedOf(int signal, LaneShare[] sources, Path path)
    {
        var variance = Math.Max(1e-3, path.DeviationSeconds * path.DeviationSeconds);
        var smoothing = (Math.Sqrt(1 + (4 * variance)) - 1) / (2 * variance);
        var lag = Math.Max(0, path.Seconds - ((1 - smoothing) / smoothing));
        var flow = sources.Sum(source => source.Share * traffic.Lanes[source.Lane].Flow);
        return Scaled(new Feed(signal, sources, flow, (int)Math.Round(lag), (float)smoothing), (float)path.Share);
    }
}
