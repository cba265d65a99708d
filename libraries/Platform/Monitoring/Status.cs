namespace TrafficPlatform.Platform;

/// <param name="Mode"><c>single-process</c> or <c>distributed</c>.</param>
/// <param name="Broker">Whether this web replica reaches the broker.</param>
/// <param name="Store">Whether it reaches the store. Without it the counts and replicas are unknown, and empty.</param>
public sealed record PlatformStatus(
    string Mode, bool Broker, bool Store, int QueuedRuns, int RunningRuns, IReadOnlyList<ServiceStatus> Services)
{
    /// <summary>Why the store cannot be used, or takes no writes although it is reached. Null while all is well.</summary>
    public string? StoreProblem { get; init; }

    /// <summary>By solver, the requests that wait in its queue or are being solved. It has every built-in solver, online or not.</summary>
    public IReadOnlyDictionary<string, int> PendingSolves { get; init; } = new Dictionary<string, int>();

    /// <summary>The junction controllers that are online, once for each version.</summary>
    public IReadOnlyList<Model.SolverInfo> JunctionControllers { get; init; } = [];
}

/// <param name="Replicas">Those that are online.</param>
public sealed record ServiceStatus(string Name, IReadOnlyList<ReplicaStatus> Replicas);

/// <param name="Cycles">Cycles that it has worked on since it started.</param>
public sealed record ReplicaStatus(string Instance, DateTimeOffset LastSeen, long Cycles, long? MemoryBytes, long? HeapBytes)
{
    /// <inheritdoc cref="Contracts.Heartbeat.ProgramVersion"/>
    public string? ProgramVersion { get; init; }

    /// <inheritdoc cref="Contracts.Heartbeat.SumoVersion"/>
    public string? SumoVersion { get; init; }
}

/// <summary>A solver that is online.</summary>
/// <param name="Options">The control settings that it reads.</param>
/// <param name="Applied">Of its latest 1,000 solves, those for runs that it controlled.</param>
/// <param name="Shadow">Of the same solves, those as a shadow.</param>
/// <param name="Recent">The latest 20, newest first.</param>
public sealed record SolverStatus(
    string Name,
    string Version,
    string Description,
    IReadOnlyList<string> Options,
    IReadOnlyList<ReplicaStatus> Replicas,
    SolveStatistics Applied,
    SolveStatistics Shadow,
    IReadOnlyList<SolveSample> Recent)
{
    /// <summary>Each version that a replica has, with its build, as a result's provenance gives it.</summary>
    public IReadOnlyList<string> FullVersions { get; init; } = [];
}

/// <summary>Percentiles are by nearest rank, and null without solves.</summary>
/// <param name="Failures">Solves that gave no valid plan.</param>
public sealed record SolveStatistics(
    int Solves, int Failures, double? P50Milliseconds, double? P95Milliseconds, double? P99Milliseconds, double? MaxMilliseconds)
{
    /// <inheritdoc cref="Model.SolveSummary.Overhead"/>
    public Model.SolveOverhead? Overhead { get; init; }
}
