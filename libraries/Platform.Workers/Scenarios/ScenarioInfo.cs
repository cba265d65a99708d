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

    /// <summary>Whether its traffic keeps to the left.</summary>
    public bool LeftHand { get; init; }

    /// <summary>Null unless its demand was fitted to counts on this server.</summary>
    public FittedCounts? Counts { get; init; }

    internal static ScenarioInfo Of(string id, Scenario scenario) => new()
    {
        Id = id,
        Name = scenario.Name,
        Description = scenario.Description,
        Links = scenario.Links.Count,
        Signals = scenario.Junctions.Count(junction => junction.Signal is not null),
        DurationSeconds = scenario.DurationSeconds,
        LeftHand = scenario.LeftHand,
    };
}

/// <summary>The counts that an upload's demand was fitted to.</summary>
/// <param name="NetworkName">The name of the scenario before it had counts.</param>
/// <param name="Period">The stretch of the day that was kept, or null for all.</param>
/// <param name="Account">What became of the counted vehicles, and how well the demand matches them, as sentences.</param>
public sealed record FittedCounts(string NetworkName, string? Period, IReadOnlyList<string> Account)
{
    /// <summary>The text of the mapping file that its columns were read by, if there was one.</summary>
    public string? Columns { get; init; }

    /// <summary><c>zero</c> or <c>gap</c>, if the user chose what an empty cell is.</summary>
    public string? EmptyCells { get; init; }
}
