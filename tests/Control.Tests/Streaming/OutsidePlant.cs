using TrafficPlatform.Benchmarks;
using TrafficPlatform.Monitoring;
using TrafficPlatform.Sensing;
using TrafficPlatform.Signals;
using TrafficPlatform.Simulation;

namespace TrafficPlatform.Control.Tests;

/// <summary>The built-in simulator as a plant that keeps its side of a stream, with a conflict monitor of its own.</summary>
internal sealed class OutsidePlant
{
    private readonly Street street;
    private readonly string controller;
    private readonly ConflictMonitor[] monitors;
    private readonly ShippedReplay[] ownPrograms;
    private readonly Queue<string>[] then;
    private readonly SimulatedLoops? loops;
    private StreamedJunctions? junctions;
    private int? earlierOrigin;

    public OutsidePlant(Scenario scenario, string controller, int seed = 1)
    {
        (Network, this.controller) = (new Network(scenario), controller);
        (street, Simulator) = (new Street(Network), new MicroSimulator(Network, new PlantOptions(seed)));
        var isAdaptive = Controllers.Find(controller)!.IsAdaptive;
        var freedom = controller == Controllers.AsBuilt ? new FreeRings(HasButtons: false, ShowsLonePhases: true) : null;
        SignalSetup[] setups =
            [.. Network.Signals.Select(each => new SignalSetup(Network, each, street.Layouts[each.Index], isAdaptive, freedom: freedom))];
        monitors =
            [.. setups.Select(own => new ConflictMonitor(own.Layout, own.Program!.Specification, otherStages: own.Program.OtherStates))];
        ownPrograms = [.. setups.Select(setup => new ShippedReplay(setup.Cycle, setup.Layout.OffsetSeconds))];
        then = [.. setups.Select(_ => new Queue<string>())];
        loops = street.Loops is null ? null : new SimulatedLoops(Network, street.Loops, new SensorFaults(Network, seed));
        foreach (var signal in Network.Signals)
        {
            Simulator.Show(signal.Index, ownPrograms[signal.Index].StateAt(0));
        }
    }

    public enum Fault
    {
        None,
        LostFrame,
        LostAnswer,

        /// <summary>The server forgets all but the time at which it started.</summary>
        Reconnection,
    }

    public Network Network { get; }

    public MicroSimulator Simulator { get; }

    public IEnumerable<RunWarning> Warnings => junctions!.Warnings;

    /// <summary>By second, what the first signal showed, and its order if one came.</summary>
    public List<(string State, SignalOrder? Order)> Log { get; } = [];

    /// <param name="fromSeconds">Until then the plant runs its own programs.</param>
    public OutsidePlant Run(int untilSeconds, Func<int, Fault>? faultAt = null, int fromSeconds = 0)
    {
        while (Simulator.TimeSeconds < untilSeconds && !Simulator.Finished)
        {
            var second = Simulator.TimeSeconds;
            var orders = Ask(second < fromSeconds ? Fault.LostFrame : faultAt?.Invoke(second) ?? Fault.None);
            foreach (var signal in Network.Signals)
            {
                var state = Follow(signal.Index, orders?[signal.Id]);
                Assert.Null(monitors[signal.Index].Watch(second, state));
                Simulator.Show(signal.Index, state);
                Log.AddRange(signal.Index == 0 ? [(state, orders?[signal.Id])] : []);
            }

            Simulator.Advance();
        }

        Assert.DoesNotContain(junctions!.Warnings, warning => warning.Code == WarningCodes.SignalBreach);
        return this;
    }

    private Dictionary<string, SignalOrder>? Ask(Fault fault)
    {
        var frame = Report();
        new FrameCheck(street).Ensure(frame);
        if (fault == Fault.LostFrame)
        {
            return null;
        }

        if (fault == Fault.Reconnection || junctions?.Continues(frame) != true)
        {
            (junctions, earlierOrigin) =
                (new StreamedJunctions(street, controller, null, frame.TimeSeconds, earlierOrigin), frame.TimeSeconds);
        }

        junctions.Sense(frame);
        var orders = junctions.Decide(default);
        return fault == Fault.LostAnswer ? null : orders;
    }

    private Frame Report()
    {
        var frame = PlantFrames.Of(Network, Simulator);
        if (loops?.Read(Simulator.TimeSeconds, Simulator.Vehicles, Simulator.Passages) is not { } readings)
        {
            return frame;
        }

        var reports = readings.Occupied.Union(readings.Pulses.Select(pulse => pulse.Loop)).Select(loop => new LoopReport
        {
            Kind = loop.Kind,
            Link = Network.Links[loop.Link].Id,
            Lanes = [.. Street.LanesIn(loop.Lanes)],
            Occupied = readings.Occupied.Contains(loop),
            Pulses = [.. readings.Pulses.Where(pulse => pulse.Loop == loop).Select(pulse => pulse.TimeSeconds)],
        });
        return frame with { Tracks = [.. frame.Tracks.Where(track => track.Destination is not null)], Loops = [.. reports] };
    }

    private string Follow(int signal, SignalOrder? order)
    {
        if (order?.State is { } state)
        {
            then[signal] = new Queue<string>(order.Then!);
            return state;
        }

        return then[signal].Count switch
        {
            0 => ownPrograms[signal].StateAt(Simulator.TimeSeconds),
            1 => then[signal].Peek(),
            _ => then[signal].Dequeue(),
        };
    }
}
