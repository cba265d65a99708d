using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Field;

/// <summary>Finds detectors that are stuck on, silent, or faulty by the controller's own word.</summary>
internal static class DetectorFindings
{
    /// <summary>Hardly any queue keeps a detector on for so long without a break.</summary>
    public const long Stuck = 15 * LogTime.Minute;

    private const long Silent = 30 * LogTime.Minute;

    /// <summary>A silence is a fault only if the other detectors' traffic would have brought this many actuations.</summary>
    private const int MissedActuations = 50;

    public static IEnumerable<Finding> Of(SignalHistory signal)
    {
        int[] traffic = [.. signal.Health.Bins.Select(bin => signal.Detectors.Sum(each => each.Actuations.GetValueOrDefault(bin.Start)))];
        foreach (var detector in signal.Detectors)
        {
            var listed = signal.Table.Where(each => each.Channel == detector.Channel).ToList();
            var onlyCounts = listed.Count > 0
                && listed.TrueForAll(each => each.Function is DetectorFunction.StopbarCount or DetectorFunction.Other);
            var name = Invariant($"Detector {detector.Channel}")
                + (listed is [{ Phase: > 0 } first, ..] ? Invariant($" of phase {first.Phase}") : "");
            Finding Found(Concern concern, string what) =>
                new(onlyCounts ? Concern.FaultyCounter : concern, $"{name}{(onlyCounts ? ", a counter," : "")} {what}")
                {
                    Channel = detector.Channel,
                };
            if (detector.LongestOn.Length >= Stuck)
            {
                yield return Found(Concern.StuckDetector, $"was on from {detector.LongestOn}. It is stuck, or its queue never cleared.");
            }
            else if (detector.Actuations.Count == 0 && listed.Count > 0 && Period.Always.CoveredBy(signal.Health) >= Silent)
            {
                yield return Found(Concern.SilentDetector, "is silent: it never came on. It is broken, or its lane is unused.");
            }
            else if (LongestSilence(detector, signal.Health, traffic) is { } silence)
            {
                yield return Found(Concern.SilentDetector, $"was silent from {silence}, while the others saw traffic.");
            }

            if (detector.Faults > 0)
            {
                yield return Found(
                    Concern.DetectorFault, Invariant($"was reported as faulty by the controller, in {detector.Faults:N0} events."));
            }
        }
    }

    /// <param name="traffic">The actuations of all detectors, by bin.</param>
    private static Stretch? LongestSilence(DetectorHistory detector, LogHealth health, int[] traffic)
    {
        var bins = health.Bins;
        bool IsHeard(int bin) => detector.Actuations.ContainsKey(bins[bin].Start);
        var own = detector.Actuations.Values.Sum();
        var share = own / (double)Math.Max(own, Enumerable.Range(0, bins.Count).Where(IsHeard).Sum(bin => traffic[bin]) - own);
        Stretch? longest = null;
        for (var (bin, first, covered, others) = (0, 0, 0L, 0); bin < bins.Count; bin++)
        {
            (first, covered, others) = IsHeard(bin) ? (bin + 1, 0, 0) : (first, covered + bins[bin].Covered, others + traffic[bin]);
            if (covered >= Silent && share * others >= MissedActuations)
            {
                var silence = new Stretch(bins[first].Start, bins[bin].Start + LogTime.Bin);
                longest = longest?.Length > silence.Length ? longest : silence;
            }
        }

        return longest;
    }
}
