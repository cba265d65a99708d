using TrafficPlatform.Experiments;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Give one of a name, a definition and a retiming.</summary>
public sealed record ExperimentRequest
{
    /// <summary>A bundled experiment, such as <c>paper</c>.</summary>
    public string? Name { get; init; }

    /// <summary>How much of a bundled experiment to run.</summary>
    public ExperimentScale Scale { get; init; }

    /// <summary>The text of an experiment file. Its scenarios are bundled names or the ids of uploads, never paths.</summary>
    public string? Definition { get; init; }

    /// <summary>Names the definition in messages, and the experiment if the definition does not.</summary>
    public string? FileName { get; init; }

    /// <summary>A scenario to find the best fixed-time plan for.</summary>
    public RetimeRequest? Retime { get; init; }

    /// <summary>Whether it names an upload. An id is too long to occur in a definition by chance.</summary>
    internal bool Names(string uploadId) =>
        Retime?.Scenario == uploadId || Definition?.Contains(uploadId, StringComparison.Ordinal) == true;
}

/// <summary>An experiment that the server runs by itself. It completes even if some of its runs fail, and fails if all do.</summary>
public sealed record ExperimentInfo
{
    public required string Id { get; init; }

    public required string Name { get; init; }

    public required string Description { get; init; }

    public required RunStatus Status { get; init; }

    /// <summary>Why it failed as a whole.</summary>
    public string? Error { get; init; }

    /// <summary>Why some of its runs cannot go on at present, such as a plugin that is offline.</summary>
    public string? Stalled { get; init; }

    /// <summary>Those of its scenarios from the start, and all those of its runs once it has completed.</summary>
    public IReadOnlyList<RunWarning> Warnings { get; init; } = [];

    /// <summary>Whether it is a retiming. That has no report until it completes, and fails if a run that it needs does.</summary>
    public bool IsRetiming { get; init; }

    /// <summary>What a retiming under way is doing.</summary>
    public string? Step { get; init; }

    /// <summary>For a retiming that has not completed, the most that it may take.</summary>
    public required int Runs { get; init; }

    public int CompletedRuns { get; init; }

    public int FailedRuns { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset? StartedAt { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }

    /// <summary>The group of its runs.</summary>
    public string Group => RunInfo.ExperimentGroupPrefix + Id;

    /// <summary>From the rate so far. Null before the first run ends, while it is stalled, and once it is over.</summary>
    public double? SecondsLeft => this is { Status: RunStatus.Running, Stalled: null } && CompletedRuns + FailedRuns is > 0 and var done
        ? (DateTimeOffset.UtcNow - StartedAt)?.TotalSeconds * (Runs - done) / done
        : null;

    /// <summary>An experiment that came to its end without one good run has failed, although it has a report that lists them.</summary>
    /// <param name="firstError">Null if it is no longer known.</param>
    internal ExperimentInfo FailedIfNoRunSucceeded(string? firstError = null) =>
        this is { Status: RunStatus.Completed, CompletedRuns: 0, FailedRuns: > 0 }
            ? this with { Status = RunStatus.Failed, Error = $"Every run failed. {firstError}".TrimEnd() }
            : this;

    internal static ExperimentInfo Queued(string name, string description, int runs, IReadOnlyList<RunWarning> warnings) => new()
    {
        Id = Keys.NewId(),
        Name = name,
        Description = description,
        Status = RunStatus.Queued,
        Warnings = warnings,
        Runs = runs,
        CreatedAt = DateTimeOffset.UtcNow,
    };
}

/// <param name="Files">The names of the report and of the CSV tables.</param>
public sealed record ExperimentResults(IReadOnlyList<CaseSummary> Summary, IReadOnlyList<string> Files)
{
    public IReadOnlyList<RunWarning> Warnings { get; init; } = [];

    /// <summary>Set once a retiming has completed.</summary>
    public RetimeSummary? Retiming { get; init; }
}

internal sealed record ExperimentDocument(ExperimentInfo Info, ExperimentRequest Request, Lease? Lease = null)
    : ILeased<ExperimentDocument>
{
    bool ILeased<ExperimentDocument>.IsFinished => Info.FinishedAt is not null;

    public ExperimentDocument HeldUnder(Lease lease) => this with { Lease = lease };

    public ExperimentDocument Released() => this with { Lease = null };

    public ExperimentDocument Started() =>
        this with { Info = Info with { Status = RunStatus.Running, StartedAt = Info.StartedAt ?? DateTimeOffset.UtcNow } };

    public ExperimentDocument Ended(RunStatus status, string? error = null) =>
        this with { Lease = null, Info = Info with { Status = status, Error = error, Step = null, FinishedAt = DateTimeOffset.UtcNow } };
}

/// <summary>Kept once an experiment completes, so that it can be read after an upgrade and without its scenarios.</summary>
internal sealed record RenderedReport(IReadOnlyList<CaseSummary> Summary, IReadOnlyDictionary<string, string> Files)
{
    public IReadOnlyList<RunWarning> Warnings { get; init; } = [];

    public RetimeSummary? Retiming { get; init; }

    /// <summary>By name, the files that are copies of a user's own, and so keep its encoding.</summary>
    public IReadOnlyDictionary<string, byte[]>? Copies { get; init; }

    /// <inheritdoc cref="RetimeReport.Files"/>
    public static RenderedReport Of(RetimeResult result, string? sumoConfig) =>
        new([], RetimeReport.Files(result, sumoConfig)) { Warnings = result.Warnings, Retiming = RetimeSummary.Of(result) };

    public static RenderedReport Of(Experiment experiment, IReadOnlyDictionary<string, RunOutcome> outcomes) =>
        new(ExperimentReport.Summary(experiment, outcomes), ExperimentReport.Files(experiment, outcomes))
        {
            Warnings = ExperimentWarnings.Of(experiment, outcomes),
        };
}
