namespace TrafficPlatform.Sumo;

/// <param name="Scenario">Its <see cref="Scenario.SumoConfig"/> is the full path of the configuration.</param>
/// <param name="Notes">What was simplified or left out, a sentence or two each.</param>
public sealed record SumoImport(Scenario Scenario, IReadOnlyList<string> Notes);

/// <summary>Reads a SUMO scenario. It needs no SUMO installation, and writes nothing.</summary>
public static class SumoImporter
{
    /// <summary>Whether a file's name is that of a SUMO configuration.</summary>
    public static bool IsConfig(string path) =>
        path.EndsWith(".sumocfg", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".sumo.cfg", StringComparison.OrdinalIgnoreCase);

    /// <summary>Follows the paths in the files wherever they lead. Pass files from strangers through <see cref="SumoArchive"/> first.</summary>
    /// <exception cref="InputException">A file is missing or is not what SUMO would accept.</exception>
    public static SumoImport Import(string configPath)
    {
        var city = City.Read(configPath);
        return new SumoImport(city.Scenario, city.Notes);
    }
}
