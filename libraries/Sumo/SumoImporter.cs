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

    /// <summary>An imported scenario with the hash and the warnings that its SUMO files have now.</summary>
    /// <exception cref="InputException">A file is missing or is not what SUMO would accept.</exception>
    public static Scenario Refresh(Scenario scenario) => Describe(scenario, CityOf(scenario).Scenario);

    /// <summary>An edited scenario with the files, the hash and the warnings of an import. It keeps its own warnings.</summary>
    public static Scenario Describe(Scenario edited, Scenario imported) => edited with
    {
        SumoConfig = imported.SumoConfig,
        SumoHash = imported.SumoHash,
        Warnings = [.. imported.Warnings.Union(edited.Warnings.Where(warning => !ImportWarnings.Codes.Contains(warning.Code)))],
    };

    /// <summary>The full path of a configuration, and of every file that it makes SUMO read.</summary>
    /// <exception cref="InputException">A file is missing or is not what SUMO would accept.</exception>
    public static IReadOnlyList<string> InputFiles(string configPath) => City.Read(configPath).InputFiles;

    /// <summary>Checks that the SUMO plant can run an imported scenario as it was edited.</summary>
    /// <exception cref="InputException">SUMO's files would overrule an edit.</exception>
    public static void CheckEdits(Scenario edited) => ScenarioEdits.Check(edited, CityOf(edited));

    /// <summary>Checks the demand and the vehicles alone, which needs no files.</summary>
    /// <exception cref="InputException">SUMO's files would overrule an edit.</exception>
    public static void CheckTraffic(Scenario edited, Scenario imported) => ScenarioEdits.CheckTraffic(edited, imported);

    /// <summary>
    /// An additional file with the programs that the SUMO plant runs for an imported scenario under fixed time, where they differ from
    /// those of its SUMO files. Plain SUMO runs the same if it loads this last.
    /// </summary>
    /// <exception cref="InputException">SUMO's files are missing, or would overrule an edit.</exception>
    public static string EditedPrograms(Scenario edited) => $"{CitySetup.FixedPrograms(new Network(edited), CityOf(edited))}\n";

    internal static City CityOf(Scenario scenario) => File.Exists(scenario.SumoConfig)
        ? City.Read(scenario.SumoConfig)
        : throw SumoXml.Problem(
            scenario.SumoConfig ?? scenario.Name,
            null,
            "There is no such file, but the scenario's sumoConfig names it. If the scenario is from a run on a server, download that "
                + "run's scenario.zip instead, which holds the SUMO files too.");
}
