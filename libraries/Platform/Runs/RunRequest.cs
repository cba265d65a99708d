using System.Text.Json.Serialization;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>What runs and live sessions have in common: a scenario, changes to it, and who controls it.</summary>
public abstract record ControlRequest
{
    /// <summary>A bundled name, the id of an upload, or a whole scenario. Never a path.</summary>
    public required ScenarioChoice Scenario { get; init; }

    /// <summary>A built-in controller or any solver that is online. Null for the default.</summary>
    public string? Controller { get; init; }

    /// <summary>Values by path in the scenario, such as <c>control.horizon</c>.</summary>
    [JsonConverter(typeof(SettingsConverter))]
    public IReadOnlyDictionary<string, string>? Settings { get; init; }

    /// <summary>Replaces the scenario's demand.</summary>
    public IReadOnlyList<DemandFlow>? Demand { get; init; }

    /// <summary>The text of a demand table, which replaces the scenario's demand.</summary>
    public string? DemandCsv { get; init; }

    /// <summary>A demand table as a file, in any format that the command line reads. It replaces the scenario's demand.</summary>
    public TableFile? DemandFile { get; init; }

    public double? CavShare { get; init; }

    /// <summary>Solvers that get the same states, and are recorded but not applied.</summary>
    public IReadOnlyList<string>? Shadows { get; init; }

    /// <summary>How long a cycle waits for its plan. Null for the solve's time limit and a margin.</summary>
    public double? DeadlineSeconds { get; init; }

    /// <summary>Free text for the user's own purposes.</summary>
    public string? Label { get; init; }
}

/// <param name="Name">Names the file in messages.</param>
/// <param name="Content">In JSON, its bytes in Base64.</param>
public sealed record TableFile([property: JsonRequired] string Name, [property: JsonRequired] byte[] Content);

public sealed record RunRequest : ControlRequest
{
    public int Seed { get; init; } = 1;

    /// <summary>Ends the run at this simulated time.</summary>
    public int? UntilSeconds { get; init; }

    /// <summary>Null for SUMO if the scenario came from it, and otherwise the built-in simulator.</summary>
    public string? Plant { get; init; }

    /// <summary>A multiple of real time. Null or 0 is flat out.</summary>
    public double? Pace { get; init; }

    /// <summary>Ties the runs of a comparison together: up to 64 letters, digits, dots, hyphens and underscores.</summary>
    public string? Group { get; init; }

    /// <summary>Lets an experiment submit a run again without making a second one.</summary>
    internal string? Id { get; init; }
}

/// <summary>Changes to a run under way, which take effect between cycles. Whatever is null stays as it is.</summary>
public sealed record RunChange
{
    public string? Solver { get; init; }

    public IReadOnlyList<string>? Shadows { get; init; }

    public bool? Paused { get; init; }

    /// <summary>A multiple of real time, or 0 for flat out.</summary>
    public double? Pace { get; init; }
}
