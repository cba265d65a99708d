using TrafficPlatform.Capacity;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Reports;

/// <summary>One period of a retiming, with the network as it runs then under the shipped plan and under the one that is taken.</summary>
internal sealed class PeriodStreets
{
    private const int DayMinutes = 24 * 60;

    private PeriodStreets(RetimeResult result, Network shipped, RetimePeriod period)
    {
        var middleSeconds = (period.FromSeconds + period.ToSeconds) / 2.0;
        SignalTiming ShippedTiming(NetworkSignal signal) => CapacityAnalyser.TimingAt(shipped, signal, middleSeconds);
        Period = period;
        Before = new Network(Running(result.Shipped, [.. shipped.Signals.Select(ShippedTiming)], middleSeconds));
        After = new Network(Running(result.Plan, period.Timings, middleSeconds));
        Sheets = TimingSheet.Of(After);
    }

    public RetimePeriod Period { get; }

    public Network Before { get; }

    public Network After { get; }

    /// <summary>By signal, those of <see cref="After"/>.</summary>
    public TimingSheet[] Sheets { get; }

    /// <summary>Such as "07:00 to 09:15", or in minutes where the scenario has no time of day.</summary>
    public string Times => ClockAt(Period.FromSeconds) is { } from
        ? $"{from} to {ClockAt(Period.ToSeconds)}"
        : Invariant($"{Period.FromSeconds / 60.0:0.#} to {Period.ToSeconds / 60.0:0.#} min");

    public static PeriodStreets[] Of(RetimeResult result, Network shipped) =>
        [.. result.Periods.Select(period => new PeriodStreets(result, shipped, period))];

    /// <returns>Null if the scenario has no time of day.</returns>
    public string? ClockAt(int seconds) => After.Scenario.Analysis?.ClockStartMin is { } start
        ? Invariant($"{TimeSpan.FromMinutes((start + (seconds / 60.0)) % DayMinutes):hh\\:mm}")
        : null;

    /// <summary>The capacity analyses of its busiest 15 minutes.</summary>
    public (CapacityAnalysis Before, CapacityAnalysis After) Analyse()
    {
        var volumes = TurnVolumes.AtPeak(Before, Period.FromSeconds, Period.ToSeconds);
        return (new CapacityAnalyser(Before, volumes).Analyse(), new CapacityAnalyser(After, volumes).Analyse());
    }

    /// <summary>By movement, the volumes that its plan was made for. Null if those are the scenario's own counted ones.</summary>
    public IReadOnlyList<double>? OwnVolumes(int periods) => periods == 1 && TurnVolumes.CountsHold(Before) ? null : Period.VehPerHour;

    /// <summary>The scenario with one timing for each signal. A design's plan that gives that timing is taken as it stands.</summary>
    private static Scenario Running(Scenario scenario, IReadOnlyList<SignalTiming> timings, double middleSeconds)
    {
        var (junctions, others) = (scenario.Junctions.ToArray(), new Dictionary<string, SignalTiming>());
        foreach (var ((place, junction), timing) in scenario.Junctions.Index().Where(each => each.Item.Signal is not null).Zip(timings))
        {
            if (junction.Signal is { Design: { } design, Plans: { } plans } signal && RoundedRings.IsAsDesigned(signal)
                && StageView.Of(design, plans, signal.Crossings).Last(view => view.Plan.FromMin * 60 <= middleSeconds) is var due
                && due.Timing == timing)
            {
                junctions[place] =
                    plans is [_] ? junction : junction with { Signal = signal.With(design, [due.Plan with { FromMin = 0 }]) };
            }
            else
            {
                others[junction.Id] = timing;
            }
        }

        return RoundedRings.Settled(SignalTiming.Apply(scenario with { Junctions = junctions }, others));
    }
}
