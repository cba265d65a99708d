using System.Runtime.CompilerServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Control;

/// <summary>Measures every junction, approach, movement and signal group from the true traffic. It only reads the plant.</summary>
internal sealed class JunctionMeter
{
    private readonly Network network;
    private readonly IPlant plant;
    private readonly SignalMeters signals;
    private readonly TripFollower trips;
    private readonly SaturationHeadways headways;

    public JunctionMeter(Network network, IPlant plant)
    {
        (this.network, this.plant) = (network, plant);
        signals = new SignalMeters(network, plant.Signals);
        trips = new TripFollower(network, signals);
        headways = new SaturationHeadways(network);
    }

    /// <summary>Call it after each second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe()
    {
        var nowSeconds = plant.TimeSeconds;
        foreach (ref readonly var vehicle in plant.Vehicles)
        {
            if (vehicle.DistanceMetres < SignalMeters.ZoneMetres)
            {
                signals.See(vehicle);
            }

            if (vehicle is { IsStopped: true, IsWaitingToEnter: false, IsAtStop: false })
            {
                trips.Stand(vehicle.Vehicle, nowSeconds);
            }
        }

        signals.Observe(plant);
        trips.Observe(plant);
    }

    /// <summary>Call it after each cycle.</summary>
    public void Add(IReadOnlyList<SignalRecord> shown, IEnumerable<DischargeSample> discharges)
    {
        signals.AddPhases(shown);
        headways.Add(discharges);
    }

    /// <returns>Null if the plant does not tell what single vehicles lose.</returns>
    public RunMeasures? Finish(PlantTotals totals, bool withTimelines)
    {
        if (totals is not { LastLosses: { } lastLosses, EntryWaitSeconds: { } entryWaits })
        {
            return null;
        }

        trips.Finish(lastLosses);
        var periodSeconds = Math.Clamp((int)RunProgress.DemandEndSeconds(network.Scenario), 1, Math.Max(1, plant.TimeSeconds));
        var summary = new JunctionSummary(network, trips, signals, headways, entryWaits, periodSeconds);
        var atJunctions = trips.Movements.Concat(trips.Unfinished).Sum(tally => tally.DelaySeconds);
        return new RunMeasures(
            periodSeconds,
            new DelayShares(atJunctions, trips.OtherRoadsSeconds, entryWaits.Sum()),
            [.. Enumerable.Range(0, network.Scenario.Junctions.Count).Select(summary.Of)])
        {
            Timelines = withTimelines ? [.. network.Signals.Select(TimelineOf)] : [],
        };
    }

    private SignalTimeline TimelineOf(NetworkSignal signal)
    {
        var groups = signals.Groups[signal.Index];

        // Nobody knows which way those will turn who are still there at the end, so they stand with their approach's busiest group.
        var unfinished = groups.SelectMany(group => group.Movements, (group, movement) => (Group: group, Movement: movement))
            .GroupBy(way => way.Movement.From)
            .ToLookup(link => link.MaxBy(way => trips.Movements[way.Movement.Index].Vehicles).Group, link => trips.Unfinished[link.Key]);
        GroupTimeline Of(GroupMeter group)
        {
            var tallies = group.Movements.Select(movement => trips.Movements[movement.Index]).Concat(unfinished[group]);
            var (seconds, vehicles) = new QueueSeries(tallies, plant.TimeSeconds).Changes();
            return new GroupTimeline(group.Heads.Id, group.ChangeSeconds, string.Concat(group.ColoursShown), seconds, vehicles);
        }

        return new SignalTimeline(signal.Id, plant.TimeSeconds, signals.Phases[signal.Index], [.. groups.Select(Of)]);
    }
}
