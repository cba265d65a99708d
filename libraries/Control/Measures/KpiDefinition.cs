using TrafficPlatform.Model;

namespace TrafficPlatform.Control;

/// <summary>One of a run's <see cref="Kpis"/>, and the registry of them all. For each, less is better.</summary>
/// <param name="Key">Its name in JSON.</param>
/// <param name="Of">NaN for a result that was stored before the KPI existed.</param>
public sealed record KpiDefinition(string Key, string Name, string Unit, Func<Kpis, double> Of)
{
    public static KpiDefinition Delay { get; } =
        FromTotals(Kpis.DelayKey, "Delay", "s/km", totals => Per(totals.DelaySeconds, totals.DistanceKm));

    /// <summary>Every run measures each of these, and every table, page and report shows them in this order.</summary>
    public static IReadOnlyList<KpiDefinition> All { get; } =
    [
        Delay,
        FromTotals(Kpis.MeanDelayKey, "Delay per vehicle", "s", totals => Per(totals.DelaySeconds, totals.Vehicles.Demanded)),
        FromTotals(Kpis.TravelKey, "Travel time", "h", totals => totals.TravelSeconds / 3600),
        Measured(Kpis.QueueKey, "Mean queue", "veh", network => new MeanQueueMeter(network)),
    ];

    /// <summary>Makes the meter of one run. Every KPI in <see cref="All"/> has one.</summary>
    internal Func<Network, IKpiMeter>? Meter { get; private init; }

    /// <summary>The measures that result from a figure for each KPI.</summary>
    internal static Kpis Collect(Func<KpiDefinition, double> figure) =>
        All.Aggregate(new Kpis(0, 0, 0, 0), (kpis, kpi) => kpis.With(kpi.Key, figure(kpi)));

    private static KpiDefinition Measured(string key, string name, string unit, Func<Network, IKpiMeter> meter) =>
        new(key, name, unit, kpis => kpis.Find(key) ?? double.NaN) { Meter = meter };

    private static KpiDefinition FromTotals(string key, string name, string unit, Func<PlantTotals, double> read) =>
        Measured(key, name, unit, _ => new TotalsMeter(read));

    private static double Per(double amount, double units) => units > 0 ? amount / units : 0;
}
