namespace TrafficPlatform.Platform;

/// <summary>Opens a live session. Its controller is a solver, <c>headway</c> by default, since the plant runs its own junctions.</summary>
public sealed record SessionRequest : ControlRequest
{
    /// <summary>Whether the plant applies cycles and offsets, which every plan then has. Null for only under <c>coordinated</c>.</summary>
    public bool? Timings { get; init; }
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
    /// <summary>Whether its plans have cycles and offsets.</summary>
    public bool Timings { get; init; }
}
