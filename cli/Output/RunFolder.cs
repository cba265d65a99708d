using System.Text.Json;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>The files of one run. Tables grow as it goes, so an interrupted run keeps its cycles, and has no result.json.</summary>
internal sealed class RunFolder
{
    public const string Result = "result.json";
    public const string Measures = "measures.json";
    public const string Events = "events.csv";
    public const string Detectors = "detectors.csv";

    private readonly string folder;

    /// <exception cref="InputException">The folder cannot be written.</exception>
    public RunFolder(string folder, bool withEvents = false)
    {
        this.folder = folder;
        foreach (var (name, table) in ResultTables.PerCycle)
        {
            TextFile.Write(Path.Combine(folder, $"{name}.csv"), table.Header);
        }

        if (withEvents)
        {
            TextFile.Write(Path.Combine(folder, Events), EventTables.Header);
            TextFile.Write(Path.Combine(folder, Detectors), EventTables.Detectors([]));
        }
    }

    public static void WriteJson(string path, object value) => TextFile.Write(path, JsonSerializer.Serialize(value, TrafficJson.Indented) + "\n");

    public void Add(CycleRecord cycle)
    {
        foreach (var (name, table) in ResultTables.PerCycle)
        {
            File.AppendAllText(Path.Combine(folder, $"{name}.csv"), table.Rows(cycle));
        }

        if (cycle.Events is { } events)
        {
            File.AppendAllText(Path.Combine(folder, Events), EventTables.Rows(events));
        }

        if (cycle is { Cycle: 0, Detectors: { } detectors })
        {
            TextFile.Write(Path.Combine(folder, Detectors), EventTables.Detectors(detectors));
        }
    }

    public void Finish(RunResult result)
    {
        if (result.Measures is { } measures)
        {
            WriteJson(Path.Combine(folder, Measures), measures);
            foreach (var (name, table) in MeasureTables.All)
            {
                TextFile.Write(Path.Combine(folder, $"{name}.csv"), table(measures));
            }
        }

        WriteJson(Path.Combine(folder, Result), result);
    }
}
