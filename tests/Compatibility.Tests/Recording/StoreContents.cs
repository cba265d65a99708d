namespace TrafficPlatform.Compatibility.Tests;

/// <summary>What a recorded store holds. Uploads are named by their ids, and the rest by their paths in the API.</summary>
internal sealed record StoreContents
{
    public required string Upload { get; init; }

    public required string SumoUpload { get; init; }

    /// <summary>Null for a release that read no Synchro files.</summary>
    public string SynchroUpload { get; init; }

    /// <summary>Under fixed time, with the scenario and seed of <see cref="FixedRunUnderWay"/>.</summary>
    public required string FinishedRun { get; init; }

    public required string FinishedSumoRun { get; init; }

    public required string FixedRunUnderWay { get; init; }

    public required string SolverRunUnderWay { get; init; }

    public required string Session { get; init; }

    /// <summary>With the definition of <see cref="HalfDoneExperiment"/>.</summary>
    public required string FinishedExperiment { get; init; }

    public required string HalfDoneExperiment { get; init; }

    /// <summary>What the release answered just before it was stopped, by path.</summary>
    public Dictionary<string, JsonNode> Answers { get; init; } = [];
}
