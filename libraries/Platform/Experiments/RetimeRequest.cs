using System.Text.Json.Serialization;
using TrafficPlatform.Experiments;

namespace TrafficPlatform.Platform;

/// <summary>Asks for the best timing plan of a scenario.</summary>
public sealed record RetimeRequest
{
    /// <summary>A bundled name or the id of an upload. Never a path.</summary>
    public required string Scenario { get; init; }

    /// <summary>Values by path in the scenario, such as <c>control.maxCycleSeconds</c>.</summary>
    [JsonConverter(typeof(SettingsConverter))]
    public IReadOnlyDictionary<string, string>? Settings { get; init; }

    /// <summary>Signals that keep their timing, beside those that the scenario locks.</summary>
    public IReadOnlyList<string> LockedSignals { get; init; } = [];

    /// <inheritdoc cref="RetimeOptions.Plant"/>
    public string? Plant { get; init; }

    /// <inheritdoc cref="RetimeOptions.Corridors"/>
    public IReadOnlyList<IReadOnlyList<string>> Corridors { get; init; } = [];

    /// <summary>
    /// The minutes at which the second and later periods start, for a plan in each. Empty to find them from the demand, and null for
    /// one plan throughout.
    /// </summary>
    public IReadOnlyList<double>? PeriodStartsMin { get; init; }

    internal RetimeOptions Options => new()
    {
        Plant = Plant,
        Corridors = Corridors,
        ByPeriod = PeriodStartsMin is not null,
        PeriodStartsMin = PeriodStartsMin ?? [],
    };
}
