using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>Where a run's delay arose and what its signals did: the content of <c>measures.json</c>.</summary>
/// <param name="PeriodSeconds">The time from 0 over which flows, capacities and queues are averaged.</param>
/// <param name="Junctions">In the scenario's order.</param>
public sealed record RunMeasures(int PeriodSeconds, DelayShares Delay, IReadOnlyList<JunctionMeasures> Junctions)
{
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    /// <summary>One for each signal, if the run's <see cref="RunOptions.Detail"/> asked for them. They are stored apart.</summary>
    [JsonIgnore]
    public IReadOnlyList<SignalTimeline> Timelines { get; init; } = [];
}

/// <summary>The three parts of the delay of all vehicles together.</summary>
/// <param name="OtherRoadsSeconds">Lost away from any signal or give-way line, or after a trip's last.</param>
public sealed record DelayShares(double JunctionsSeconds, double OtherRoadsSeconds, double WaitingToEnterSeconds);

public sealed record JunctionMeasures(string Junction, bool HasSignal, TrafficMeasures Traffic, IReadOnlyList<ApproachMeasures> Approaches)
{
    /// <summary>The streets that meet here, if the scenario names any.</summary>
    public string? Name { get; init; }

    public IReadOnlyList<PhaseMeasures> Phases { get; init; } = [];

    public IReadOnlyList<GroupMeasures> Groups { get; init; } = [];
}

public sealed record ApproachMeasures(string Link, TrafficMeasures Traffic, IReadOnlyList<MovementMeasures> Movements)
{
    /// <inheritdoc cref="Model.Link.Name"/>
    public string? Name { get; init; }

    /// <summary>What all vehicles together waited to start their trips on its link. It is no part of its delay.</summary>
    public double WaitingToEnterSeconds { get; init; }
}

/// <param name="To">The link that it leads into.</param>
public sealed record MovementMeasures(string To, TrafficMeasures Traffic);

/// <param name="Number">Counted from 1.</param>
public sealed record PhaseMeasures(int Number, Lengths Greens);

/// <param name="Group">Its id in the signal's specification.</param>
/// <param name="Movements">Each as <c>from&gt;to</c>. A crossing has none.</param>
/// <param name="Reds">From the end of a yellow to the next green.</param>
public sealed record GroupMeasures(
    string Group, SignalGroupKind Kind, IReadOnlyList<string> Movements, Lengths Greens, Lengths Reds, int SplitFailures);

/// <summary>How long the intervals of one kind lasted. Those that the start or the end of the run cut off do not count.</summary>
/// <param name="ShortCount">Those of <see cref="ShortSeconds"/> or less.</param>
public sealed record Lengths(int Count, int ShortCount, int? ShortestSeconds, double? MeanSeconds, int? LongestSeconds)
{
    /// <summary>A green this short lets about two vehicles a lane through.</summary>
    public const int ShortSeconds = 6;
}
