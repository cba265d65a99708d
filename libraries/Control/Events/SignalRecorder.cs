using TrafficPlatform.Measures;
using TrafficPlatform.Model;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>Records what one signal does: its stages in every run, and its events where somebody has a use for them.</summary>
internal sealed class SignalRecorder
{
    private readonly NetworkSignal signal;
    private readonly Cabinet? cabinet;
    private readonly SignalLog stages;
    private readonly List<SignalEvent> events = [];
    private readonly IReadOnlyList<SignalPlan> plans;

    /// <summary>By stage of its program, where its rings are free.</summary>
    private readonly KnownStage[]? known;

    private readonly int phaseCount;
    private readonly PhaseEvents? phases;
    private readonly ShownPhases? shown;
    private readonly GuardedPhases? guarded;
    private readonly PedestrianEvents? pedestrians;
    private readonly bool isAdaptive;
    private int? cycleSeconds;

    /// <param name="cabinet">Null where the plant runs the signals itself.</param>
    /// <param name="options">Null keeps only the stages.</param>
    public SignalRecorder(Network network, NetworkSignal signal, SignalLayout layout, Cabinet? cabinet, RunOptions? options)
    {
        (this.signal, this.cabinet, stages) = (signal, cabinet, new SignalLog(network, signal, layout));
        plans = network.Scenario.Junctions[signal.Junction].Signal?.Plans ?? [];
        var program = cabinet?.Guard is null ? null : cabinet.Setup.Program;
        if (program is { HasFreeRings: true, Rings: { } free })
        {
            known =
            [
                .. program.States.Select((_, stage) => stage < program.GreenSeconds.Length
                    ? new KnownStage(program.ScenarioStages[stage])
                    : new KnownStage(SignalStep.Intergreen, free.NumbersOf(stage))),
            ];
        }

        if (options is { Events: true } || (options?.Detail >= RunDetail.Junctions && signal.HasRings))
        {
            var design = signal.View.Design;
            (phaseCount, phases, shown) = (design.Phases.Count, new(signal.Id, design, events), new(signal, layout));
            isAdaptive = cabinet is null ? Controllers.Resolve(options.Controller).IsAdaptive : cabinet.Scanner is not null;
            guarded = program?.Rings is { } rings ? new GuardedPhases(rings, cabinet!) : null;
            pedestrians = options.Events && guarded is not null ? new PedestrianEvents(signal.Id, cabinet!.Setup, events) : null;
        }
    }

    /// <summary>Call it after each second.</summary>
    /// <param name="timeSeconds">When that second began.</param>
    public void Observe(int timeSeconds, string state)
    {
        // A plant outside may lag behind the guard, and then only its state can tell.
        var guard = cabinet?.Guard is { } own && own.State == state ? own : null;
        stages.Add(timeSeconds, state, known is null || guard is null ? null
            : guard.GreenAgeSeconds > 0 ? known[guard.Stage]
            : new KnownStage(SignalStep.Intergreen));
        if (phases is null)
        {
            return;
        }

        LogCycle(timeSeconds);
        shown!.Observe(timeSeconds, state, stages.Stage);
        var told = guard is null ? null : guarded?.After(guard);
        for (var phase = 0; phase < phaseCount; phase++)
        {
            phases.Add(timeSeconds, phase, told?.Of(phase) ?? shown.Of(phase), told?.CauseOf(phase));
        }

        if (guard is not null)
        {
            pedestrians?.Observe(timeSeconds, guard);
        }
    }

    /// <summary>All since the last call.</summary>
    public (SignalRecord Record, SignalEvent[] Events) Take()
    {
        var taken = (stages.Take(), events.ToArray());
        events.Clear();
        return taken;
    }

    private void LogCycle(int timeSeconds)
    {
        if (signal.HasRings && CycleSecondsAt(timeSeconds) is var now && now != cycleSeconds)
        {
            events.Add(new SignalEvent(timeSeconds, signal.Id, EventCode.CycleChanges, now));
            cycleSeconds = now;
        }
    }

    private int CycleSecondsAt(int timeSeconds)
    {
        var due = plans.LastOrDefault(plan => plan.FromMin * 60 <= timeSeconds);
        return isAdaptive || (cabinet?.Zones is not null && due is { RunsFree: true }) ? 0
            : cabinet?.Plan?.At(timeSeconds).CycleSeconds ?? (int)Math.Round(due?.CycleSeconds ?? signal.CycleSeconds);
    }
}
