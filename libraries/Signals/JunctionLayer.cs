using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

public enum JunctionControl
{
    /// <summary>Each signal's own cycle and offset, with the shipped greens or a plan's.</summary>
    Splits,
    Actuated,
    MaxPressure,
    Lookahead,
}

/// <summary>The roadside part of control: for each signal a controller, and a guard between it and the heads.</summary>
public sealed class JunctionLayer
{
    private readonly IReadOnlyList<NetworkSignal> signals;
    private readonly Roadside roads;
    private readonly RoadWatch? watch;
    private readonly NetworkAdvice advice;
    private readonly Platoons platoons;
    private readonly Cabinet[] cabinets;
    private readonly SignalTiming[] timings;
    private int timeSeconds;

    public JunctionLayer(Network network, IReadOnlyList<SignalLayout> layouts, JunctionControl control)
        : this(network, layouts, ControllerOf(control))
    {
    }

    /// <param name="controller">Makes the controller of one junction. Null for each signal's own cycle.</param>
    /// <param name="hasButtons">Whether the controller serves push buttons, which <see cref="ReadButtons"/> then passes on.</param>
    internal JunctionLayer(
        Network network, IReadOnlyList<SignalLayout> layouts, Func<JunctionSite, IJunctionController>? controller, bool hasButtons = false)
    {
        (signals, roads) = (network.Signals, new Roadside(network));
        advice = new NetworkAdvice(roads);
        platoons = new Platoons(roads);
        watch = controller is null ? null : new RoadWatch(roads);
        cabinets = [.. signals.Zip(layouts, (signal, layout) =>
            Build(signal.Id, new SignalSetup(network, signal, layout, controller is not null, hasButtons), controller))];
        timings = [.. network.Signals.Select(signal => signal.Timing)];
    }

    internal IReadOnlyList<Cabinet> Cabinets => cabinets;

    /// <summary>Passes on a cycle's estimate and its checked, rounded plan. Without a plan, junctions go on by themselves.</summary>
    public void Advise(TrafficState? state, ControlPlan? plan)
    {
        advice.Update(state);
        foreach (var (signal, cabinet) in signals.Zip(cabinets))
        {
            if (cabinet is { Guard: not null, Splits: { } splits })
            {
                var planned = plan is not null && plan.AppliesIn(state) ? plan.TimingOf(signal) : null;
                timings[signal.Index] = planned ?? signal.Timing;
                splits.Follow(planned, atOnce: plan is { SetsTimings: true });
            }
        }
    }

    /// <summary>The greens that a signal's next cycle will have, or the shipped ones under adaptive control.</summary>
    public IReadOnlyList<int> Greens(int signal) => timings[signal].GreenSeconds;

    /// <summary>Every signal's <see cref="Greens"/>, as a measurement has them.</summary>
    internal Dictionary<string, IReadOnlyList<double>> GreensInForce() =>
        signals.ToDictionary(
            signal => signal.Id, IReadOnlyList<double> (signal) => [.. Greens(signal.Index).Select(green => (double)green)]);

    /// <summary>What a signal runs or is moving to by the last plan, and otherwise its shipped timing.</summary>
    internal SignalTiming Timing(int signal) => timings[signal];

    /// <summary>What a signal shows in the second last decided.</summary>
    public string State(int signal) => cabinets[signal].State;

    /// <summary>Decides the next second for every signal.</summary>
    public void Step(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages)
    {
        Look(vehicles, passages, shown: null);
        Decide();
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
            foreach (var crossing in cabinets[signal].Adaptive?.Scanner.View.Crossings ?? [])
            {
                crossing.Update(isPressed(signal, crossing.Head), cabinets[signal].State);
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

    private static Func<JunctionSite, IJunctionController>? ControllerOf(JunctionControl control) => control switch
    {
        JunctionControl.Splits => null,
        JunctionControl.Actuated => site => new GapActuated(site),
        JunctionControl.MaxPressure => site => new MaxPressure(site),
        JunctionControl.Lookahead => site => new Lookahead(site),
        _ => throw new ArgumentOutOfRangeException(nameof(control), control, "There is no such kind of junction control."),
    };

    private Cabinet Build(string id, SignalSetup setup, Func<JunctionSite, IJunctionController>? controller)
    {
        if (setup is not { LeftAloneBecause: null, Program: { } program })
        {
            return new Cabinet(setup);
        }

        if (controller is null || watch is null)
        {
            return new Cabinet(setup) { Guard = new SafetyGuard(program), Splits = setup.Schedule(program) };
        }

        var scanner = new JunctionScanner(roads, watch, advice, program, setup.ButtonHeads);
        var site = new JunctionSite(program, scanner.View, advice, platoons, roads.Control.KeepPhaseOrder) { Riders = roads.Riders };
        var adaptive = new AdaptiveControl(scanner, controller(site), new RedLimit(program, roads.Control));
        var reporter = adaptive.Controller is Directed directed ? new JunctionReporter(id, roads, program, adaptive, directed) : null;
        return new Cabinet(setup) { Guard = new SafetyGuard(program), Adaptive = adaptive, Reporter = reporter };
    }
}
