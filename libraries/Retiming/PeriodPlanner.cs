using TrafficPlatform.Capacity;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Timing;

namespace TrafficPlatform.Retiming;

/// <summary>Learns one period's traffic from runs, and proposes timings for it.</summary>
internal sealed class PeriodPlanner(StopLines lines, int fromSeconds, int toSeconds)
{
    private readonly Survey allRuns = new(lines);

    /// <summary>
    /// Each cycle counts by its traffic, so these are the flows that the average vehicle meets, and a lull does not thin them.
    /// </summary>
    private readonly Survey busy = new(lines);

    private readonly Calibration calibration = new(lines);

    public int FromSeconds => fromSeconds;

    /// <summary>By signal, what the scenario's own timetable has in force for most of the period.</summary>
    public SignalTiming[] Shipped => field ??= [.. lines.Network.Signals.Select(ShippedTiming)];

    /// <summary>With all that it has learnt so far.</summary>
    public TrafficModel Traffic() => new(busy, calibration, WayDemand.Counted(busy));

    /// <param name="runs">In which the signals ran <paramref name="timings"/> during this period.</param>
    public void Learn(IEnumerable<Trial> runs, SignalTiming[] timings)
    {
        var these = new Survey(lines);
        foreach (var run in runs)
        {
            Survey[] cycles =
                [.. run.Cycles.Where(cycle => cycle.EndSeconds > fromSeconds && cycle.StartSeconds < toSeconds).Select(SurveyOf)];
            var meanTraffic = cycles.Select(cycle => cycle.Vehicles.Sum()).DefaultIfEmpty().Average();
            foreach (var cycle in cycles)
            {
                these.Add(cycle, times: 1);
                busy.Add(cycle, times: meanTraffic > 0 ? cycle.Vehicles.Sum() / meanTraffic : 1);
            }
        }

        allRuns.Add(these, times: 1);
        calibration.Learn(these, busy, timings);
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

    private Survey SurveyOf(CycleRecord cycle)
    {
        var survey = new Survey(lines);
        survey.Add(
            cycle.Measurement ?? throw new InvalidOperationException("A run kept no measurements. Its worker may be of an older version."),
            cycle.EndSeconds - cycle.StartSeconds);
        return survey;
    }

    private SignalTiming ShippedTiming(NetworkSignal signal) =>
        CapacityAnalyser.TimingAt(lines.Network, signal, (fromSeconds + toSeconds) / 2);
}
