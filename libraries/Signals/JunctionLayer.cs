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

    public JunctionLayer(Network network, IReadOnlyList<SignalLayout> layouts, JunctionControl control)
    {
        this.network = network;
        advice = new NetworkAdvice(network);
        platoons = new Platoons(network);
        watch = control == JunctionControl.Splits ? null : new RoadWatch(network);
        cabinets = [.. network.Signals.Zip(layouts, (signal, layout) => Build(signal, new SignalProgram(layout), control))];
    }

    internal IReadOnlyList<Cabinet> Cabinets => cabinets;

    /// <summary>Passes on a cycle's estimate and its checked, rounded plan. Without a plan, junctions go on by themselves.</summary>
    public void Advise(TrafficState? state, ControlPlan? plan)
    {
        advice.Update(state, plan);
        foreach (var (signal, cabinet) in network.Signals.Zip(cabinets))
        {
            cabinet.Splits?.Greens = plan is not null && state is { Active: true }
                ? [.. plan.Greens[signal.Id].Select(seconds => (int)seconds)]
                : cabinet.Program.GreenSeconds;
        }
    }

    /// <summary>The greens that a signal's next cycle will have, or the shipped ones under adaptive control.</summary>
    public IReadOnlyList<int> Greens(int signal) => cabinets[signal].Splits?.Greens ?? cabinets[signal].Program.GreenSeconds;

    /// <summary>What a signal shows in the second last decided.</summary>
    public string State(int signal) => cabinets[signal].Guard.State;

    /// <summary>Decides the next second for every signal.</summary>
    public void Step(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages)
    {
        Observe(vehicles, passages);
        foreach (var cabinet in cabinets)
        {
            cabinet.Step();
        }
    }

    internal void Observe(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages)
    {
        if (watch is not null)
        {
            watch.Update(vehicles, passages);
            platoons.NowSeconds = cabinets.FirstOrDefault()?.Guard.TimeSeconds ?? 0;
            foreach (var cabinet in cabinets)
            {
                cabinet.Publish(watch.Open);
            }
        }
    }

    private Cabinet Build(NetworkSignal signal, SignalProgram program, JunctionControl control)
    {
        if (watch is null)
        {
            // The shipped program may have a green shorter than the minimum that plans must keep.
            return new Cabinet(program, new SafetyGuard(program, [.. signal.MinGreenSeconds.Zip(program.GreenSeconds, Math.Min)]), new SplitSchedule(program), null);
        }

        var inOrder = network.Control.KeepPhaseOrder;
        var scanner = new JunctionScanner(network, watch, program.Layout);
        IJunctionController controller = control switch
        {
            JunctionControl.Actuated => new GapActuated(program, signal.MinGreenSeconds, inOrder),
            JunctionControl.MaxPressure => new MaxPressure(program, inOrder),
            _ => new Lookahead(program, scanner.View, signal.MinGreenSeconds, advice, platoons, inOrder),
        };
        var recall = network.Scenario.Sensors is not { MissedHdvShare: 0, DeadLinks.Count: 0 };
        var adaptive = new AdaptiveControl(scanner, controller, new RedLimit(program, network.Control.MaxRedSeconds, inOrder, recall));
        return new Cabinet(program, new SafetyGuard(program, signal.MinGreenSeconds), null, adaptive);
    }
}
