using TrafficPlatform.Model;

namespace TrafficPlatform.Contracts;

/// <summary>Sent by every replica of every service. It is how a solver comes to be offered to users.</summary>
public sealed record Heartbeat : Message
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    /// <summary>A replica that has been silent for this long is offline.</summary>
    public static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(20);

    /// <summary>One of <see cref="ServiceNames"/>.</summary>
    public required string Service { get; init; }

    /// <summary>Tells replicas apart: by convention the host's name, a colon and the process id.</summary>
    public required string Instance { get; init; }

    public required DateTimeOffset SentAt { get; init; }

    public IReadOnlyList<SolverInfo> Solvers { get; init; } = [];

    /// <summary>Those that answer <see cref="ChoosePhases"/>.</summary>
    public IReadOnlyList<SolverInfo> JunctionControllers { get; init; } = [];

    /// <summary>The version of TrafficPlatform that it runs, if it is one of its services.</summary>
    public string? ProgramVersion { get; init; }

    /// <summary>The version of a Simulation replica's SUMO, if it has one.</summary>
    public string? SumoVersion { get; init; }

    /// <summary>Those of <see cref="Contracts.Abilities"/> that it has.</summary>
    public IReadOnlyList<string> Abilities { get; init; } = [];

    /// <summary>Cycles that it has worked on since it started.</summary>
    public long Cycles { get; init; }

    /// <summary>The working set of its process.</summary>
    public long? MemoryBytes { get; init; }

    /// <summary>The managed heap that was left after its last garbage collection.</summary>
    public long? HeapBytes { get; init; }

    /// <summary>True in the last heartbeat of a clean shutdown.</summary>
    public bool Leaving { get; init; }
}

public static class ServiceNames
{
    public const string Web = "web";
    public const string Simulation = "simulation";
    public const string Estimation = "estimation";
    public const string Routing = "routing";
    public const string Optimization = "optimization";

    public static IReadOnlyList<string> All { get; } = [Web, Simulation, Estimation, Routing, Optimization];
}
