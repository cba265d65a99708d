namespace TrafficPlatform.Timing;

/// <summary>
/// Compares the cycles and offsets that run with the best that can be found, and changes them if that pays for the move.
/// </summary>
internal static class Review
{
    /// <summary>A change has to pay for itself in this time.</summary>
    private const double PaybackSeconds = 600;

    /// <summary>The model cannot tell timings apart that differ by less than this share of the delay.</summary>
    private const double DoubtShare = 0.05;

    public static IReadOnlyList<CycleSetting> Run(
        TrafficModel traffic, SignalLimits[] limits, SignalTiming[] running, int nowSeconds, CancellationToken cancellation)
    {
        var search = new TimingSearch(traffic, limits, corridors: [], cancellation);
        var changeover = new Changeover(traffic, limits, running, nowSeconds);
        var stay = search.Polish(CycleSetting.Of(running), movesOffsets: false);
        double NetGain((Proposal Proposal, double DelaySeconds) move) =>
            ((((1 - DoubtShare) * stay.Cost) - move.Proposal.Cost) * PaybackSeconds) - move.DelaySeconds;

        var best = new[] { search.Polish(stay.Settings), search.Best() }.Select(changeover.Nearest).MaxBy(NetGain);
        return NetGain(best) > 0 ? best.Proposal.Settings : stay.Settings;
    }
}
