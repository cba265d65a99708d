using TrafficPlatform.Model;
using TrafficPlatform.Timing;

namespace TrafficPlatform.Experiments;

/// <summary>Learns one period's traffic from runs, and proposes timings for it.</summary>
internal sealed class PeriodPlanner(StopLines lines, int fromSeconds, int toSeconds)
{
    /// <summary>Proposals for one common cycle are at least this far apart, so that the plant gets to judge the cycle.</summary>
    private const int CyclesApartSeconds = 10;

    private const int CyclesProposed = 3;

    private readonly Survey allRuns = new(lines);
    private readonly Calibration calibration = new(lines);

    public int FromSeconds => fromSeconds;

    /// <summary>By signal, what the scenario's own timetable has in force for most of the period.</summary>
    public SignalTiming[] Shipped => field ??= [.. lines.Network.Signals.Select(ShippedTiming)];

    /// <summary>With all that it has learnt so far.</summary>
    public TrafficModel Traffic() => new(allRuns, calibration);

    /// <param name="runs">In which the signals ran <paramref name="timings"/> during this period.</param>
    public void Learn(IEnumerable<RunOutcome> runs, SignalTiming[] timings)
    {
        var these = new Survey(lines);
        foreach (var cycle in runs.SelectMany(run => run.Cycles).Where(cycle => cycle.EndSeconds > fromSeconds && cycle.StartSeconds < toSeconds))
        {
            var measurement = cycle.Measurement ?? throw new InputException("The runs have no measurements. Their workers may be too old.");
            these.Add(measurement, cycle.EndSeconds - cycle.StartSeconds);
            allRuns.Add(measurement, cycle.EndSeconds - cycle.StartSeconds);
        }

        calibration.Learn(these, timings);
    }

    /// <summary>The model's best, then the best so far as the model would now adjust it, then the best on other cycles.</summary>
    public static Proposal[] Propose(TimingSearch search, SignalTiming[]? bestSoFar)
    {
        var best = search.Best();
        var others = search.CommonCycles(CyclesProposed, CyclesApartSeconds)
            .Where(other => !other.Settings.Select(CycleOf).SequenceEqual(best.Settings.Select(CycleOf)));
        return [best, .. bestSoFar is null ? [] : new[] { search.Polish(CycleSetting.Of(bestSoFar)) }, .. others];

        static int CycleOf(CycleSetting setting) => setting.CycleSeconds;
    }

    public RetimePeriod Describe(SignalTiming[] timings)
    {
        var groups = new int[timings.Length];
        foreach (var (index, group) in Changeover.Groups(Traffic(), CycleSetting.Of(timings)).Where(group => group.Length > 1).Index())
        {
            Array.ForEach(group, signal => groups[signal] = index + 1);
        }

        return new RetimePeriod(
            fromSeconds, toSeconds, timings, groups, [.. lines.Network.Movements.Select(movement => 3600 * allRuns.Flow(movement.Index))],
            [.. lines.Network.Links.Select((_, link) => allRuns.Cruise(link).MeanSeconds)]);
    }

    private SignalTiming ShippedTiming(NetworkSignal signal)
    {
        var timetable = lines.Network.Scenario.Junctions[signal.Junction].Signal?.Timetable ?? [];
        return timetable.LastOrDefault(plan => plan.FromMin * 60 <= (fromSeconds + toSeconds) / 2) is { } due
            ? new SignalTiming(due.CycleSeconds, due.OffsetSeconds, due.GreenSeconds)
            : signal.Timing;
    }
}
