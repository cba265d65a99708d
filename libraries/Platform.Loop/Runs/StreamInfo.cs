using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>How the stream of a live session stands. It is written every few seconds.</summary>
public sealed record StreamInfo
{
    /// <summary>How often the replica that has the stream writes this.</summary>
    internal static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    /// <summary>A replica that has not written for so long is taken to be gone.</summary>
    private static readonly TimeSpan Lifetime = 5 * Interval;

    /// <summary>Whether the answer at the end of each cycle waits for that cycle's plan.</summary>
    public bool WaitsForPlans { get; init; }

    /// <summary>How often the plant has connected. Only its latest connection is served.</summary>
    public int Connections { get; init; }

    /// <summary>The web replica that has the stream. Null once the connection has ended.</summary>
    public string? Replica { get; init; }

    public DateTimeOffset? UpdatedAt { get; init; }

    public bool Connected => Replica is not null && DateTimeOffset.UtcNow - UpdatedAt < Lifetime;

    /// <summary>The time of the last frame.</summary>
    public int? TimeSeconds { get; init; }

    /// <summary>The time from which frames have come without a break. The KPIs of its cycles count from then.</summary>
    public int? SinceSeconds { get; init; }

    public SignalCounts? Signals { get; init; }

    /// <summary>Cycles recorded so far, of which the latest are kept.</summary>
    public int RecordedCycles { get; init; }
}
