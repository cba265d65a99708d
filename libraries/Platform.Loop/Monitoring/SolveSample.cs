using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <param name="Error">Why it gave no valid plan.</param>
public sealed record SolveSample(
    string RunId, int Cycle, string Instance, DateTimeOffset At, double Milliseconds, bool Shadow, double? Objective, string? Error,
    string? TraceId)
{
    /// <summary>The trace in the viewer, if one is configured.</summary>
    public string? TraceUrl { get; init; }

    /// <inheritdoc cref="CycleDecision.Overhead"/>
    public SolveOverhead? Overhead { get; init; }

    /// <summary>What <see cref="RunId"/> names. Null once that has been deleted.</summary>
    public SolveOwner? Owner { get; init; }
}

public enum SolveOwner
{
    Run,

    /// <summary>A live session, which may since have been closed.</summary>
    Session,
}
