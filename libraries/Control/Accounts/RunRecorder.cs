using TrafficPlatform.Measures;
using TrafficPlatform.Model;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>Keeps the run's accounts from the true traffic, whatever the detectors miss.</summary>
/// <param name="layer">Null where the plant runs the signals itself.</param>
/// <param name="options">Null keeps only the totals.</param>
internal sealed class RunRecorder(Network network, IPlant plant, JunctionLayer? layer, RunOptions? options = null)
{
    private readonly float[] speedLimits = [.. network.Links.Select(link => (float)(link.SpeedKmh / 3.6))];
    private readonly (int Cavs, int Hdvs, int Outflow)[] links = new (int, int, int)[network.Links.Count];
    private readonly (int Cavs, int Hdvs)[] outside = new (int, int)[network.Links.Count];
    private readonly JunctionMeter? junctions = options?.Detail >= RunDetail.Junctions ? MeterOf(network, plant) : null;
    private readonly TrackRecorder? tracks = options is not { TrackBytes: > 0 } ? null
        : new(options.TrackBytes, Math.Min(RunProgress.DemandEndSeconds(network.Scenario), options.UntilSeconds ?? int.MaxValue));
    private readonly SignalRecorder[] signals =
    [
        .. plant.Signals.Zip(
            network.Signals, (layout, signal) => new SignalRecorder(network, signal, layout, layer?.Cabinets[signal.Index], options)),
    ];

    private readonly DetectorRecorder? detectors = options is { Events: true } ? new(network, layer) : null;
    private readonly Dictionary<string, IKpiMeter> meters =
        KpiDefinition.AllAndByMode.ToDictionary(kpi => kpi.Key, kpi => kpi.Meter!(network));
    private long travelSeconds;
    private double freeFlowSeconds;
    private double metres;
    private int arrived;

    /// <inheritdoc cref="RunSession.Tracks"/>
    public VehicleTracks? Tracks { get; private set; }

    public static JunctionMeter MeterOf(Network network, IPlant plant) => new(
        network,
        plant,
        plant.Signals.Select(layout => Array.ConvertAll(
            HeadGroups.Of(network, layout, ProgramGraph.Of(layout)), group => new MeteredGroup(group.Id, group.Kind, group.Heads))));

    /// <summary>Call it after each second.</summary>
    public void Observe()
    {
        foreach (ref readonly var vehicle in plant.Vehicles)
        {
            metres += vehicle.SpeedMetresPerSecond;
            freeFlowSeconds += float.MinNative(1, vehicle.SpeedMetresPerSecond / speedLimits[vehicle.Link]);
            if (vehicle.IsStopped)
            {
                (vehicle.Class == VehicleClass.Cav ? ref links[vehicle.Link].Cavs : ref links[vehicle.Link].Hdvs)++;
                if (vehicle.IsWaitingToEnter)
                {
                    (vehicle.Class == VehicleClass.Cav ? ref outside[vehicle.Link].Cavs : ref outside[vehicle.Link].Hdvs)++;
                }
            }
        }

        travelSeconds += plant.Vehicles.Length;
        foreach (var meter in meters.Values)
        {
            meter.Observe(plant);
        }

        foreach (ref readonly var passage in plant.Passages)
        {
            if (passage.From >= 0)
            {
                links[passage.From].Outflow++;
                arrived += passage.To < 0 ? 1 : 0;
            }
        }

        for (var signal = 0; signal < signals.Length; signal++)
        {
            signals[signal].Observe(plant.TimeSeconds - 1, plant.Shown(signal));
        }

        detectors?.Observe(plant);
        junctions?.Observe();
        tracks?.Observe(plant.Vehicles);
    }

    public CycleRecord Take(int cycle, int startSeconds, Measurement measurement, ControlPlan? plan)
    {
        double seconds = Math.Max(1, plant.TimeSeconds - startSeconds);
        var waiting = 0;
        foreach (ref readonly var vehicle in plant.Vehicles)
        {
            waiting += vehicle.IsWaitingToEnter ? 1 : 0;
        }

        var counts = new VehicleCounts(arrived + plant.Vehicles.Length, arrived, plant.Vehicles.Length - waiting, waiting, 0);
        var measured = measurement.Discharges.GroupBy(sample => sample.Link)
            .ToDictionary(link => link.Key, link => (double?)(3600 * link.Sum(sample => sample.Count) / link.Sum(sample => sample.TotalSeconds)));
        double? Mean(int vehicleSeconds) => vehicleSeconds > 0 ? Math.Round(vehicleSeconds / seconds, 2) : null;
        LinkRecord WithWaiting(LinkRecord link, (int Cavs, int Hdvs) waited) =>
            waited == default ? link : link with { CavWaiting = Mean(waited.Cavs), HdvWaiting = Mean(waited.Hdvs) };
        var logged = Array.ConvertAll(signals, signal => signal.Take());
        var record = new CycleRecord
        {
            Cycle = cycle,
            StartSeconds = startSeconds,
            EndSeconds = plant.TimeSeconds,
            QueueVehicles = links.Sum(link => link.Cavs + link.Hdvs) / seconds,
            WaitingVehicles = outside.Sum(link => link.Cavs + link.Hdvs) / seconds,
            Vehicles = counts,
            Kpis = Kpis(new PlantTotals(counts, travelSeconds, travelSeconds - freeFlowSeconds, metres / 1000)),
            Links =
            [
                .. network.Links.Zip(links, (link, seen) => new LinkRecord(
                    link.Id,
                    Math.Round(seen.Cavs / seconds, 2),
                    Math.Round(seen.Hdvs / seconds, 2),
                    seen.Outflow,
                    plan is not null && plan.SaturationFlows.TryGetValue(link.Id, out var modelled) ? modelled : null,
                    measured.GetValueOrDefault(link.Id))).Zip(outside, WithWaiting),
            ],
            Signals = [.. logged.Select(signal => signal.Record)],
            Events = detectors is null
                ? null
                : [.. logged.SelectMany(signal => signal.Events).Concat(detectors.Take()).OrderBy(each => each.TimeSeconds)],
            Detectors = detectors?.Table,
        };
        Array.Clear(links);
        Array.Clear(outside);
        junctions?.Add(record.Signals, measurement.Discharges);
        foreach (var signal in network.Signals.Where(signal => signal.HasRings))
        {
            junctions?.AddEvents(signal.Index, logged[signal.Index].Events);
        }

        Tracks = tracks?.Take(plant.TimeSeconds);
        return record;
    }

    public RunMeasures? Measures(PlantTotals totals) => junctions?.Finish(totals, options?.Detail >= RunDetail.Timelines);

    public Kpis Kpis(PlantTotals totals) => KpiDefinition.Collect(kpi => meters[kpi.Key].Read(totals));
}
