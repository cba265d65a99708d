using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>The roadside part of control: for each signal a controller, and a guard between it and the heads.</summary>
public sealed class JunctionLayer
{
    private const string AlreadyActuated = "that is actuated, and a plan's greens in its place can add delay. "
        + "Use a controller that decides each second, such as lookahead, or edit its timing to make it fixed time";

    private readonly IReadOnlyList<NetworkSignal> signals;
    private readonly JunctionKind kind;
    private readonly Roadside roads;
    private readonly RoadWatch? watch;
    private readonly NearLines? nearLines;
    private readonly NetworkAdvice advice;
    private readonly Platoons platoons;
    private readonly Cabinet[] cabinets;
    private readonly SignalTiming[] timings;
    private int timeSeconds;
    private int sensedSeconds;

    public JunctionLayer(Network network, IReadOnlyList<SignalLayout> layouts, JunctionControl control)
        : this(network, layouts, control.ToKind())
    {
    }

    /// <param name="originSeconds">The scenario's time at the first step.</param>
    /// <param name="hasButtons">Whether somebody passes on the calls of pedestrians at the phases of designs.</param>
    internal JunctionLayer(
        Network network, IReadOnlyList<SignalLayout> layouts, JunctionKind kind, int originSeconds = 0, bool hasButtons = false)
    {
        (signals, roads, this.kind) = (network.Signals, new Roadside(network), kind);
        advice = new NetworkAdvice(roads);
        platoons = new Platoons(roads);
        watch = kind.ReadsDetectors ? new RoadWatch(roads) : null;
        cabinets = [.. signals.Zip(layouts, (signal, layout) => Build(network, signal, layout, originSeconds, hasButtons))];
        var reaches = cabinets.SelectMany(cabinet => cabinet.Zones?.Reaches ?? []).ToList();
        nearLines = reaches.Count > 0 ? new NearLines(network, reaches) : null;
        timings = [.. network.Signals.Select(signal => signal.Timing)];
    }

    internal IReadOnlyList<Cabinet> Cabinets => cabinets;

    /// <summary>Names the signals whose detectors had to be assumed.</summary>
    internal IEnumerable<RunWarning> Warnings => AssumedDetectors.Warnings(signals.Zip(cabinets));

    /// <summary>Passes on a cycle's estimate and its checked, rounded plan. Without a plan, junctions go on by themselves.</summary>
    public void Advise(TrafficState? state, ControlPlan? plan)
    {
        advice.Update(state);
        foreach (var (signal, cabinet) in signals.Zip(cabinets))
        {
            if (cabinet is { Guard: not null, RunsAsBuiltBecause: null, Plan: { } before })
            {
                var planned = plan is not null && plan.AppliesIn(state) ? plan.TimingOf(signal) : null;
                timings[signal.Index] = kind.FollowsPlan ? planned ?? signal.Timing : signal.Timing;
                cabinet.Plan = before.With(planned, atOnce: plan is { SetsTimings: true });
            }
        }
    }

    /// <summary>The greens that a signal's next cycle will have, or the shipped ones if its controller follows no plan.</summary>
    public IReadOnlyList<int> Greens(int signal) => timings[signal].GreenSeconds;

    /// <summary>Every signal's <see cref="Greens"/>, as a measurement has them.</summary>
    internal Dictionary<string, IReadOnlyList<double>> GreensInForce() =>
        signals.ToDictionary(
            signal => signal.Id, IReadOnlyList<double> (signal) => [.. Greens(signal.Index).Select(green => (double)green)]);

    /// <summary>What a signal runs or is moving to by the last plan, and otherwise its shipped timing.</summary>
    internal SignalTiming Timing(int signal) => timings[signal];

    /// <summary>What a signal shows in the second last decided.</summary>
    public string State(int signal) => cabinets[signal].State;

    /// <summary>What tells a controller from outside about a signal. Null if the signal is not directed from outside.</summary>
    internal JunctionReporter? ReporterOf(int signal) =>
        cabinets[signal] is { Controller: Directed directed, Setup.Program: { } program } cabinet
            ? new JunctionReporter(signals[signal].Id, roads, program, cabinet, directed)
            : null;

    /// <summary>Decides the next second for every signal.</summary>
    public void Step(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages)
    {
        Sense(vehicles, passages);
        Look(vehicles, passages, shown: null);
        Decide();
    }

    /// <summary>Moves vehicles over the detectors of the designs. Call it before each <see cref="Look"/>.</summary>
    internal void Sense(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages)
    {
        if (nearLines is not null)
        {
            nearLines.Update(vehicles, passages);
            Array.ForEach(cabinets, cabinet => cabinet.Zones?.Update(nearLines, sensedSeconds));
            sensedSeconds++;
        }
    }

    /// <summary>The first half of a step, after which every junction's view is up to date.</summary>
    /// <param name="shown">What a signal showed in the last second, where that may differ from what was decided here.</param>
    internal void Look(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages, Func<int, string>? shown)
    {
        Observe(vehicles, passages, shown);
        foreach (var cabinet in cabinets)
        {
            cabinet.Look();
        }
    }

    /// <summary>The second half of a step.</summary>
    internal void Decide()
    {
        foreach (var cabinet in cabinets)
        {
            cabinet.Step();
        }
    }

    /// <summary>Call it before each <see cref="Look"/>.</summary>
    /// <param name="isPressed">By signal and head.</param>
    internal void ReadButtons(Func<int, int, bool> isPressed)
    {
        for (var signal = 0; signal < cabinets.Length; signal++)
        {
            if (cabinets[signal] is { View.Crossings: [_, ..] } or { Zones: not null })
            {
                var own = signal;
                cabinets[signal].ReadButtons(head => isPressed(own, head));
            }
        }
    }

    /// <summary>Call it once for each second.</summary>
    internal void Observe(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages, Func<int, string>? shown = null)
    {
        if (watch is not null)
        {
            watch.Update(vehicles, passages);
            platoons.NowSeconds = timeSeconds++;
            for (var signal = 0; signal < cabinets.Length; signal++)
            {
                var cabinet = cabinets[signal];
                cabinet.Publish(cabinet.Guard is null && shown is not null ? shown(signal) : cabinet.State, watch.Open);
            }
        }
    }

    private Cabinet Build(Network network, NetworkSignal signal, SignalLayout layout, int originSeconds, bool hasButtons)
    {
        layout = kind.KeepsPlantsActuation && layout.Own is { IsActuated: true } ? layout with { Doubt = AlreadyActuated } : layout;
        var cabinet = Build(network, signal, layout, kind, originSeconds, hasButtons);

        // A plant outside, whose buttons are not passed on, runs the signals that are left to it by its own controllers.
        var isRunByPlant = !hasButtons || layout.Own is { IsActuated: true };
        if (cabinet.Guard is not null || !kind.ReadsDetectors || isRunByPlant || !JunctionControllers.IsActuated(network, signal))
        {
            return cabinet;
        }

        // The shipped program of an actuated signal is not its fixed time, which would stop a main road for crossings that nobody calls.
        var asBuilt = Build(network, signal, layout, JunctionControllers.Named(JunctionControllers.AsBuilt), originSeconds, hasButtons);
        asBuilt.RunsAsBuiltBecause = cabinet.Setup.LeftAloneBecause;
        return asBuilt.Guard is null ? cabinet : asBuilt;
    }

    private Cabinet Build(Network network, NetworkSignal signal, SignalLayout layout, JunctionKind own, int originSeconds, bool hasButtons)
    {
        var isAsBuilt = own.RunsAsBuilt && JunctionControllers.IsActuated(network, signal);
        var freedom = isAsBuilt || own.ReadsDetectors ? new FreeRings(hasButtons, ShowsLonePhases: isAsBuilt) : null;
        var setup = new SignalSetup(network, signal, layout, own.ReadsDetectors, own.HasButtons, freedom);
        if (setup is not { LeftAloneBecause: null, Program: { } program })
        {
            return new Cabinet(setup);
        }

        var scanner = own.ReadsDetectors ? new JunctionScanner(roads, watch!, advice, program, setup.ButtonHeads) : null;
        var assumed = isAsBuilt && program.HasFreeRings ? AssumedDetectors.At(network, signal) : null;
        var zones = assumed is null ? null : new ZoneDetectors(network, [.. signal.View.Design.Detectors, .. assumed]);
        var site = new JunctionSite(program, scanner?.View ?? JunctionView.Empty, advice, platoons, roads.Control.KeepPhaseOrder)
        {
            Riders = roads.Riders,
            Plans = network.Scenario.Junctions[signal.Junction].Signal?.Plans ?? [],
            Calls = zones is null ? null : new PhaseCalls(program.Rings!, zones),
        };
        return new Cabinet(setup, program, own.Make(site), scanner)
        {
            RedLimit = scanner is null ? null : new RedLimit(program, roads.Control),
            Zones = zones,
            UndetectedPhases = [.. (assumed ?? []).SelectMany(detector => detector.Phases).Distinct().Order()],
            OriginSeconds = originSeconds,
        };
    }
}
