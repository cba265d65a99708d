using TrafficPlatform.Import;
using TrafficPlatform.Model;

namespace TrafficPlatform.Benchmarks;

internal sealed record SynchroCity(string Path, ImportResult Import, double ImportSeconds)
{
    public Scenario Scenario => Import.Scenario;
}

/// <summary>The bundled corridor, and then the Synchro files of the data folder from the smallest up.</summary>
internal static class SynchroCities
{
    public static IEnumerable<SynchroCity> All(Bench bench)
    {
        using var scratch = new Sumo.ScratchFolder();
        var example = Path.Combine(scratch.Path, ExampleCorridor.SynchroName);
        File.WriteAllBytes(example, ExampleCorridor.Content(ExampleCorridor.SynchroName));
        var real = !bench.Quick && bench.Data("field", "utdf") is { } folder ? Directory.GetFiles(folder, "*.csv") : [];
        foreach (var path in real.OrderBy(path => new FileInfo(path).Length).Prepend(example))
        {
            var import = Bench.Once(() => Importer.Import(path, new ImportOptions()));
            yield return new SynchroCity(path, import.Result, import.Milliseconds / 1000);
        }
    }
}
