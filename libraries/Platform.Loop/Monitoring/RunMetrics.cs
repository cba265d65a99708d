using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

internal static class RunMetrics
{
    private static readonly Histogram<double> Latency = Telemetry.Seconds("traffic.cycle.latency", "From sending a measurement to having its plan.");
    private static readonly Counter<long> Cycles = Telemetry.Meter.CreateCounter<long>("traffic.cycles", "{cycle}", "Cycles recorded.");
    private static readonly Counter<long> Fallbacks = Telemetry.Meter.CreateCounter<long>("traffic.fallbacks", "{cycle}", "Cycles that fell back.");
    private static readonly Counter<long> Ended = Telemetry.Meter.CreateCounter<long>("traffic.runs.ended", "{run}", "Runs that completed or failed.");

    /// <summary>By key of a KPI. One that is not listed gets a histogram named after its key when it is first seen.</summary>
    private static readonly ConcurrentDictionary<string, Histogram<double>> KpiHistograms = new()
    {
        [Kpis.DelayKey] = Telemetry.Meter.CreateHistogram<double>("traffic.kpi.delay", "s/km", "Delay of completed runs."),
        [Kpis.QueueKey] = Telemetry.Meter.CreateHistogram<double>("traffic.kpi.queue", "{vehicle}", "TMQ of completed runs."),
        [Kpis.TravelKey] = Telemetry.Meter.CreateHistogram<double>("traffic.kpi.travel_time", "h", "ATT of completed runs."),
    };

    public static void RecordCycle(string? solver, TimeSpan wait, PlanSource source, bool fellBack)
    {
        var tag = new KeyValuePair<string, object?>("solver", solver ?? "none");
        Cycles.Add(1, tag);
        Fallbacks.Add(fellBack ? 1 : 0, tag, new("source", Name(source)));
        if (solver is not null)
        {
            Latency.Record(wait.TotalSeconds, tag);
        }
    }

    /// <summary>Scenario names are users' text and unbounded, so they are not tags.</summary>
    public static void RecordEnd(RunInfo run)
    {
        var tags = new TagList { { "controller", run.Controller }, { "plant", run.Plant } };
        foreach (var key in run.Result?.Kpis.Keys ?? [])
        {
            KpiHistograms.GetOrAdd(key, NewKpiHistogram).Record(run.Result?.Kpis.Find(key) ?? 0, tags);
        }

        tags.Add("status", Name(run.Status));
        Ended.Add(1, tags);
    }

    private static Histogram<double> NewKpiHistogram(string key) =>
        Telemetry.Meter.CreateHistogram<double>($"traffic.kpi.{JsonNamingPolicy.SnakeCaseLower.ConvertName(key)}");

    private static string Name(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
}
