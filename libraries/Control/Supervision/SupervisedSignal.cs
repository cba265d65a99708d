using TrafficPlatform.Model;
using TrafficPlatform.Monitoring;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>
/// One signal of a run: who sets it, the monitors that watch it, and its way back to the shipped program after a breach.
/// </summary>
internal sealed class SupervisedSignal
{
    private readonly IPlant plant;
    private readonly NetworkSignal signal;
    private readonly Cabinet? cabinet;
    private readonly SignalSetup setup;
    private readonly SignalSpecification? specification;
    private readonly ConflictMonitor? conflicts;
    private readonly RedMonitor? reds;
    private readonly string? leftAloneBecause;
    private Queue<string>? wayBack;
    private ShippedReplay? replay;
    private RunWarning? breach;
    private string? commanded;
    private bool isRunByPlant;

    /// <param name="cabinet">Null where the plant runs all signals itself.</param>
    public SupervisedSignal(Network network, NetworkSignal signal, IPlant plant, Cabinet? cabinet, SignalMode mode)
    {
        (this.plant, this.signal, this.cabinet) = (plant, signal, cabinet);
        var layout = plant.Signals[signal.Index];
        setup = cabinet?.Setup ?? new SignalSetup(network, signal, layout, isAdaptive: false);
        isRunByPlant = cabinet is null || (cabinet.Guard is null && layout.Own is not null);
        IsControlled = mode != SignalMode.Shipped
            && (cabinet is null ? layout.Own is { IsActuated: true } : cabinet is { Guard: not null, RunsAsBuiltBecause: null });
        leftAloneBecause = IsControlled || mode == SignalMode.Shipped
            ? null
            : cabinet?.RunsAsBuiltBecause ?? setup.LeftAloneBecause ?? "the plant can actuate none of its stages";
        specification = isRunByPlant ? layout.Own?.Specification : setup.Program?.Specification;
        conflicts = specification is null
            ? null
            : new ConflictMonitor(layout, specification, isRunByPlant ? layout.Own?.ToleranceSeconds ?? 0 : 0, setup.Program?.OtherStates);
        if (cabinet is { RedLimit: not null, Setup.Program: { } program })
        {
            reds = new RedMonitor(network, layout, program.Specification, program.CycleSeconds + program.MinGreenSeconds.Sum());
        }
    }

    /// <summary>Whether the run's controller has had it all along.</summary>
    public bool IsControlled { get; private set; }

    /// <inheritdoc cref="SignalSetup.RunsTimetable"/>
    public bool HasTimetable => setup.RunsTimetable;

    public IEnumerable<RunWarning> Warnings
    {
        get
        {
            var leftAlone = leftAloneBecause is null ? null : SignalSetup.LeftAlone(signal.Id, leftAloneBecause);
            return new[] { breach, leftAlone }.OfType<RunWarning>().Concat(setup.Warnings)
                .Concat(TimetableWarnings.OfSignal(signal.Id, setup));
        }
    }

    public SignalStatus Status(SignalTiming running) => breach is null ? setup.Status(running) : setup.StatusAfterBreach(signal.Timing);

    /// <summary>Sets the heads for the coming second, unless the plant does.</summary>
    public void Command()
    {
        // A plant's own ring controller cannot be put at a given point of its cycle, so there the replay goes on.
        if (!isRunByPlant && wayBack is { Count: 0 } && setup.Layout.Own is { } own && !(signal.HasRings && own.Specification is null))
        {
            plant.Release(signal.Index);
            isRunByPlant = true;
        }

        if (!isRunByPlant && NextState() is { } state && state != commanded)
        {
            plant.Show(signal.Index, commanded = state);
        }
    }

    /// <summary>Call it after each second.</summary>
    public void Watch()
    {
        if (conflicts is null || specification is null || breach is not null)
        {
            return;
        }

        var (second, shown) = (plant.TimeSeconds - 1, plant.Shown(signal.Index));
        if ((conflicts.Watch(second, shown) ?? reds?.Watch(shown, plant.Vehicles)) is not { } found)
        {
            return;
        }

        var isCommanded = IsControlled || cabinet?.RunsAsBuiltBecause is not null;
        var remedy = isCommanded
            ? "It ran its shipped program from then on. Please report this as a fault."
            : "It was running its shipped program, and went on with it. Check that program against the junction.";
        breach = RunWarning.AtSignal(WarningCodes.SignalBreach, signal.Id, $"At {second} s {found.What}. {remedy}");
        if (isCommanded)
        {
            replay = new ShippedReplay(setup.Cycle, setup.Layout.OffsetSeconds);
            wayBack = new Queue<string>(replay.WayBack(shown, plant.TimeSeconds, specification));
            (IsControlled, isRunByPlant, commanded) = (false, false, null);
            cabinet?.Guard = null;
        }
    }

    private string? NextState() => wayBack is { Count: > 0 } ? wayBack.Dequeue() : replay?.StateAt(plant.TimeSeconds) ?? cabinet?.State;
}
