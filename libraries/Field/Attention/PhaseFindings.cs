using static System.FormattableString;

namespace TrafficPlatform.Field;

/// <summary>Finds phases that lack green, always run to their limit, meet their traffic with red or keep pedestrians waiting.</summary>
internal static class PhaseFindings
{
    /// <summary>Shares of fewer are mostly chance.</summary>
    private const int LeastGreens = 20, LeastArrivals = 100, LeastWaits = 5;

    /// <summary>A whole day hides its peak, so the worst hour is judged too. Being the worst of many, it needs more evidence.</summary>
    private const int LeastFailuresInHour = 10, LeastArrivalsInHour = 300;

    private const double AlwaysShare = 0.9, FailingShare = 0.2;

    /// <summary>Up to this platoon ratio the HCM calls progression unfavourable, its arrival type 2.</summary>
    private const double PoorPlatoonRatio = 0.85;

    /// <summary>Beyond this delay the HCM 2000 gives pedestrians level of service F.</summary>
    private const double LongWaitSeconds = 60;

    /// <param name="summaries">One for each of its phases.</param>
    public static IEnumerable<Finding> Of(SignalHistory signal, IReadOnlyList<PhaseSummary> summaries) =>
        signal.Phases.Zip(summaries).SelectMany(pair =>
        {
            var (phase, whole) = pair;
            var isMain = signal.Main.Contains(phase);
            (Concern Concern, string? What)[] all =
            [
                (Concern.SplitFailures, Failures(phase, whole)),
                (Concern.AlwaysMaxesOut, MaxOuts(whole, isMain)),
                (Concern.PoorProgression, isMain ? Progression(phase, whole) : null),
                (Concern.PedestrianDelay, Waits(whole)),
            ];
            return from each in all
                   where each.What is not null
                   select new Finding(each.Concern, Invariant($"Phase {phase.Number} {each.What}"));
        });

    private static string? Failures(PhaseHistory phase, PhaseSummary whole)
    {
        if (whole is { JudgedGreens: >= LeastGreens, FailureShare: >= FailingShare })
        {
            return Invariant($"had a split failure in {whole.SplitFailures:N0} of {whole.JudgedGreens:N0} greens.");
        }

        return whole.SplitFailures >= LeastFailuresInHour
            && phase.Greens.Where(green => green.Occupancy is { IsSplitFailure: true }).CountBy(green => LogTime.HourOf(green.Start))
                .MaxBy(hour => hour.Value) is { Value: >= LeastFailuresInHour } worst
            ? Invariant($"had {worst.Value} split failures in the hour from {LogTime.HourText(worst.Key)}.")
            : null;
    }

    /// <summary>A coordinated phase is meant to be forced off.</summary>
    private static string? MaxOuts(PhaseSummary whole, bool isMain)
    {
        var atLimit = whole.MaxOuts + (isMain ? 0 : whole.ForceOffs);
        var how = atLimit == whole.MaxOuts ? "maxed out" : whole.MaxOuts == 0 ? "was forced off" : "maxed out or was forced off";
        return whole.Terminations >= LeastGreens && atLimit >= AlwaysShare * whole.Terminations
            ? Invariant($"{how} in {atLimit:N0} of {whole.Terminations:N0} greens. Check its detectors and its recall.")
            : null;
    }

    private static string? Progression(PhaseHistory phase, PhaseSummary whole)
    {
        static string Poor(string when, double? onGreen, double? green) =>
            Invariant($"had poor progression{when}: {100 * onGreen:0} % arrived on green, which showed {100 * green:0} % of the time.");
        if (whole is { Arrivals: >= LeastArrivals, PlatoonRatio: <= PoorPlatoonRatio })
        {
            return Poor("", whole.ShareOnGreen, whole.GreenShare);
        }

        var greens = phase.Greens.ToLookup(green => LogTime.HourOf(green.Start));
        var poorHours =
            from bin in phase.Arrivals.ByBin()
            group bin by LogTime.HourOf(bin.Start) into hour
            let arrivals = hour.Sum(bin => bin.All)
            where arrivals >= LeastArrivalsInHour
            let onGreen = hour.Sum(bin => bin.OnGreen) / (double)arrivals
            let green = Green.ShareOfTime(greens[hour.Key])
            where onGreen / green <= PoorPlatoonRatio
            orderby onGreen / green
            select Poor($" in the hour from {LogTime.HourText(hour.Key)}", onGreen, green);
        return poorHours.FirstOrDefault();
    }

    private static string? Waits(PhaseSummary whole) =>
        whole is { PedestrianWaits: >= LeastWaits, PedestrianDelaySeconds: > LongWaitSeconds }
        ? Invariant($"kept pedestrians waiting for {whole.PedestrianDelaySeconds:0} s on average, in {whole.PedestrianWaits:N0} waits.")
        : null;
}
