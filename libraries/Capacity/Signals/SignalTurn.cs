namespace TrafficPlatform.Capacity;

/// <summary>What a turn may do at one moment of the cycle.</summary>
internal enum Passage
{
    Red,
    OnRed,
    Protected,

    /// <summary>Permitted, while the stream that it gives way to has red.</summary>
    Unopposed,

    /// <summary>Permitted, while the oncoming queue leaves no gap.</summary>
    Blocked,

    /// <summary>Permitted, through the gaps.</summary>
    Filtering,
}

/// <summary>A turn that a signal controls: when it may go in the mean cycle, and how fast.</summary>
internal sealed class SignalTurn(Turn turn)
{
    /// <summary>A wait of an hour stands for never, and keeps every rate above 0.</summary>
    private const double LongestHeadwaySeconds = 3600;

    private readonly double[] headways = new double[Enum.GetValues<Passage>().Length];
    private MeanCycle cycle = null!;

    public Turn Turn => turn;

    public Greens Protected { get; } = new(turn.Movement.ProtectedBy, turn.ExtraLostSeconds);

    public Greens Permitted { get; } = new(turn.Movement.PermittedBy, turn.ExtraLostSeconds);

    /// <summary>Those with traffic that it gives way to in a permitted green, the busiest first.</summary>
    public SignalTurn[] Opposing { get; set; } = [];

    /// <summary>The lanes whose queue it has to wait for, which are those of the busiest of <see cref="Opposing"/>.</summary>
    public LaneSet[] OpposingLanes { get; set; } = [];

    /// <summary>Those with traffic that it joins when it turns on red.</summary>
    public SignalTurn[] Joined { get; set; } = [];

    public bool SharesLane { get; set; }

    public double OpposingVehPerHour => Opposing.Sum(other => other.Turn.VehPerHour);

    /// <summary>The stretch in which the oncoming queue leaves.</summary>
    public (double Start, double Seconds) Blocked { get; private set; }

    /// <summary>Its protected greens, or its permitted ones if it has none.</summary>
    public Greens Main => Protected.Phases.IsEmpty ? Permitted : Protected;

    public double GreenSeconds => Math.Min(cycle.CycleSeconds, Protected.Seconds + Permitted.Seconds);

    /// <summary>The time that each of its vehicles takes of a lane.</summary>
    public double HeadwaySeconds(Passage passage) => headways[(int)passage];

    public void FindGreens(MeanCycle mean)
    {
        cycle = mean;
        Protected.Find(mean);
        Permitted.Find(mean);
        if (turn.Kind == TurnKind.Far && !SharesLane)
        {
            Protected.Lead(Permitted, mean);
        }
    }

    /// <summary>Call it once all turns have their greens, and again when the queues that it gives way to have changed.</summary>
    /// <param name="walkSeconds">By phase, the longest that people cross in its green.</param>
    public void FindHeadways(double[] walkSeconds)
    {
        double WalkIn(Greens greens) => greens.Phases is [var first, ..] ? Math.Min(greens.Seconds, walkSeconds[first]) : 0;
        var unoccupied =
            turn.Kind == TurnKind.Near ? CrossingConflicts.OfNearTurn(turn, cycle.CycleSeconds, Main.Seconds, WalkIn(Main)) : 1;
        var own = turn.ThroughVehPerHour / turn.Equivalent * unoccupied;
        Set(Passage.Protected, own);
        if (turn.MayTurnOnRed)
        {
            Set(Passage.OnRed, OnRedVehPerHour());
        }

        if (Permitted.Phases.IsEmpty)
        {
            return;
        }

        var longest = OpposingLanes.MaxBy(lanes => lanes.ClearingSeconds);
        Blocked = longest is null ? default : (longest.OriginSeconds, longest.ClearingSeconds);
        var opposing = OpposingVehPerHour * (longest?.DensityAfterQueue ?? 1);
        var factor = turn.Adjustment * (turn.Kind == TurnKind.Far
            ? CrossingConflicts.OfFarTurn(turn, cycle.CycleSeconds, Permitted.Seconds, WalkIn(Permitted), Blocked.Seconds, opposing)
            : unoccupied);
        var unopposed = turn.Kind == TurnKind.Far ? Math.Min(own, factor * Gaps.PermittedTurn.VehPerHour(0)) : own;
        Set(Passage.Unopposed, unopposed);
        Set(Passage.Filtering, Opposing is [] ? unopposed : Math.Min(own, factor * Gaps.PermittedTurn.VehPerHour(opposing)));
    }

    public Passage At(double time)
    {
        if (Protected.Contains(time))
        {
            return Passage.Protected;
        }

        if (!Permitted.Contains(time))
        {
            return turn.MayTurnOnRed ? Passage.OnRed : Passage.Red;
        }

        return Opposing is not [var main, ..] || !main.Protected.Contains(time) ? Passage.Unopposed
            : cycle.Wrap(time - Blocked.Start) < Blocked.Seconds ? Passage.Blocked
            : Passage.Filtering;
    }

    private void Set(Passage passage, double vehPerHour) => headways[(int)passage] = Math.Min(LongestHeadwaySeconds, 3600 / vehPerHour);

    /// <summary>
    /// The mean over its red. Each stream that it joins is bunched into its own green, and only the nearest lane counts.
    /// </summary>
    private double OnRedVehPerHour()
    {
        var redSeconds = cycle.CycleSeconds - GreenSeconds;
        var (freeSeconds, vehicles) = (redSeconds, 0.0);
        foreach (var other in Joined)
        {
            if (Math.Min(freeSeconds, other.Main.Seconds) is > 0 and var seconds)
            {
                vehicles += seconds * Gaps.TurnOnRed.VehPerHour(other.Turn.VehPerHour / other.Turn.Lanes * cycle.CycleSeconds / seconds);
                freeSeconds -= seconds;
            }
        }

        return redSeconds > 0 ? (vehicles + (freeSeconds * Gaps.TurnOnRed.VehPerHour(0))) / redSeconds : 0;
    }
}
