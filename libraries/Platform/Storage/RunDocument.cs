using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>A run or a live session as it is stored: what users see of it, and what the services need.</summary>
internal sealed record RunDocument
{
    public required RunInfo Run { get; init; }

    public required string ScenarioHash { get; init; }

    public required double TimeLimitSeconds { get; init; }

    /// <summary>The upload that holds its SUMO files.</summary>
    public string? ArchiveId { get; init; }

    public Lease? Lease { get; init; }

    /// <summary>Workers that have died on it since its last recorded cycle.</summary>
    public int Deaths { get; init; }

    /// <summary>Null unless an outside plant drives it.</summary>
    public SessionState? Session { get; init; }

    public RunDocument With(Func<RunInfo, RunInfo> change) => this with { Run = change(Run) };

    public RunDocument Ended(RunStatus status, RunResult? result = null, string? error = null) => this with
    {
        Lease = null,
        Run = Run with { Status = status, Result = result, Error = error, Paused = false, FinishedAt = DateTimeOffset.UtcNow },
    };

    /// <summary>A run whose worker has gone silent waits for another, whatever was last written.</summary>
    public RunInfo Shown() => Lease?.Until < DateTimeOffset.UtcNow ? Run with { Status = RunStatus.Queued, Worker = null } : Run;
}

/// <summary>The right to advance a run. Clocks only decide when it can be taken over; the token decides whose writes count.</summary>
internal sealed record Lease(string Token, DateTimeOffset Until);
