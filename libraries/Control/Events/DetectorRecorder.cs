using TrafficPlatform.Model;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>Logs the detectors of all signals, whether or not their controller reads them, so that any two runs can be compared.</summary>
internal sealed class DetectorRecorder
{
    private readonly List<SignalEvent> events = [];
    private readonly NearLines traffic;
    private readonly DetectorEvents[] zones;
    private readonly CountEvents counts;

    /// <param name="layer">Null where the plant runs the signals itself. Its cabinets may have zones that the designs lack.</param>
    public DetectorRecorder(Network network, JunctionLayer? layer)
    {
        IReadOnlyList<Detector> ZonesOf(NetworkSignal signal) => layer?.Cabinets[signal.Index].Zones?.All ?? signal.View.Design.Detectors;
        zones = [.. network.Signals.Select(signal => new DetectorEvents(network, signal.Id, ZonesOf(signal), events))];
        traffic = new NearLines(network, zones.SelectMany(signal => signal.Reaches));
        counts = new CountEvents(network, ZonesOf, events);
        Table = [.. zones.SelectMany(signal => signal.Table).Concat(counts.Table).GroupBy(row => row.Signal).SelectMany(rows => rows)];
    }

    public IReadOnlyList<LoggedDetector> Table { get; }

    /// <summary>Call it after each second.</summary>
    public void Observe(IPlant plant)
    {
        traffic.Update(plant.Vehicles, plant.Passages);
        Array.ForEach(zones, signal => signal.Observe(traffic, plant.TimeSeconds));
        counts.Observe(plant.Passages, plant.TimeSeconds);
    }

    /// <summary>All since the last call.</summary>
    public SignalEvent[] Take()
    {
        var taken = events.ToArray();
        events.Clear();
        return taken;
    }
}
