using System.Text.Json;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>The files of one run. Tables grow as it goes, so an interrupted run keeps its cycles, and has no result.json.</summary>
internal sealed class RunFolder
{
    public const string Result = "result.json";
    public const string Measures = "measures.json";

    private readonly string folder;

    /// <exception cref="InputException">The folder cannot be written.</exception>
    public RunFolder(string folder)
    {
        this.folder = folder;
        foreach (var (name, table) in ResultTables.PerCycle)
        {
            TextFile.Write(Path.Combine(folder, $"{name}.csv"), table.Header);
        }
    }

    public static void WriteJson(string path, object value) => TextFile.Write(path, JsonSerializer.Serialize(value, TrafficJson.Indented) + "\n");

    public void Add(CycleRecord cycle)
    {
        foreach (var (name, table) in ResultTables.PerCycle)
        {
            File.AppendAllText(Path.Combine(folder, $"{name}.csv"), table.Rows(cycle));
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
