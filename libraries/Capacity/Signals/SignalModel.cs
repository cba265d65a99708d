namespace TrafficPlatform.Capacity;

/// <summary>
/// One signal with its traffic. <see cref="Time"/> finds the greens that a plan gives, and <see cref="Queue"/> the queues that the
/// arrivals then form. Both reuse their arrays, so a search can call them very often, though from one thread only.
/// </summary>
internal sealed class SignalModel
{
    private const int MostRounds = 40;
    private const double SettledSeconds = 0.1;

    /// <summary>A longer green shortens its own queue, so a whole step towards it would overshoot.</summary>
    private const double Damping = 0.7;

    /// <summary>Where the turners of two approaches hold each other up, their queues are found in so many rounds.</summary>
    private const int MutualRounds = 3;

    private readonly IReadOnlyList<SignalPhase> phases;
    private readonly Assumptions assumptions;
    private readonly SignalTurn[] turns;
    private readonly PhaseDemand[] demands;

    /// <summary>By phase, the traffic of other rings with which it comes on by dual entry (veh/s).</summary>
    private readonly double[] entering;

    private readonly double[] walkSeconds;
    private readonly LaneSet[] unhindered, givingWay;
    private readonly int givingWayRounds;

    /// <param name="layout">The plan under which drivers choose their lanes. It is also the first that is timed.</param>
    /// <param name="all">By movement of the network.</param>
    public SignalModel(Network network, NetworkSignal signal, StageView view, PhaseLayout layout, Turn[] all, Assumptions assumptions)
    {
        (Signal, Design, phases, this.assumptions, Layout) = (signal, view.Design, view.Design.Phases, assumptions, layout);
        (Cycle, walkSeconds) = (new MeanCycle(phases), new double[phases.Count]);
        turns = [.. signal.Movements.Where(movement => all[movement].VehPerHour > 0).Select(movement => new SignalTurn(all[movement]))];
        FindRivals(view);
        Plan(layout);
        FindGreens();
        Approaches =
            [.. turns.GroupBy(turn => turn.Turn.Movement.From).Select(own => new Approach(this, own.Key, LaneChoice.Of([.. own])))];
        LaneSets = [.. Approaches.SelectMany(approach => approach.LaneSets)];
        foreach (var turn in turns.Where(turn => turn.Opposing.Length > 0))
        {
            turn.OpposingLanes = Array.FindAll(LaneSets, lanes => lanes.Turns.Contains(turn.Opposing[0]));
        }

        (unhindered, givingWay) = (Array.FindAll(LaneSets, lanes => !lanes.GivesWay), Array.FindAll(LaneSets, lanes => lanes.GivesWay));
        givingWayRounds = turns.Any(turn => turn.OpposingLanes.Any(lanes => lanes.GivesWay)) ? MutualRounds : 1;
        demands = [.. phases.Select((_, phase) => new PhaseDemand(network, Design, phase, LaneSets))];
        double Beside(SignalPhase phase) => demands.Where((_, other) => phases[other].RunsBeside(phase)).Sum(other => other.VehPerSecond);
        entering = [.. phases.Select(phase => phase.DualEntry ? Beside(phase) : 0)];
        Time(layout);
    }

    public NetworkSignal Signal { get; }

    public SignalDesign Design { get; }

    public PhaseLayout Layout { get; private set; }

    public MeanCycle Cycle { get; }

    /// <summary>How much later than its layout says it runs, so that a search can try an offset without timing it again.</summary>
    public int ShiftSeconds { get; set; }

    /// <summary>Those that have traffic.</summary>
    public Approach[] Approaches { get; }

    public LaneSet[] LaneSets { get; }

    /// <summary>The greens are found for even arrivals, and so do not depend on any offset.</summary>
    public void Time(PhaseLayout layout)
    {
        Plan(layout);
        Serve();
        for (var round = 0; layout.Type != ControlType.Pretimed && round < MostRounds; round++)
        {
            var change = 0.0;
            for (var phase = 0; phase < phases.Count; phase++)
            {
                var (share, green) = demands[phase].In(Cycle, layout.IsMain[phase], entering[phase]);
                change = Math.Max(change, layout.IsCoordinated(phase) ? 0 : Math.Abs(green - Cycle.WantedSeconds[phase]));
                Cycle.ServedShares[phase] = share;
                Cycle.WantedSeconds[phase] = double.Lerp(Cycle.WantedSeconds[phase], green, round == 0 ? 1 : Damping);
            }

            Cycle.Actuate(layout);
            Serve();
            if (change < SettledSeconds && round > 0)
            {
                break;
            }
        }

        Array.ForEach(LaneSets, lanes => lanes.Queue.Open(lanes, Cycle.CycleSeconds));
    }

    /// <summary>Turns that give way come last, since platoons change the queues that they wait for.</summary>
    public void Queue()
    {
        Array.ForEach(Approaches, approach => approach.Gather());
        Array.ForEach(Approaches, approach => approach.Queue(givingWay: false));
        if (givingWay.Length == 0)
        {
            return;
        }

        if (givingWayRounds > 1)
        {
            Array.ForEach(Approaches, approach => approach.Queue(givingWay: true));
        }

        foreach (var lanes in givingWay)
        {
            var (clearing, density) = (lanes.ClearingSeconds, lanes.DensityAfterQueue);
            ServeAgain(lanes);
            (lanes.ClearingSeconds, lanes.DensityAfterQueue) = (clearing, density);
            lanes.Queue.Open(lanes, Cycle.CycleSeconds);
        }

        Array.ForEach(Approaches, approach => approach.Queue(givingWay: true));
    }

    /// <summary>A phase is skipped only when nobody is there, so that takes nothing from a lane group's capacity.</summary>
    public double CapacityVehPerHour(LaneSet lanes)
    {
        var skippedSeconds = 0.0;
        foreach (var phase in lanes.Busiest.Main.Phases)
        {
            skippedSeconds += (1 - Cycle.ServedShares[phase]) * Math.Min(Cycle.WantedSeconds[phase], Cycle.AvailableSeconds[phase]);
        }

        return lanes.CapacityVehPerHour + (lanes.SaturationVehPerHour * skippedSeconds / Cycle.CycleSeconds);
    }

    /// <summary>What a lane group could carry if its phases ran for as long as they may (veh/h).</summary>
    public double AvailableVehPerHour(LaneSet lanes)
    {
        var spareSeconds = 0.0;
        foreach (var phase in lanes.Busiest.Main.Phases)
        {
            spareSeconds += Math.Max(0, Cycle.AvailableSeconds[phase] - Cycle.GreenSeconds[phase]);
        }

        return lanes.CapacityVehPerHour + (lanes.SaturationVehPerHour * spareSeconds / Cycle.CycleSeconds);
    }

    /// <summary>The delay that random arrivals and overload add, d2.</summary>
    public double IncrementalSeconds(LaneSet lanes, double filtering)
    {
        var own = lanes.Busiest.Main.Phases;
        var isFixed = Layout.Type == ControlType.Pretimed || own.IsEmpty;
        foreach (var phase in own)
        {
            isFixed |= Layout.IsCoordinated(phase) || demands[phase].IsFixed;
        }

        var control = isFixed
            ? ControlDelay.FixedGreen
            : ControlDelay.ActuatedGreen(demands[own[0]].PassageSeconds, lanes.VehPerHour / AvailableVehPerHour(lanes));
        var capacity = CapacityVehPerHour(lanes);
        return ControlDelay.IncrementalSeconds(lanes.VehPerHour / capacity, capacity, control * filtering, assumptions.PeriodHours);
    }

    private void FindRivals(StageView view)
    {
        foreach (var turn in turns)
        {
            var movement = turn.Turn.Movement;
            var rivals =
                turns.Where(other => other.Turn.Movement.From != movement.From && movement.YieldsTo.Contains(other.Turn.Movement.Index))
                .OrderByDescending(other => other.Turn.VehPerHour).ToList();
            turn.Opposing = [.. rivals.Where(other => view.MayRunTogether(movement.PermittedBy, other.Turn.Movement.ProtectedBy))];
            turn.SharesLane = turns.Any(other =>
                other != turn && other.Turn.Movement.From == movement.From && (other.Turn.Movement.Lanes & movement.Lanes) != 0);
            turn.Joined = [.. rivals.Where(other => movement.TurnsOnRed && other.Turn.Movement.To == movement.To)];
        }
    }

    /// <summary>People cross throughout a green that is timed for them, and otherwise only in their own time.</summary>
    private void Plan(PhaseLayout layout)
    {
        Layout = layout;
        Cycle.Plan(layout);
        for (var phase = 0; phase < phases.Count; phase++)
        {
            var hasOwnTime = layout.Type != ControlType.Pretimed && phases[phase] is { Recall: not Recall.RestInWalk, WalkSeconds: > 0 };
            walkSeconds[phase] = hasOwnTime ? phases[phase].CrossingSeconds : double.PositiveInfinity;
        }
    }

    private void FindGreens()
    {
        foreach (var turn in turns)
        {
            turn.FindGreens(Cycle);
        }

        foreach (var turn in turns)
        {
            turn.FindHeadways(walkSeconds);
        }
    }

    private void Serve()
    {
        foreach (var lanes in givingWay)
        {
            (lanes.ClearingSeconds, lanes.DensityAfterQueue) = (0, 1);
        }

        FindGreens();
        foreach (var lanes in unhindered)
        {
            lanes.Serve(Cycle, assumptions.Sneakers);
        }

        for (var round = 0; round < givingWayRounds; round++)
        {
            Array.ForEach(givingWay, ServeAgain);
        }
    }

    private void ServeAgain(LaneSet lanes)
    {
        foreach (var turn in lanes.Turns)
        {
            turn.FindHeadways(walkSeconds);
        }

        lanes.Serve(Cycle, assumptions.Sneakers);
    }
}
