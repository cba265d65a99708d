namespace TrafficPlatform.Contracts;

/// <summary>Anything sent between services, as plain JSON in the dialect of <see cref="Model.TrafficJson"/>.</summary>
public abstract record Message
{
    /// <summary>Adding an optional field keeps the version. A receiver refuses any version but its own.</summary>
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;
}

/// <summary>A step of one control cycle. It may arrive twice, late or out of order.</summary>
public abstract record CycleMessage : Message
{
    /// <summary>The id of a run or of a live session.</summary>
    public required string RunId { get; init; }

    /// <summary>Counted from 0.</summary>
    public required int Cycle { get; init; }
}
