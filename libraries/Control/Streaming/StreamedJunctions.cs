using System.Diagnostics.CodeAnalysis;
using TrafficPlatform.Model;
using TrafficPlatform.Sensing;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>The junction layer of an outside plant, for one unbroken run of frames.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A reported plant holds nothing to release.")]
internal sealed class StreamedJunctions
{
    /// <summary>A plant keeps to its last answer for at least this long. After a longer gap nobody knows what its signals did.</summary>
    public const int MostMissedSeconds = 5;

    /// <summary>A larger city's events would slow its answers, and fill the store.</summary>
    public const int MostLoggedSignals = 100;

    private readonly Network network;
    private readonly ControllerDefinition controller;
    private readonly ReportedPlant plant;
    private readonly JunctionLayer junctions;
    private readonly StageDirector? director;
    private readonly StreamedSignal[] signals;
    private readonly Sensors sensors;
    private readonly Detectors detectors;
    private readonly RunRecorder recorder;
    private LaneMeter? lanes;
    private PlanInForce inForce = PlansInForce.None;
    private Frame? last;
    private int cycleStartSeconds;

    /// <param name="outside">A junction controller from outside, which then goes by the name of the controller.</param>
    /// <param name="earlierOriginSeconds">Where the last such run of frames started, if there was one.</param>
    public StreamedJunctions(Street street, string controller, IPhaseController? outside, int originSeconds, int? earlierOriginSeconds)
    {
        (network, OriginSeconds) = (street.Network, originSeconds);
        this.controller = Controllers.Resolve(controller, outside);
        plant = new ReportedPlant(street, originSeconds);
        junctions = new JunctionLayer(network, street.Layouts, this.controller.Junction, originSeconds);
        director = outside is null ? null : new StageDirector(outside, network, junctions, seed: 0);

        // It has to see the cabinets' guards, which the streamed signals drop until they take over.
        recorder = new RunRecorder(network, plant, junctions, new RunOptions { Events = network.Signals.Count <= MostLoggedSignals });
        var takenOverSeconds = earlierOriginSeconds - originSeconds;
        signals = [.. junctions.Cabinets.Select((cabinet, index) => new StreamedSignal(street, index, cabinet, takenOverSeconds))];
        (sensors, detectors) = (new Sensors(network, plant, seed: 0), new Detectors(network, street.Layouts));
    }

    /// <summary>The time of its first frame.</summary>
    public int OriginSeconds { get; }

    /// <summary>The time of its last frame.</summary>
    public int TimeSeconds => OriginSeconds + plant.TimeSeconds;

    public bool IsCycleOver => plant.TimeSeconds - cycleStartSeconds >= inForce.StepSeconds(network);

    public SignalCounts Counts => new(signals.Length, signals.Count(signal => signal.IsControlled));

    public IEnumerable<RunWarning> Warnings =>
        signals.SelectMany(signal => signal.Warnings).Concat(junctions.Warnings).Concat(director?.Warnings ?? []).Concat(sensors.Warnings);

    /// <summary>Whether a later frame is near enough to go on with.</summary>
    public bool Continues(Frame frame) => frame.TimeSeconds - TimeSeconds - 1 <= MostMissedSeconds;

    /// <summary>Takes in a checked frame. <see cref="Decide"/> has to follow before the next.</summary>
    public void Sense(Frame frame)
    {
        while (last is not null && TimeSeconds + 1 < frame.TimeSeconds)
        {
            Observe(last with { TimeSeconds = TimeSeconds + 1, Loops = [.. last.Loops.Select(loop => loop with { Pulses = [] })] });
            Look();
            Array.ForEach(signals, signal => signal.Coast());
        }

        Observe(frame);
        var takenOver = signals.Index().Count(signal => signal.Item.Reconcile(plant.Reported(signal.Index), plant.TimeSeconds));
        if (takenOver > 0)
        {
            Apply(inForce);
        }
    }

    /// <returns>By junction id.</returns>
    public Dictionary<string, SignalOrder> Decide(CancellationToken cancellation)
    {
        Look();
        director?.Direct(TimeSeconds, cancellation);
        junctions.Decide();
        return signals.ToDictionary(signal => signal.Id, signal => signal.Order());
    }

    public void Apply(PlanInForce plan)
    {
        inForce = plan;
        junctions.Advise(plan.State, plan.Plan);
        lanes ??= plan.Plan is { SetsTimings: true } ? new LaneMeter(network, plant.Signals) : null;
    }

    /// <summary>Closes the cycle, in the scenario's time. The record is null for a cycle that has had no second.</summary>
    public (Measurement Measurement, CycleRecord? Record) CloseCycle()
    {
        if (plant.TimeSeconds == 0)
        {
            return (new Measurement { TimeSeconds = TimeSeconds, ClosedLinks = last?.ClosedLinks ?? [] }, null);
        }

        var measurement = detectors.Take(plant.TimeSeconds, sensors.Vehicles) with
        {
            TimeSeconds = TimeSeconds,
            ClosedLinks = last?.ClosedLinks ?? [],
            Greens = junctions.GreensInForce(),
        };
        measurement = lanes?.AddTo(measurement with { Signals = Statuses() }) ?? measurement;
        var record = recorder.Take(cycle: 0, cycleStartSeconds, measurement, inForce.Plan);
        cycleStartSeconds = plant.TimeSeconds;
        return (measurement, record with
        {
            StartSeconds = OriginSeconds + record.StartSeconds,
            EndSeconds = TimeSeconds,
            Signals = [.. record.Signals.Select(InScenarioTime)],
            Events = record.Events?.Select(each => each with { TimeSeconds = OriginSeconds + each.TimeSeconds }).ToList(),
            Active = controller.IsAdaptive || inForce.Plan?.AppliesIn(inForce.State) == true,
            Source = inForce.Source,
            Fallback = inForce.Fallback ?? director?.TakeError(),
        });
    }

    private Dictionary<string, SignalStatus> Statuses() =>
        signals.Index().ToDictionary(signal => signal.Item.Id, signal => signal.Item.Status(junctions.Timing(signal.Index)));

    private SignalRecord InScenarioTime(SignalRecord record) =>
        record with { Changes = [.. record.Changes.Select(change => change with { TimeSeconds = OriginSeconds + change.TimeSeconds })] };

    private void Observe(Frame frame)
    {
        last = frame;
        plant.Take(frame);
        sensors.Sense();
        if (plant.TimeSeconds > 0)
        {
            recorder.Observe();
            detectors.Observe(plant.TimeSeconds, sensors.Vehicles, sensors.Passages, plant.Shown);
            lanes?.Observe(plant.TimeSeconds, sensors.Vehicles, sensors.Passages, plant.Shown);
        }
    }

    private void Look()
    {
        junctions.ReadButtons(plant.IsCalled);
        junctions.Sense(sensors.Vehicles, sensors.Passages);
        junctions.Look(sensors.Vehicles, sensors.Passages, plant.Shown);
    }
}
