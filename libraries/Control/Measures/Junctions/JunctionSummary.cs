using TrafficPlatform.Model;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>Turns the counts of a run that has ended into the measures of its junctions.</summary>
/// <param name="entryWaitSeconds">By link.</param>
internal sealed class JunctionSummary(
    Network network,
    TripFollower trips,
    SignalMeters signals,
    SaturationHeadways headways,
    IReadOnlyList<double> entryWaitSeconds,
    int periodSeconds)
{
    public const int Decimals = 3;

    private readonly ILookup<int, NetworkMovement> movementsAt = network.Movements.ToLookup(movement => movement.Junction);
    private readonly Dictionary<int, NetworkSignal> signalAt = network.Signals.ToDictionary(signal => signal.Junction);

    public JunctionMeasures Of(int junction)
    {
        var signal = signalAt.GetValueOrDefault(junction);
        int[] links = [.. movementsAt[junction].Select(movement => movement.From).Distinct()];
        ApproachMeasures[] approaches = [.. links.Select(OfApproach)];
        var traffic = Measure([.. movementsAt[junction]], links) with
        {
            VolumeToCapacity = approaches.Max(approach => approach.Traffic.VolumeToCapacity),
            SplitFailures = signal is null ? null : approaches.Sum(approach => approach.Traffic.SplitFailures),
        };
        return new JunctionMeasures(network.Scenario.Junctions[junction].Id, signal is not null, traffic, approaches)
        {
            Name = Link.NameOfMeeting(links.Select(link => network.Links[link])),
            Phases = signal is null ? [] : [.. signal.Phases.Select((_, phase) => OfPhase(signal, phase))],
            Groups = signal is null ? [] : [.. signals.Groups[signal.Index].Select(OfGroup)],
        };
    }

    private static double Round(double value) => Math.Round(value, Decimals);

    private static double Per(double amount, int vehicles) => vehicles > 0 ? Round(amount / vehicles) : 0;

    private ApproachMeasures OfApproach(int link)
    {
        var turns = network.Outgoing(link);
        var loads = LaneLoads(link);
        TrafficMeasures WithSignal(TrafficMeasures traffic, IEnumerable<NetworkMovement> movements)
        {
            WayCount[] ways = [.. movements.SelectMany(movement => signals.Ways[movement.Index])];
            return traffic with
            {
                VolumeToCapacity = ways.Max(way => (double?)Round(loads[way.Lane])),
                SplitFailures = ways.Max(way => (int?)way.Group.SplitFailures),
            };
        }

        return new ApproachMeasures(
            network.Links[link].Id,
            WithSignal(Measure(turns, [link]), turns),
            [.. turns.Select(turn => new MovementMeasures(network.Links[turn.To].Id, WithSignal(Measure([turn], []), [turn])))])
        {
            Name = network.Links[link].Name,
            WaitingToEnterSeconds = Round(entryWaitSeconds[link]),
        };
    }

    /// <summary>By lane, its degree of saturation: the share of its greens that its vehicles needed to cross or stood blocked.</summary>
    private Dictionary<int, double> LaneLoads(int link)
    {
        double Share(double seconds, GroupMeter group) =>
            group.GreenSecondsBefore(periodSeconds) is > 0 and var green ? seconds / green : 0;
        double Load(IGrouping<int, WayCount> lane)
        {
            // In a shared lane, a vehicle that waits at its own red blocks a minor turn's green at no cost.
            var main = lane.MaxBy(way => way.Vehicles)!.Group;
            return lane.Sum(way => Share(way.Vehicles * headways.SecondsOn(link), way.Group))
                + Share(main.BlockedSeconds(link, lane.Key), main);
        }

        return network.Outgoing(link).SelectMany(movement => signals.Ways[movement.Index]).GroupBy(way => way.Lane)
            .ToDictionary(lane => lane.Key, Load);
    }

    /// <param name="links">Those whose unfinished vehicles count too.</param>
    private TrafficMeasures Measure(IReadOnlyList<NetworkMovement> movements, int[] links)
    {
        Tally[] tallies =
            [.. movements.Select(movement => trips.Movements[movement.Index]), .. links.Select(link => trips.Unfinished[link])];
        Tally[] signalled = [.. movements.Where(movement => movement.Signal >= 0).Select(movement => trips.Movements[movement.Index])];
        var (vehicles, atSignal) = (tallies.Sum(tally => tally.Vehicles), signalled.Sum(tally => tally.Vehicles));
        var delaySeconds = Per(tallies.Sum(tally => tally.DelaySeconds), vehicles);
        var isRated = vehicles > 0 && movements.Any(movement => TripFollower.Holds(network, movement));
        var queue = new QueueSeries(tallies, periodSeconds);
        return new TrafficMeasures
        {
            Vehicles = vehicles,
            VehiclesPerHour = Round(3600.0 * vehicles / periodSeconds),
            DelaySeconds = delaySeconds,
            LevelOfService = isRated ? TrafficMeasures.LevelOf(delaySeconds, signalAt.ContainsKey(movements[0].Junction)) : null,
            StopsPerVehicle = Per(tallies.Sum(tally => tally.Stops), vehicles),
            MeanQueueVehicles = Round(queue.Mean),
            Queue95Vehicles = queue.Percentile95(),
            ArrivalsOnGreen = atSignal > 0 ? Per(signalled.Sum(tally => tally.ArrivedOnGreen), atSignal) : null,
        };
    }

    private PhaseMeasures OfPhase(NetworkSignal signal, int phase) =>
        new(phase + 1, Intervals.Of(signals.Phases[signal.Index].Select(change => (change.TimeSeconds, change.Phase == phase))));

    private GroupMeasures OfGroup(GroupMeter group) => new(
        group.Heads.Id,
        group.Heads.Kind,
        [.. group.Movements.Select(network.NameOf)],
        group.LengthsOf(Colours.IsGreen),
        group.LengthsOf(Colours.IsRed),
        group.SplitFailures);
}
