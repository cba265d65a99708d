using System.Security.Cryptography;
using System.Text.Json;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Reports;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Experiments;

/// <summary>One chapter of a report: its cases, and what it makes of their results.</summary>
/// <param name="Name">Safe as part of a file's name.</param>
internal sealed record Study(string Name, string Title, string Description, IReadOnlyList<Case> Cases, Func<StudyResults, IEnumerable<Block>> Analyse)
{
    /// <summary>Whether it reads single links and signals, cycle by cycle.</summary>
    public bool NeedsDetail { get; init; }

    /// <summary>The controller that the others are compared with.</summary>
    public string Baseline { get; init; } = "fixed";
}

/// <summary>A scenario under one controller with some settings changed, to be run once for each seed.</summary>
internal sealed class Case
{
    private string? fingerprint;

    /// <param name="source">What the experiment calls the scenario.</param>
    /// <exception cref="InputException">A setting is unknown, or leaves the scenario invalid.</exception>
    public Case(string source, Scenario scenario, string controller, IReadOnlyList<int> seeds, params IEnumerable<(string Path, object Value)> settings)
    {
        (Source, Controller, Seeds) = (source, controller, seeds);
        Settings = [.. settings.Select(setting => KeyValuePair.Create(setting.Path, setting.Value is bool flag ? (flag ? "true" : "false") : FormattableString.Invariant($"{setting.Value}")))];
        Scenario = Settings.Count == 0 ? scenario : ScenarioSettings.Apply(scenario, Settings);
    }

    public string Source { get; }

    /// <summary>With the settings applied.</summary>
    public Scenario Scenario { get; }

    public string Controller { get; }

    public IReadOnlyList<int> Seeds { get; }

    public IReadOnlyList<KeyValuePair<string, string>> Settings { get; }

    public string? Plant { get; init; }

    /// <inheritdoc cref="RunOptions.UntilSeconds"/>
    public int? UntilSeconds { get; init; }

    /// <summary>Whether its outcomes hold the delay of each approach.</summary>
    public bool KeepsApproaches { get; init; }

    /// <summary>One plan from an empty network, instead of a simulation.</summary>
    public bool IsOpenLoop { get; init; }

    /// <inheritdoc cref="RunWarnings.BeforeRun"/>
    public IReadOnlyList<RunWarning> WarningsBefore => field ??= RunWarnings.BeforeRun(Scenario, Plant);

    /// <summary>The controller and the settings, without the prefixes that nearly all settings share.</summary>
    public string Label => string.Join(", ", Settings.Select(ScenarioSettings.Phrase).Prepend(Controller));

    /// <inheritdoc cref="Provenance.InputHash"/>
    public string InputHash => field ??= Provenance.HashOf(Scenario);

    /// <summary>Equal for two cases just when they give the same runs.</summary>
    public string Fingerprint => fingerprint ??= Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(
        new { Experiment.ProductVersion, Scenario, Controller, Plant, IsOpenLoop, UntilSeconds }, TrafficJson.Compact)))[..20];
}
