using System.Diagnostics;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>The span that every service's work on one cycle hangs from. In a worker it is the root of its trace.</summary>
internal static class CycleSpan
{
    public static Activity? Start(RunInfo run) => TrafficTelemetry.Source.StartActivity("cycle")
        ?.SetTag("run", run.Id)
        .SetTag("cycle", run.Cycles)
        .SetTag("controller", run.Controller)
        .SetTag("solver", run.Solver);

    public static void ShowOutcome(this Activity span, PlanSource source, string? fallback) =>
        span.SetTag("source", source.ToString()).SetStatus(fallback is null ? ActivityStatusCode.Unset : ActivityStatusCode.Error, fallback);
}
