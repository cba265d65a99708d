namespace TrafficPlatform.Capacity;

/// <summary>Turns that give way without a signal, by chapter 20 of the Highway Capacity Manual on two-way stops.</summary>
/// <param name="all">By movement.</param>
internal sealed class GivingWay(Network network, Turn[] all)
{
    private const double LeastVehPerHour = 1;

    /// <summary>What a stream counts for if it turns across the main road, and if it only may be in the way.</summary>
    private const double MainTurnWeight = 2, HalfWeight = 0.5;

    /// <summary>A turn out of the stem of a T has nobody opposite to watch.</summary>
    private const double StemReliefSeconds = 0.7;

    /// <summary>
    /// What each per cent of grade adds to the critical gap of a turn round the kerb, and of any other from a side road.
    /// </summary>
    private const double NearGradeSeconds = 0.1, OtherGradeSeconds = 0.2;

    /// <summary>For a main road with one lane each way, and for a wider one.</summary>
    private static readonly Gaps[] MainTurn = [new(4.1, 2.2), new(4.1, 2.2)], SideNear = [Gaps.TurnOnRed, new(6.9, 3.3)],
        SideThrough = [new(6.5, 4), new(6.5, 4)], SideFar = [new(7.1, 3.5), new(7.5, 3.5)], HeavyExtra = [new(1, 0.9), new(2, 1)];

    private readonly Dictionary<Turn, double> capacities = [];

    public static bool Applies(Turn turn) => turn.Movement is { Signal: < 0 } and ({ StopSign: true } or { YieldsTo.Count: > 0 });

    /// <param name="turns">Those of one approach that have traffic and give way.</param>
    public IEnumerable<SignedLane> Lanes(IReadOnlyList<Turn> turns) =>
        from lanes in SignedLane.Group(turns)
        let busyHours = lanes.Turns.Zip(lanes.VehPerHour, (turn, flow) => flow / CapacityOf(turn)).Sum()
        let laneCapacity = lanes.VehPerHour.Sum() / busyHours
        select new SignedLane(lanes.Turns, lanes.Lanes, lanes.VehPerHour.Sum(), laneCapacity * lanes.Lanes.Length, 3600 / laneCapacity);

    /// <summary>Of one lane. A gap is of no use while a turn with more right of way is waiting for it.</summary>
    private double CapacityOf(Turn turn)
    {
        if (capacities.TryGetValue(turn, out var known))
        {
            return known;
        }

        // Turns that give way to each other see this value, and so the search ends.
        var potential = capacities[turn] = Math.Max(LeastVehPerHour, GapsOf(turn).VehPerHour(ConflictingVehPerHour(turn)));
        var unqueued = Rivals(turn).Where(other => Applies(other) && other.VehPerHour > 0)
            .Aggregate(1.0, (chance, other) => chance * Math.Max(0, 1 - (other.VehPerHour / other.Lanes / CapacityOf(other))));
        return capacities[turn] = Math.Max(LeastVehPerHour, potential * unqueued);
    }

    private static bool IsMainStream(Turn turn) => turn is { Kind: TurnKind.Through, Movement.Signal: < 0 } && !Applies(turn);

    private IEnumerable<Turn> Rivals(Turn turn) =>
        turn.Movement.YieldsTo.Select(other => all[other]).Where(other => other.Movement.From != turn.Movement.From);

    /// <summary>A turn off the main road gives way only to oncoming traffic, while its own approach goes on unhindered.</summary>
    private bool IsOnMainRoad(Turn turn) => !turn.Movement.StopSign && turn.Kind == TurnKind.Far
        && network.Outgoing(turn.Movement.From).Any(other => !Applies(all[other.Index]));

    private double ConflictingVehPerHour(Turn turn)
    {
        double Weight(Turn other) => other.Movement.Signal >= 0 ? 1.0 / other.Lanes
            : IsOnMainRoad(turn) ? 1
            : IsOnMainRoad(other) ? MainTurnWeight
            : Applies(other) ? HalfWeight
            : other.Kind == TurnKind.Through && other.Movement.To == turn.Movement.To && turn.Kind != TurnKind.Through ? 1.0 / other.Lanes
            : 1;

        // A driver cannot tell whether somebody in the nearest lane is going to turn off first.
        var turningOff =
            from other in Rivals(turn)
            where IsMainStream(other) && !IsOnMainRoad(turn)
            from beside in network.Outgoing(other.Movement.From).Select(movement => all[movement.Index])
            where beside.Kind == TurnKind.Near && (beside.Movement.Lanes & other.Movement.Lanes) != 0
            select beside;
        return Rivals(turn).Sum(other => Weight(other) * other.VehPerHour) + (turn.Conditions.PedestriansPerHour ?? 0)
            + (HalfWeight * turningOff.Except(Rivals(turn)).Sum(other => other.VehPerHour));
    }

    private Gaps GapsOf(Turn turn)
    {
        var width = Rivals(turn).Any(other => IsMainStream(other) && other.Lanes > 1) ? 1 : 0;
        var (heavyShare, grade) = ((turn.Conditions.HeavyPercent ?? 0) / 100, turn.Conditions.GradePercent ?? 0);
        var isStem = network.Outgoing(turn.Movement.From).All(other => all[other.Index].Kind != TurnKind.Through);
        var (usual, extraSeconds) = turn.Kind switch
        {
            _ when IsOnMainRoad(turn) => (MainTurn[width], 0),
            TurnKind.Near => (SideNear[width], NearGradeSeconds * grade),
            TurnKind.Through => (SideThrough[width], OtherGradeSeconds * grade),
            _ => (SideFar[width], (OtherGradeSeconds * grade) - (isStem ? StemReliefSeconds : 0)),
        };
        return new Gaps(
            usual.CriticalSeconds + extraSeconds + (heavyShare * HeavyExtra[width].CriticalSeconds),
            usual.FollowUpSeconds + (heavyShare * HeavyExtra[width].FollowUpSeconds));
    }
}
