using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>The traffic of a phase. A presence zone is on for a whole queue at a time, and so is not used.</summary>
internal static class Volumes
{
    /// <summary>A flow from less of a bin would be mostly chance.</summary>
    private const long LeastCovered = LogTime.Bin / 3;

    /// <summary>The flow in each bin, in vehicles per hour. Empty for a phase that has no detector to count with.</summary>
    public static List<(long Bin, double PerHour)> ByBin(SignalHistory signal, PhaseHistory phase) =>
    [
        .. from bin in Counted(signal, phase)
           where bin.Covered >= LeastCovered
           select (bin.Start, bin.Vehicles * (double)LogTime.Hour / bin.Covered),
    ];

    /// <summary>Over the bins whose middle lies in a period.</summary>
    public static double? PerHour(SignalHistory signal, PhaseHistory phase, Period period)
    {
        var bins = Counted(signal, phase).Where(bin => period.Contains(bin.Start + (LogTime.Bin / 2))).ToList();
        return bins.Sum(bin => bin.Covered) is > 0 and var covered ? bins.Sum(bin => bin.Vehicles) * (double)LogTime.Hour / covered : null;
    }

    private static IEnumerable<(long Start, long Covered, int Vehicles)> Counted(SignalHistory signal, PhaseHistory phase)
    {
        var counting = signal.DetectorsOf(phase, DetectorFunction.StopbarCount) is [_, ..] atLine
            ? atLine
            : signal.DetectorsOf(phase, DetectorFunction.Advance);
        return from bin in counting.Count == 0 ? [] : signal.Health.Bins
               select (bin.Start, bin.Covered, counting.Sum(detector => detector.Actuations.GetValueOrDefault(bin.Start)));
    }
}
