using System.Diagnostics;
using System.Diagnostics.Metrics;
using MassTransit.Logging;
using MassTransit.Monitoring;
using Microsoft.Extensions.Configuration.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;

namespace TrafficPlatform.ServiceDefaults;

public static class Telemetry
{
    public static Meter Meter { get; } = new(TrafficTelemetry.Name);

    /// <summary>A histogram whose buckets reach from a fast QP to a slow MILP.</summary>
    public static Histogram<double> Seconds(string name, string description) => Meter.CreateHistogram(
        name, "s", description, tags: null, new InstrumentAdvice<double>
        {
            HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120],
        });

    internal static void AddTelemetry(this IHostApplicationBuilder builder)
    {
        // First in the list, so that any other source overrides it. A package cannot rely on an appsettings.json.
        builder.Configuration.Sources.Insert(0, new MemoryConfigurationSource
        {
            InitialData = new Dictionary<string, string?>
            {
                ["Logging:LogLevel:Microsoft.AspNetCore"] = "Warning",
                ["Logging:LogLevel:MassTransit"] = "Warning",
                ["Logging:LogLevel:TrafficPlatform.Web.Access.KeyAuthentication"] = "Warning",
            },
        });

        var telemetry = builder.Services.AddOpenTelemetry()
            .WithMetrics(metrics => metrics
                .AddMeter(TrafficTelemetry.Name, InstrumentationOptions.MeterName)
                .AddAspNetCoreInstrumentation()
                .AddRuntimeInstrumentation())
            .WithTracing(tracing => tracing
                .AddSource(TrafficTelemetry.Name, DiagnosticHeaders.DefaultListenerName)
                .AddProcessor(new HeartbeatFilter())
                .AddAspNetCoreInstrumentation(options => options.Filter = context => !context.Request.IsProbe()));
        if (!string.IsNullOrWhiteSpace(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            telemetry.WithLogging(configureBuilder: null, options => options.IncludeFormattedMessage = true).UseOtlpExporter();
        }
    }

    /// <summary>A trace for every heartbeat would bury those of the cycles.</summary>
    private sealed class HeartbeatFilter : BaseProcessor<Activity>
    {
        public override void OnEnd(Activity data)
        {
            if (data.DisplayName.StartsWith(Queues.Heartbeats, StringComparison.Ordinal))
            {
                data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
            }
        }
    }
}
