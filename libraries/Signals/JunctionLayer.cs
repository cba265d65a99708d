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
    private readonly Network network;
    private readonly RoadWatch? watch;
    private readonly NetworkAdvice advice;
    private readonly Platoons platoons;
    private readonly Cabinet[] cabinets;
    private readonly IReadOnlyList<int>[] greens;
    private int timeSeconds;

    public JunctionLayer(Network network, IReadOnlyList<SignalLayout> layouts, JunctionControl control)
    {
        this.network = network;
        advice = new NetworkAdvice(network);
        platoons = new Platoons(network);
        watch = control == JunctionControl.Splits ? null : new RoadWatch(network);
        cabinets = [.. network.Signals.Zip(layouts, (signal, layout) => Build(signal, layout, control))];
        greens = [.. network.Signals.Select(signal => signal.FixedGreenSeconds)];
    }

    internal IReadOnlyList<Cabinet> Cabinets => cabinets;

    /// <summary>Passes on a cycle's estimate and its checked, rounded plan. Without a plan, junctions go on by themselves.</summary>
    public void Advise(TrafficState? state, ControlPlan? plan)
    {
        advice.Update(state, plan);
        foreach (var (signal, cabinet) in network.Signals.Zip(cabinets))
        {
            if (cabinet.Splits is { } splits)
            {
                var planned = plan is not null && state is { Active: true } ? plan.Greens[signal.Id].Select(seconds => (int)seconds).ToArray() : null;
                greens[signal.Index] = planned ?? signal.FixedGreenSeconds;
                splits.Follow(planned);
            }
        }
    }

    /// <summary>The greens that a signal's next cycle will have, or the shipped ones under adaptive control.</summary>
    public IReadOnlyList<int> Greens(int signal) => greens[signal];

    /// <summary>What a signal shows in the second last decided.</summary>
    public string State(int signal) => cabinets[signal].State;

    /// <summary>Decides the next second for every signal.</summary>
    public void Step(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages) => Step(vehicles, passages, shown: null);

    /// <param name="shown">What a signal showed in the last second, where that may differ from what was decided here.</param>
    internal void Step(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages, Func<int, string>? shown)
    {
        Observe(vehicles, passages, shown);
        foreach (var cabinet in cabinets)
        {
            cabinet.Step();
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

    private Cabinet Build(NetworkSignal signal, SignalLayout layout, JunctionControl control)
    {
        var setup = new SignalSetup(network, signal, layout, isAdaptive: watch is not null);
        if (setup is not { LeftAloneBecause: null, Program: { } program })
        {
            return new Cabinet(setup);
        }

        if (watch is null)
        {
            return new Cabinet(setup) { Guard = new SafetyGuard(program), Splits = new SplitSchedule(program) };
        }

        var inOrder = network.Control.KeepPhaseOrder;
        var scanner = new JunctionScanner(network, watch, layout);
        IJunctionController controller = control switch
        {
            JunctionControl.Actuated => new GapActuated(program, inOrder),
            JunctionControl.MaxPressure => new MaxPressure(program, inOrder),
            _ => new Lookahead(program, scanner.View, advice, platoons, inOrder),
        };
        var recall = network.Scenario.Sensors is not { MissedHdvShare: 0, DeadLinks.Count: 0 };
        var adaptive = new AdaptiveControl(scanner, controller, new RedLimit(program, network.Control.MaxRedSeconds, inOrder, recall));
        return new Cabinet(setup) { Guard = new SafetyGuard(program), Adaptive = adaptive };
    }
}
