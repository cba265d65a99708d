using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Opens a live session. Its controller is <c>headway</c> by default.</summary>
public sealed record SessionRequest : ControlRequest
{
    /// <summary>Whether the plant applies cycles and offsets, which every plan then has. Null for only under <c>coordinated</c>.</summary>
    public bool? Timings { get; init; }

    /// <summary>
    /// Whether the plant streams each second's detections and gets signal states, in place of posting each cycle's measurement and
    /// getting greens. Null for only under a controller that is no solver.
    /// </summary>
    public bool? Stream { get; init; }

    /// <summary>For a stream from a simulator, which can wait, and may run far ahead of plans otherwise.</summary>
    public bool WaitForPlans { get; init; }
}

/// <summary>Takes effect with the next measurement. Whatever is null stays as it is.</summary>
public sealed record SessionChange(string? Solver = null, IReadOnlyList<string>? Shadows = null);

/// <summary>A control loop whose plant is outside the platform.</summary>
/// <param name="StepSeconds">How often to post a measurement.</param>
/// <param name="DeadlineSeconds">The longest that a post waits for its plan.</param>
/// <param name="Cycles">Measurements answered so far.</param>
public sealed record SessionInfo(
    string Id,
    string Scenario,
    string Solver,
    IReadOnlyList<string> Shadows,
    string? Label,
    int StepSeconds,
    double DeadlineSeconds,
    int Cycles,
    int Fallbacks,
    DateTimeOffset CreatedAt,
    LivePlan? LastPlan)
{
    /// <summary>One late post may be a retry, but a plant that has missed this many cycles is gone.</summary>
    private const int SilentCycles = 2;

    /// <summary>Whether its plans have cycles and offsets.</summary>
    public bool Timings { get; init; }

    /// <summary>As it was opened. <see cref="Solver"/> is empty for a controller that uses none.</summary>
    public string? Controller { get; init; }

    /// <summary>Null if its plant posts measurements.</summary>
    public StreamInfo? Stream { get; init; }

    /// <summary>When its latest new measurement came. Null before the first, and if an older release took that.</summary>
    public DateTimeOffset? LastMeasurementAt { get; init; }

    /// <summary>Whether a plant that has posted measurements has stopped. A stream has <see cref="StreamInfo.Connected"/>.</summary>
    public bool Silent
    {
        get
        {
            var cycleSeconds = (LastPlan?.Cycles?.Values ?? []).Append(StepSeconds).Max();
            var silence = DateTimeOffset.UtcNow - (LastMeasurementAt ?? CreatedAt);
            return Stream is null && Cycles > 0 && silence.TotalSeconds > SilentCycles * cycleSeconds;
        }
    }

    public IReadOnlyList<RunWarning> Warnings { get; init; } = [];
}
