namespace TrafficPlatform.Model;

/// <summary>What a detector's events are good for.</summary>
public enum DetectorFunction
{
    /// <summary>Its actuations are counted, and nothing more.</summary>
    Other,

    /// <summary>A zone at the stop line, which shows whether a queue stands there.</summary>
    Presence,

    /// <summary>Upstream of the queue, where it shows when vehicles arrive.</summary>
    Advance,

    /// <summary>At the stop line, with one actuation for each vehicle.</summary>
    StopbarCount,
}

/// <summary>One row of the table that goes with an event log, and says what a detector's channel is.</summary>
/// <param name="Signal">The id of its junction.</param>
/// <param name="Phase">The number of a phase that it belongs to, or 0 for none.</param>
public sealed record LoggedDetector(string Signal, int Channel, int Phase, DetectorFunction Function)
{
    /// <summary>The movement that it counts, by the compass (NBL) or by its links (from>to).</summary>
    public string? Movement { get; init; }
}
