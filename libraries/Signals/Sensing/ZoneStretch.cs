using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>Some lanes of one link, over which a detector reaches.</summary>
/// <param name="OffsetMetres">From the end of that link to the detector's stop line.</param>
internal readonly record struct ZoneStretch(int Link, uint Lanes, double OffsetMetres)
{
    /// <summary>The detector's own link first. A detector that does not fit on it goes on over the roads that feed it.</summary>
    /// <param name="reachMetres">From the stop line.</param>
    public static ZoneStretch[] Of(Network network, Detector detector, double reachMetres)
    {
        var lanes = detector.Lanes?.Aggregate(0u, (mask, lane) => mask | (1u << lane)) ?? uint.MaxValue;
        List<ZoneStretch> found = [new(network.IndexOf(detector.Link), lanes, 0)];
        for (var next = 0; next < found.Count; next++)
        {
            var startMetres = found[next].OffsetMetres + network.Links[found[next].Link].LengthMetres;

            // Those who wait at another signal are not on their way.
            var feeding = network.Incoming(found[next].Link).Where(turn => turn.Signal < 0 && startMetres < reachMetres);
            foreach (var turn in feeding.Where(turn => !found.Exists(known => known.Link == turn.From)))
            {
                found.Add(new ZoneStretch(turn.From, turn.Lanes, startMetres));
            }
        }

        return [.. found];
    }
}
