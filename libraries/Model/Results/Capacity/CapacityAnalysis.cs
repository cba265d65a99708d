using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>The Highway Capacity Manual's analysis of a scenario's junctions, from volumes and timings alone.</summary>
public sealed record CapacityAnalysis
{
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    public required string Scenario { get; init; }

    /// <inheritdoc cref="Model.Scenario.Credit"/>
    public string? Credit { get; init; }

    /// <summary>Sentences on which traffic was analysed, and on what was changed for this analysis.</summary>
    public required IReadOnlyList<string> Basis { get; init; }

    /// <summary>Sentences on what the method assumes and leaves out. They belong wherever the figures are shown.</summary>
    public required IReadOnlyList<string> Limits { get; init; }

    /// <summary>Those of the scenario, apart from what only a simulation simplifies.</summary>
    public required IReadOnlyList<RunWarning> Warnings { get; init; }

    /// <summary>Whether its reports give lengths in feet. These records have metres either way.</summary>
    public bool UsesFeet { get; init; }

    /// <summary>Those at which any traffic has to stop or give way.</summary>
    public required IReadOnlyList<JunctionCapacity> Junctions { get; init; }
}

/// <summary>One junction of a <see cref="CapacityAnalysis"/>.</summary>
public sealed record JunctionCapacity
{
    public required string Junction { get; init; }

    /// <summary>Its streets, if they have names.</summary>
    public string? Name { get; init; }

    /// <summary>Such as "pretimed", "actuated, coordinated" or "all-way stop".</summary>
    public required string Control { get; init; }

    /// <summary>The mean cycle, which is an estimate where the signal runs free. Null without a signal.</summary>
    public double? CycleSeconds { get; init; }

    public required double FlowVehPerHour { get; init; }

    /// <summary>Per vehicle. Without a signal, those who have right of way count too.</summary>
    public required double DelaySeconds { get; init; }

    /// <summary>A to F. Null for a junction whose main road never stops.</summary>
    public string? LevelOfService { get; init; }

    public required IReadOnlyList<LaneGroupCapacity> LaneGroups { get; init; }

    public IReadOnlyList<TurnVolume> Volumes { get; init; } = [];

    /// <summary>Empty without a signal.</summary>
    public IReadOnlyList<PhaseEstimate> Phases { get; init; } = [];

    [JsonIgnore]
    public double HighestVolumeToCapacity => LaneGroups.Max(group => group.VolumeToCapacity);

    /// <summary>The lane group with the worst level of service, and of those the longest delay.</summary>
    [JsonIgnore]
    public LaneGroupCapacity Worst => LaneGroups.MaxBy(group => (group.LevelOfService[0], group.DelaySeconds))!;
}

/// <summary>The lanes of one approach that carry the same turns.</summary>
public sealed record LaneGroupCapacity
{
    /// <summary>Its direction and its turns, such as NBL or NBTR.</summary>
    public required string LaneGroup { get; init; }

    /// <summary>The link that it is on.</summary>
    public required string Link { get; init; }

    /// <summary>Where the junction joins several nodes, the one that it is at.</summary>
    public string? Node { get; init; }

    public required int Lanes { get; init; }

    /// <summary>The rate of the busiest 15 minutes.</summary>
    public required double FlowVehPerHour { get; init; }

    /// <summary>Of all its lanes, in a protected green if it has one. Null without a signal.</summary>
    public double? SaturationVehPerHour { get; init; }

    /// <summary>The mean effective green of its busiest turn, protected or permitted. Null without a signal.</summary>
    public double? GreenSeconds { get; init; }

    /// <summary>The share of its vehicles that arrive in that green. Null without a signal.</summary>
    public double? ArrivalsOnGreen { get; init; }

    public required double CapacityVehPerHour { get; init; }

    public required double VolumeToCapacity { get; init; }

    /// <summary>The control delay per vehicle.</summary>
    public required double DelaySeconds { get; init; }

    /// <summary>A to F. It is F wherever <see cref="VolumeToCapacity"/> is over 1.</summary>
    public required string LevelOfService { get; init; }

    /// <summary>The back of the queue in one lane that 95 % of cycles do not exceed.</summary>
    public required double Queue95Vehicles { get; init; }

    public required double Queue95Metres { get; init; }

    /// <summary>The length of its bay, or else of its link.</summary>
    public required double StorageMetres { get; init; }

    [JsonIgnore]
    public bool ExceedsStorage => Queue95Metres > StorageMetres;

    /// <summary>Its name, with its node if the junction has several.</summary>
    [JsonIgnore]
    public string Label => Node is null ? LaneGroup : $"{LaneGroup} at {Node}";
}

/// <summary>A turn's traffic, as it went into the analysis.</summary>
/// <param name="Site">The node that it is at, or else its junction.</param>
/// <param name="Turn">Such as NBL.</param>
/// <param name="VehPerHour">Before any peak hour factor.</param>
public sealed record TurnVolume(string Site, string Turn, double VehPerHour);

/// <param name="MeanGreenSeconds">What it is expected to show in a cycle. The cycles that skip it count as 0.</param>
public sealed record PhaseEstimate(int Phase, int Ring, double SplitSeconds, double MeanGreenSeconds);
