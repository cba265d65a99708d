namespace TrafficPlatform.Platform;

/// <summary>What is remembered of a live session, so that its address and its plant can be told that it was closed.</summary>
internal sealed record ClosedSession(string Controller, string Scenario, string? Label, int Cycles, int Fallbacks, DateTimeOffset ClosedAt)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromDays(30);

    public int Version { get; init; } = 1;

    public static ClosedSession Of(RunInfo session) =>
        new(session.Controller, session.Scenario, session.Label, session.Cycles, session.Fallbacks, DateTimeOffset.UtcNow);
}
