namespace TrafficPlatform.Capacity;

/// <summary>Reads the figures of each junction off a street whose queues have settled.</summary>
internal sealed class CapacityRows(Network network, RoadGeometry geometry, StreetModel street, TurnVolumes volumes)
{
    private readonly double periodHours = Assumptions.Manual.PeriodHours;
    private readonly GivingWay givingWay = new(network, street.Turns);

    /// <summary>Signals come first. A junction at which nobody ever waits has no row.</summary>
    public IEnumerable<JunctionCapacity> Junctions()
    {
        var signals = street.Signals.ToDictionary(signal => signal.Signal.Junction);
        return street.Turns.GroupBy(turn => turn.Movement.Junction).OrderBy(turns => !signals.ContainsKey(turns.Key))
            .Select(turns => Describe(network.Scenario.Junctions[turns.Key], [.. turns], signals.GetValueOrDefault(turns.Key)))
            .OfType<JunctionCapacity>();
    }

    public static string ControlOf(ControlType type) => type switch
    {
        ControlType.Pretimed => "pretimed",
        ControlType.Actuated => "actuated, free",
        ControlType.SemiActuated => "semi-actuated, free",
        _ => "actuated, coordinated",
    };

    private static int PlaceOf(Turn turn) => Movement.Turns.Index().FirstOrDefault(each => each.Item[0] == turn.Name.Letter[0]).Index;

    private JunctionCapacity? Describe(Junction junction, Turn[] turns, SignalModel? signal)
    {
        var (busy, isAllWay) = (Array.FindAll(turns, turn => turn.VehPerHour > 0), AllWayStop.Applies(turns));
        var signed = isAllWay
            ? AllWayStop.Lanes(network, geometry, busy)
            : busy.Where(GivingWay.Applies).GroupBy(turn => turn.Movement.From).SelectMany(approach => givingWay.Lanes([.. approach]));
        var signalled = signal?.Approaches.SelectMany(approach => approach.LaneSets, AtSignal) ?? [];
        List<string> links = [.. turns.Select(turn => network.Links[turn.Movement.From].Id).Distinct()];
        LaneGroupCapacity[] groups = [.. signalled.Concat(signed.Select(AtSign)).OrderBy(group => links.IndexOf(group.Link))];
        if (groups is [])
        {
            return null;
        }

        var flow = signal is null ? busy.Sum(turn => turn.VehPerHour) : groups.Sum(group => group.FlowVehPerHour);
        var delay = groups.Sum(group => group.FlowVehPerHour * group.DelaySeconds) / flow;
        return new JunctionCapacity
        {
            Junction = junction.Id,
            Name = Link.NameOfMeeting(turns.Select(turn => turn.Movement.From).Order().Select(link => network.Links[link])),
            Control = signal is not null ? ControlOf(signal.Layout.Type)
                : isAllWay ? "all-way stop"
                : turns.Any(turn => turn.Movement.StopSign) ? "two-way stop"
                : "give way",
            CycleSeconds = signal is null ? null : Math.Round(signal.Cycle.CycleSeconds, 1),
            FlowVehPerHour = Math.Round(flow, 1),
            DelaySeconds = Math.Round(delay, 1),
            LevelOfService = signal is not null || isAllWay ? TrafficMeasures.LevelOf(Math.Round(delay, 1), signal is not null) : null,
            LaneGroups = groups,
            Volumes =
            [
                .. turns.OrderBy(turn => links.IndexOf(network.Links[turn.Movement.From].Id)).ThenBy(PlaceOf)
                    .Select(
                        turn => new TurnVolume(turn.Name.Site, $"{turn.Name}", Math.Round(volumes.VehPerHour[turn.Movement.Index], 1))),
            ],
            Phases = signal is null ? [] : [.. signal.Design.Phases.Select((_, phase) => Estimate(signal, phase))],
        };
    }

    private static PhaseEstimate Estimate(SignalModel signal, int position)
    {
        var phase = signal.Design.Phases[position];
        var splitSeconds = DecimalSeconds.Exact(signal.Layout.GreenSeconds[position] + phase.ClearanceSeconds);
        return new PhaseEstimate(phase.Number, phase.Ring, splitSeconds, Math.Round(signal.Cycle.GreenSeconds[position], 1));
    }

    private LaneGroupCapacity AtSignal(Approach approach, LaneSet lanes)
    {
        var (signal, filtering, green) = (approach.Signal, approach.Filtering, lanes.Busiest.GreenSeconds);
        var (incremental, redSeconds) = (signal.IncrementalSeconds(lanes, filtering), signal.Cycle.CycleSeconds - green);
        var onGreen = approach.ArrivalsOnGreen(lanes);

        // A turn on red has to stop and find its gap, even where no queue forms.
        var gapSeconds = lanes.Turns.All(turn => turn.Turn.MayTurnOnRed)
            ? (1 - onGreen) * Math.Min(lanes.Busiest.HeadwaySeconds(Passage.OnRed), redSeconds / 2)
            : 0;
        var uniform = Math.Max(lanes.Queue.DelaySeconds, gapSeconds);
        var queue =
            ControlDelay.Queue95Vehicles(lanes, uniform, incremental, filtering, redSeconds, network.Links[approach.Link].SpeedKmh);
        Turn[] turns = [.. lanes.Turns.Select(turn => turn.Turn)];
        return Row(turns, lanes.Lanes, lanes.VehPerHour, signal.CapacityVehPerHour(lanes), uniform + incremental, queue) with
        {
            SaturationVehPerHour = Math.Round(lanes.SaturationVehPerHour),
            GreenSeconds = Math.Round(green, 1),
            ArrivalsOnGreen = Math.Round(onGreen, 2),
        };
    }

    private LaneGroupCapacity AtSign(SignedLane lane) =>
        Row(lane.Turns, lane.Lanes, lane.VehPerHour, lane.CapacityVehPerHour, lane.DelaySeconds(
            periodHours), lane.Queue95Vehicles(periodHours));

    private LaneGroupCapacity Row(Turn[] turns, int[] lanes, double flow, double capacity, double delaySeconds, double queueVehicles)
    {
        var (link, vehicles) = (network.Links[turns[0].Movement.From], network.Scenario.Vehicles);
        double StorageMetres(int lane) => link.Bays?.FirstOrDefault(bay => bay.Lane == lane)?.LengthMetres ?? link.LengthMetres;
        return new LaneGroupCapacity
        {
            LaneGroup = turns[0].Name.Bound + string.Concat(turns.OrderBy(PlaceOf).Select(turn => turn.Name.Letter)),
            Link = link.Id,
            Node = link.Node,
            Lanes = lanes.Length,
            FlowVehPerHour = Math.Round(flow, 1),
            CapacityVehPerHour = Math.Round(capacity),
            VolumeToCapacity = Math.Round(flow / capacity, 3),
            DelaySeconds = Math.Round(delaySeconds, 1),
            LevelOfService = Math.Round(flow / capacity, 3) > 1
                ? TrafficMeasures.WorstLevel
                : TrafficMeasures.LevelOf(Math.Round(delaySeconds, 1), hasSignal: turns[0].Movement.Signal >= 0),
            Queue95Vehicles = Math.Round(queueVehicles, 1),
            Queue95Metres = Math.Round(queueVehicles * (vehicles.LengthMetres + vehicles.StandstillGapMetres), 1),
            StorageMetres = Math.Round(lanes.Average(StorageMetres), 1),
        };
    }
}
