using System.Text.Json;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Experiments;

/// <summary>Outcomes on disk, a file each, from which an interrupted experiment resumes.</summary>
public sealed class OutcomeFolder(string path)
{
    /// <summary>Those of the experiment's runs that succeeded. A damaged file counts as a run not yet done.</summary>
    public IReadOnlyList<RunOutcome> Read(Experiment experiment) => [.. experiment.Runs.Select(run => Read(run.Key)).OfType<RunOutcome>()];

    /// <summary>The file appears whole or not at all.</summary>
    public void Write(RunOutcome outcome) => TextFile.Write(FileOf(outcome.Key), JsonSerializer.Serialize(outcome, TrafficJson.Compact));

    private RunOutcome? Read(string key)
    {
        try
        {
            var outcome = File.Exists(FileOf(key)) ? JsonSerializer.Deserialize<RunOutcome>(File.ReadAllBytes(FileOf(key)), TrafficJson.Compact) : null;
            return outcome is { Version: RunOutcome.CurrentVersion } and ({ Result: not null } or { Plan: not null }) && outcome.Key == key ? outcome : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string FileOf(string key) => Path.Combine(path, $"{key}.json");
}
