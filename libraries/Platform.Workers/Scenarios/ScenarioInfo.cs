using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>A scenario that runs can name.</summary>
public sealed record ScenarioInfo
{
    /// <summary>What a request gives as its scenario.</summary>
    public required string Id { get; init; }

    public required string Name { get; init; }

    public string? Description { get; init; }

    public int Links { get; init; }

    public int Signals { get; init; }

    public int DurationSeconds { get; init; }

    /// <summary>Null for a bundled scenario.</summary>
    public DateTimeOffset? UploadedAt { get; init; }

    /// <summary>The size of its zip of SUMO files or of its Synchro file, or null if it has neither.</summary>
    public long? ArchiveBytes { get; init; }

    /// <summary>What importing it simplified.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What a run of it will warn of, as far as that is known beforehand.</summary>
    public IReadOnlyList<RunWarning> Warnings { get; init; } = [];

    internal static ScenarioInfo Of(string id, Scenario scenario) => new()
    {
        Id = id,
        Name = scenario.Name,
        Description = scenario.Description,
        Links = scenario.Links.Count,
        Signals = scenario.Junctions.Count(junction => junction.Signal is not null),
        DurationSeconds = scenario.DurationSeconds,
    };
}
