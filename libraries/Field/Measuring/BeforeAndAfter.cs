using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Field;

/// <summary>A measure on which two periods are compared. Each is a share, a mean or a rate, so the periods may differ in length.</summary>
/// <param name="Key">Its name in a table.</param>
internal sealed record ComparedMeasure(string Key, string Name, Func<PhaseSummary, double?> Of)
{
    public static IReadOnlyList<ComparedMeasure> All { get; } =
    [
        new("arrivals_on_green_percent", "Arrivals on green (%)", phase => 100 * phase.ShareOnGreen),
        new("split_failures_percent", "Split failures (% of greens)", phase => 100 * phase.FailureShare),
        new("max_out_or_force_off_percent", "Max-outs and force-offs (%)",
            phase => phase.Terminations == 0 ? null : 100.0 * (phase.MaxOuts + phase.ForceOffs) / phase.Terminations),
        new("mean_green_s", "Mean green (s)", phase => phase.MeanGreenSeconds),
        new("vehicles_per_hour", "Volume (veh/h)", phase => phase.VehiclesPerHour),
        new("pedestrian_delay_s", "Pedestrian delay (s)", phase => phase.PedestrianDelaySeconds),
    ];
}

internal sealed record MeasureChange(string Signal, int Phase, ComparedMeasure Measure, double? Before, double? After);

/// <summary>Two periods of one log, or of two, for the signals that have events in both.</summary>
internal sealed class BeforeAndAfter
{
    /// <exception cref="InputException">No signal has events in both.</exception>
    public BeforeAndAfter(MeasuredLog earlier, Period before, MeasuredLog later, Period after)
    {
        (Before, After) = (before, after);
        var (first, second) = (Covering(earlier, before, "before"), Covering(later, after, "after"));
        Signals =
            [.. from one in first join other in second on one.Id equals other.Id select (one.Id, one.Over(before), other.Over(after))];
        LeftOut = [.. first.Concat(second).Select(signal => signal.Id).Except(Signals.Select(signal => signal.Id))];
        if (Signals.Count == 0)
        {
            throw new InputException("No signal has events both before and after.");
        }
    }

    public Period Before { get; }

    public Period After { get; }

    public IReadOnlyList<(string Id, IReadOnlyList<PhaseSummary> Before, IReadOnlyList<PhaseSummary> After)> Signals { get; }

    /// <summary>The signals that have events in only one of the periods.</summary>
    public IReadOnlyList<string> LeftOut { get; }

    public IEnumerable<MeasureChange> Changes =>
        from signal in Signals
        from phase in signal.Before.Concat(signal.After).Select(each => each.Phase).Distinct().Order()
        from measure in ComparedMeasure.All
        let change = new MeasureChange(
            signal.Id, phase, measure, ValueOf(signal.Before, phase, measure), ValueOf(signal.After, phase, measure))
        where (change.Before ?? change.After) is not null
        select change;

    private static double? ValueOf(IReadOnlyList<PhaseSummary> phases, int number, ComparedMeasure measure) =>
        phases.Where(phase => phase.Phase == number).Select(measure.Of).FirstOrDefault();

    private static List<MeasuredSignal> Covering(MeasuredLog log, Period period, string place) =>
        log.Signals.Where(signal => period.CoveredBy(signal.History.Health) > 0).ToList() is [_, ..] signals
            ? signals
            : throw new InputException(
                [new(null, place, $"The log has no events in {Spelling.Quote(period.Text)}. It runs from {log.Whole}.")]);
}
