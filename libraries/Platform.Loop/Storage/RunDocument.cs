using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>A run or a live session as it is stored: what users see of it, and what the services need.</summary>
internal sealed record RunDocument : ILeased<RunDocument>
{
    public required RunInfo Run { get; init; }

    public required string ScenarioHash { get; init; }

    public required double TimeLimitSeconds { get; init; }

    /// <summary>Whether its deadline stands still while a request waits behind others. So it does unless the user set one.</summary>
    public bool WaitsItsTurn { get; init; }

    /// <summary>The upload that holds its SUMO files.</summary>
    public string? ArchiveId { get; init; }

    public Lease? Lease { get; init; }

    /// <summary>Workers that have died on it since its last recorded cycle.</summary>
    public int Deaths { get; init; }

    /// <summary>Null unless an outside plant drives it.</summary>
    public SessionState? Session { get; init; }

    bool ILeased<RunDocument>.IsFinished => Run.IsFinished;

    public RunDocument HeldUnder(Lease lease) => this with { Lease = lease };

    public RunDocument Released() => this with { Lease = null, Run = Run with { Status = RunStatus.Queued, Worker = null } };

    public RunDocument With(Func<RunInfo, RunInfo> change) => this with { Run = change(Run) };

    public RunDocument Ended(RunStatus status, RunResult? result = null, string? error = null) => this with
    {
        Lease = null,
        Run = Run with
        {
            Status = status,
            Result = result,
            Error = error ?? result?.Failure,
            Warnings = result?.Warnings ?? Run.Warnings,
            Paused = false,
            FinishedAt = DateTimeOffset.UtcNow,
        },
    };

    /// <summary>A run whose worker has gone silent waits for another, whatever was last written.</summary>
    public RunInfo Shown() => (Lease?.Until < DateTimeOffset.UtcNow ? Released().Run : Run) with { ScenarioHash = ScenarioHash };
}
