using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>The measures of one phase over a period. A share or a mean is null where there is nothing to take it of.</summary>
internal sealed record PhaseSummary(int Phase, int Greens, int GapOuts, int MaxOuts, int ForceOffs)
{
    public double? MeanGreenSeconds { get; init; }

    /// <summary>Its greens' share of its cycles.</summary>
    public double? GreenShare { get; init; }

    public int Arrivals { get; init; }

    public double? ShareOnGreen { get; init; }

    /// <summary>The greens whose occupancy is known.</summary>
    public int JudgedGreens { get; init; }

    public int SplitFailures { get; init; }

    /// <summary>By its counting detectors, or else by its advance ones.</summary>
    public double? VehiclesPerHour { get; init; }

    public int PedestrianWaits { get; init; }

    public double? PedestrianDelaySeconds { get; init; }

    public int Terminations => GapOuts + MaxOuts + ForceOffs;

    public double? FailureShare => JudgedGreens > 0 ? SplitFailures / (double)JudgedGreens : null;

    /// <summary>The HCM's measure of progression. It is 1 for vehicles that come at random.</summary>
    public double? PlatoonRatio => ShareOnGreen / GreenShare;

    public static PhaseSummary Of(SignalHistory signal, PhaseHistory phase, Period period)
    {
        var greens = phase.Greens.FindAll(green => green.IsWhole && period.Contains(green.Start));
        var judged = phase.Greens.Select(green => green.Occupancy).OfType<Occupancy>().Where(each => period.Contains(each.Time)).ToList();
        var waits = signal.WaitsAt(phase).FindAll(wait => period.Contains(wait.To));
        int Ended(GreenEnd cause) => phase.Terminations.Count(end => end.Cause == cause && period.Contains(end.Time));
        int Among(List<long> times) => period.IsAlways ? times.Count : times.Count(period.Contains);
        var (onGreen, others) = (Among(phase.Arrivals.OnGreen), Among(phase.Arrivals.Others));
        return new(phase.Number, greens.Count, Ended(GreenEnd.GapOut), Ended(GreenEnd.MaxOut), Ended(GreenEnd.ForceOff))
        {
            MeanGreenSeconds = greens.Average(green => (double?)LogTime.Seconds(green.Length)),
            GreenShare = Green.ShareOfTime(greens),
            Arrivals = onGreen + others,
            ShareOnGreen = onGreen + others > 0 ? onGreen / (double)(onGreen + others) : null,
            JudgedGreens = judged.Count,
            SplitFailures = judged.Count(each => each.IsSplitFailure),
            VehiclesPerHour = Volumes.PerHour(signal, phase, period),
            PedestrianWaits = waits.Count,
            PedestrianDelaySeconds = waits.Average(wait => (double?)LogTime.Seconds(wait.Length)),
        };
    }
}
