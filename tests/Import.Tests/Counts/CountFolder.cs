using System.Text;

namespace TrafficPlatform.Import.Tests;

/// <summary>A temporary folder in which files of counts are written and imported.</summary>
internal sealed class CountFolder : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    public static double Trips(ImportResult import) =>
        Math.Round(import.Scenario.Demand.Sum(flow => flow.VehiclesBetween(0, double.MaxValue)));

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] content)
    {
        File.WriteAllBytes(folder.File(name), content);
        return folder.File(name);
    }

    /// <summary>Onto junction 1.1, where A Street meets 1st Avenue, and 2.1 to its east.</summary>
    public static ImportResult OnStreets(ImportOptions options) => Importer.WithCounts(new ImportResult(Streets.Grid(2, 1), []), options);

    public ImportResult OnStreets(string table, string mapping = null) => OnStreets(
        new ImportOptions { Counts = Write("counts.csv", table), Columns = mapping is null ? null : Write("columns.yaml", mapping) });

    public ImportResult OnMap(string map, string counts, bool leftHand = false)
    {
        TestEnvironment.Program("netconvert");
        return Importer.Import(map, new ImportOptions { Counts = counts, LeftHand = leftHand, Folder = folder.File("sumo") });
    }
}
