namespace TrafficPlatform.Field;

/// <summary>What may need attention, the most urgent first. A bad detector comes before its effects.</summary>
internal enum Concern
{
    StuckDetector,
    SilentDetector,
    SplitFailures,
    AlwaysMaxesOut,
    PoorProgression,
    DetectorFault,
    PedestrianDelay,

    /// <summary>A stuck or silent detector that only counts, and so does not change what the signal does.</summary>
    FaultyCounter,
}

/// <param name="Text">A sentence with the evidence.</param>
internal sealed record Finding(Concern Concern, string Text)
{
    /// <summary>The detector that it is about, if any.</summary>
    public int? Channel { get; init; }
}
