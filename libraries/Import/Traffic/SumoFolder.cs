using TrafficPlatform.Sumo;

namespace TrafficPlatform.Import;

/// <summary>Gives the SUMO files of an import a folder of their own, without replacing anything.</summary>
internal static class SumoFolder
{
    private const string CreditName = "credit.txt";

    /// <summary>Writes a city with new cars, and reads it back as the scenario's own.</summary>
    /// <param name="source">What the city's files were read as. Its settings and edits are kept.</param>
    public static ImportResult Write(ImportResult source, City city, IReadOnlyList<RoutedFlow> cars, int durationSeconds, string? folder)
    {
        using var draft = new ScratchFolder();
        var copy = new CityCopy(city);
        copy.Write(draft.Path, cars, durationSeconds);
        if (source.Scenario.Credit is { } credit)
        {
            File.WriteAllText(Path.Combine(draft.Path, CreditName), $"{credit}\n");
        }

        var written = City.Read(Path.Combine(draft.Path, CityCopy.ConfigName));
        var (scenario, lost) = WithTraffic(source.Scenario, written, durationSeconds);
        ScenarioValidator.Ensure(scenario);
        var (place, isNew) = Keep(draft.Path, folder ?? throw new InputException("This import writes SUMO files, and needs a folder."));
        return source with
        {
            Scenario = scenario with { SumoConfig = Path.Combine(place, CityCopy.ConfigName) },
            Notes = [.. source.Notes.Except(city.Notes), .. copy.Notes, .. lost, .. written.Notes],
            NewFolder = isNew ? place : null,
        };
    }

    private static (Scenario Scenario, string[] Notes) WithTraffic(Scenario edited, City written, int durationSeconds)
    {
        var imported = written.Scenario;
        var scenario = SumoImporter.Describe(edited, imported) with
        {
            Demand = imported.Demand,
            DurationSeconds = durationSeconds,
            Vehicles = imported.Vehicles with { CavTimeGapSeconds = edited.Vehicles.CavTimeGapSeconds },
        };
        try
        {
            ScenarioEdits.Check(scenario, written);
            return (scenario, []);
        }
        catch (InputException)
        {
            const string note = "Lanes that only the replaced vehicles could use are gone, so links and junctions were imported afresh.";
            return (scenario with { Links = imported.Links, Junctions = imported.Junctions }, [note]);
        }
    }

    /// <summary>Takes the first of <c>name</c>, <c>name-2</c> and so on that is free, empty, or already holds the same files.</summary>
    private static (string Folder, bool IsNew) Keep(string draft, string wanted)
    {
        wanted = Path.TrimEndingDirectorySeparator(Path.GetFullPath(wanted));
        var files = Directory.GetFiles(draft);
        string In(string folder, string file) => Path.Combine(folder, Path.GetFileName(file));
        bool HasAll(string folder) =>
            files.All(file => File.Exists(In(folder, file)) && File.ReadAllBytes(In(folder, file)).SequenceEqual(File.ReadAllBytes(file)));
        bool IsFree(string folder) =>
            !Path.Exists(folder) || (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any());
        try
        {
            var place = Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? wanted : $"{wanted}-{number}")
                .First(folder => IsFree(folder) || HasAll(folder));
            var isNew = IsFree(place);
            Directory.CreateDirectory(place);
            Array.ForEach(isNew ? files : [], file => File.Copy(file, In(place, file)));
            return (place, isNew);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw TextFile.Refuse(wanted, $"The SUMO files cannot be written here. {error.Message}");
        }
    }
}
