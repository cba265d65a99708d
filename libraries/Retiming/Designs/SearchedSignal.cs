using TrafficPlatform.Capacity;
using TrafficPlatform.Model;
using static TrafficPlatform.Model.DecimalSeconds;

namespace TrafficPlatform.Retiming;

/// <summary>All that a search chooses for one signal.</summary>
/// <param name="ShiftSeconds">When its first coordinated phase yields, on the system clock.</param>
internal sealed record Setting(ControlType Type, Splits Splits, int ShiftSeconds)
{
    public double CycleSeconds => Splits.CycleSeconds;

    public bool RunsFree => Type is ControlType.Actuated or ControlType.SemiActuated;
}

/// <summary>What a search may do with one signal.</summary>
/// <param name="Plan">The plan that new ones are made from.</param>
/// <param name="Moves">Null if it has to stay as it is.</param>
/// <param name="KeepsStages">Whether every new plan needs the stages of <paramref name="Plan"/>.</param>
internal sealed record SignalScope(SignalPlan Plan, ISplitMoves? Moves, CycleBounds Cycles, bool KeepsStages);

/// <summary>A signal's model under the setting that a search is trying.</summary>
internal sealed class SearchedSignal
{
    /// <summary>A green is ample at so many times the mean that its traffic asks for, and so much more.</summary>
    private const double AmpleFactor = 1.5, AmpleSeconds = 5;

    /// <summary>What each second beyond that costs (vehicles). Time that a ring has to fill goes to its through phase.</summary>
    private const double IdleThrough = 0.02, IdleTurn = 0.05;

    private readonly double[] idleWeights;
    private readonly SignalScope scope;
    private readonly PhaseLayout basis;

    /// <summary>The first coordinated phase. Its planned end is the one moment that actuation does not move.</summary>
    private readonly int yielding;

    public SearchedSignal(SignalModel model, SignalScope scope, ApproachCost[] costs)
    {
        (Model, this.scope, Costs, basis) = (model, scope, costs, PhaseLayout.Of(model.Design, scope.Plan));
        yielding = model.Design.Phases.Index().First(phase => phase.Item.Number == scope.Plan.CoordinatedPhases[0]).Index;
        bool IsThrough(int phase) => model.LaneSets.SelectMany(lanes => lanes.Turns)
            .Any(turn => turn.Turn.Kind == TurnKind.Through && turn.Turn.Movement.ProtectedBy.Contains(phase));
        idleWeights = [.. model.Design.Phases.Select((_, phase) => IsThrough(phase) ? IdleThrough : IdleTurn)];
        IsKept = scope.Moves is null;
        if (scope.Moves is { } moves)
        {
            Set(new Setting(scope.Plan.Type, moves.Start, (int)Math.Round(basis.StartSeconds[yielding] + basis.GreenSeconds[yielding])));
            First = Setting;
        }
    }

    public SignalModel Model { get; }

    public int Index => Model.Signal.Index;

    public ApproachCost[] Costs { get; }

    /// <summary>Those of the approaches that its platoons reach.</summary>
    public ApproachCost[] Fed { get; set; } = [];

    public bool IsKept { get; private set; }

    public ISplitMoves Moves => scope.Moves!;

    public CycleBounds Cycles => scope.Cycles;

    public bool IsMaster => scope.Plan.Master;

    /// <summary>The setting that the search started from. A signal that is kept has none, and no <see cref="Setting"/>.</summary>
    public Setting First { get; } = null!;

    public Setting Setting { get; private set; } = null!;

    /// <summary>Its control when it keeps a cycle.</summary>
    public ControlType CyclicType => scope.Plan.IsActuated ? ControlType.Coordinated : ControlType.Pretimed;

    /// <summary>How far rounding may move a green. It is more only where a minimum had to be made to fit.</summary>
    private double MostShiftSeconds => Math.Max(2 * StageView.UsualShiftSeconds, Model.Signal.View.LargestShiftSeconds);

    /// <summary>By phase, its busiest lane group's flow over what its split could carry.</summary>
    public double[] Loads()
    {
        var loads = new double[basis.IsMain.Length];
        foreach (var cost in Costs)
        {
            foreach (var (index, lanes) in cost.Approach.LaneSets.Index())
            {
                foreach (var phase in lanes.Busiest.Main.Phases)
                {
                    loads[phase] = Math.Max(loads[phase], cost.Load(index));
                }
            }
        }

        return loads;
    }

    /// <summary>
    /// What counts against splits that are far longer than their traffic needs. They cost little while detectors end them, but a failed
    /// detector or another make of controller would run them in full.
    /// </summary>
    public double IdleCost()
    {
        var (cost, layout) = (0.0, Model.Layout);
        for (var phase = 0; layout.Type != ControlType.Pretimed && phase < idleWeights.Length; phase++)
        {
            var own = Model.Design.Phases[phase];
            var ample =
                Math.Max(own.ShortestSplitSeconds - own.ClearanceSeconds, (AmpleFactor * Model.Cycle.WantedSeconds[phase]) + AmpleSeconds);
            cost += layout.IsMain[phase] ? 0 : idleWeights[phase] * Math.Max(0, layout.GreenSeconds[phase] - ample);
        }

        return cost;
    }

    /// <summary>Its cost for even arrivals, which no offset changes.</summary>
    public double CostAlone() => IdleCost() + Costs.Sum(cost => cost.WithEvenArrivals());

    public void Set(Setting setting)
    {
        if (!ReferenceEquals(setting.Splits, Setting?.Splits) || setting.Type != Setting.Type)
        {
            Model.Time(LayoutOf(setting));
            Array.ForEach(Costs, cost => cost.Refresh());
        }

        (Setting, Model.ShiftSeconds) = (setting, setting.ShiftSeconds);
    }

    /// <summary>Takes it out of the search, with the plan that it came with.</summary>
    public void Keep()
    {
        Model.Time(basis);
        (IsKept, Model.ShiftSeconds) = (true, 0);
    }

    public void Shift(int seconds)
    {
        var steps = CyclicQueue.StepsOf(Setting.CycleSeconds);
        Set(Setting with { ShiftSeconds = SignalTiming.Wrap(Setting.ShiftSeconds + seconds, steps) });
    }

    /// <summary>Its setting as a controller takes it. The offset keeps the tenths of the plan that it was made from.</summary>
    public SignalPlan ToPlan()
    {
        var isUnchanged = Setting.RunsFree ? Setting.Splits == First.Splits : Setting == First;
        if (isUnchanged && Setting.CycleSeconds == scope.Plan.CycleSeconds)
        {
            return scope.Plan;
        }

        var (layout, phases) = (Model.Layout, Model.Design.Phases);
        PhaseTimes[] times =
        [
            .. phases.Select(
                (phase, place) => new PhaseTimes(phase, layout.StartSeconds[place], layout.GreenSeconds[place], layout.CycleSeconds)
                .Shifted(Setting.ShiftSeconds)),
        ];
        Split[] ordered =
            [.. layout.Sides.SelectMany(side => side).SelectMany(ring => ring).Select(phase => scope.Plan.SplitOf(phases[phase].Number))];
        var plan = (scope.Plan with { Type = Setting.Type, Splits = ordered, ReferencePhases = scope.Plan.CoordinatedPhases }).With(times);
        var movedSeconds = plan.OffsetSeconds - scope.Plan.OffsetSeconds;
        return plan.Shifted(plan.RunsFree ? -movedSeconds : -Math.IEEERemainder(movedSeconds, 1));
    }

    /// <summary>Whether its setting is within the limits of the cycle, and still fits once it is rounded to whole seconds.</summary>
    public bool CanRun()
    {
        if (Setting.CycleSeconds < Cycles.ShortestSeconds || Setting.CycleSeconds > Cycles.LongestSeconds)
        {
            return false;
        }

        try
        {
            var views = StageView.Of(Model.Design, scope.KeepsStages ? [ToPlan(), scope.Plan] : [ToPlan()], crossings: null);
            return views[0].HasStagesOf(views[^1]) && views[0].LargestShiftSeconds <= MostShiftSeconds;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private PhaseLayout LayoutOf(Setting setting)
    {
        var (splits, phases) = (setting.Splits, Model.Design.Phases);
        var (starts, greens, maximums) = (new double[phases.Count], new double[phases.Count], new double[phases.Count]);
        var origin = splits.StartSeconds[yielding] + splits.Seconds[yielding] - phases[yielding].ClearanceSeconds;
        for (var phase = 0; phase < phases.Count; phase++)
        {
            starts[phase] = Wrap(splits.StartSeconds[phase] - origin, splits.CycleSeconds);
            greens[phase] = Exact(splits.Seconds[phase] - phases[phase].ClearanceSeconds);
            var isUnbounded = !setting.RunsFree && scope.Plan.SplitOf(phases[phase].Number).InhibitsMax;
            maximums[phase] = isUnbounded ? double.PositiveInfinity : greens[phase];
        }

        var isMain =
            setting.Type == basis.Type ? basis.IsMain : [.. phases.Select(phase => scope.Plan.CoordinatedPhases.Contains(phase.Number))];
        return new PhaseLayout(setting.Type, splits.CycleSeconds, splits.Sides, starts, greens, maximums, isMain);
    }
}
