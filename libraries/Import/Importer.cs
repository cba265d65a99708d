using TrafficPlatform.Sumo;

namespace TrafficPlatform.Import;

/// <summary>Makes a scenario of a user's file, whose format is told by its content.</summary>
public static class Importer
{
    /// <param name="path">A Synchro file, a map or a SUMO configuration. With counts, also a scenario file or a bundled name.</param>
    /// <exception cref="InputException">A file is missing, of another kind or has problems.</exception>
    /// <exception cref="SumoException">A program that a map needs is not installed.</exception>
    public static ImportResult Import(string path, ImportOptions options)
    {
        var kind = KindOf(path);
        var isMap = kind == FileKind.OpenStreetMap;
        if (options.LeftHand && !isMap && kind != FileKind.Synchro)
        {
            throw TextFile.Refuse(path, "Only a map or a Synchro file needs to be told its driving side. Leave out --left-hand.");
        }

        if (options.Peak && (kind != FileKind.Synchro || options.Counts is not null))
        {
            throw new InputException("--peak shapes the volumes of a Synchro file, so it needs such a file, and no --counts.");
        }

        if (options is { Period: not null, Counts: null })
        {
            throw new InputException("A period chooses among counts, so it needs --counts.");
        }

        if (options.Counts is null && (options.Columns is not null || options.EmptyCells != EmptyCells.Automatic))
        {
            throw new InputException("--columns and --empty-cells say how counts are read, so they need --counts.");
        }

        if (isMap)
        {
            using var scratch = new ScratchFolder();
            var map = MapImporter.Read(path, options, scratch.Path);
            return options.Counts is null ? WithInventedTraffic(map, options) : WithCounts(map, options);
        }

        if (kind == FileKind.Synchro)
        {
            var model = SynchroImporter.Import(
                TextFile.ReadBytes(path), path, withVolumes: options.Counts is null, options.LeftHand, options.Peak);
            model = model with { Scenario = model.Scenario with { SynchroFile = Path.GetFullPath(path) }, InputFiles = [path] };
            return options.Counts is null ? model : WithCounts(model, options);
        }

        if (options.Counts is null)
        {
            return FromSumo(path);
        }

        var isConfig = kind == FileKind.SumoConfig || SumoImporter.IsConfig(path);
        return WithCounts(isConfig ? FromSumo(path) : FromScenario(path), options);
    }

    /// <summary>
    /// As <see cref="FileKinds.Of(Stream)"/>, but it also knows a Synchro file that is a workbook. A damaged map or table no longer
    /// shows what it is, so its name then decides.
    /// </summary>
    /// <param name="content">It has to be able to seek.</param>
    public static FileKind KindOf(Stream content, string fileName)
    {
        content.Position = 0;
        var kind = FileKinds.Of(content);
        content.Position = 0;
        return kind switch
        {
            FileKind.Unknown or FileKind.Gzip when MapImporter.IsNamedAsMap(fileName) => FileKind.OpenStreetMap,
            FileKind.Unknown when fileName.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) => FileKind.Synchro,
            FileKind.DemandTable when UtdfFile.IsWorkbook(TextFile.ReadBytes(content, fileName), fileName) => FileKind.Synchro,
            _ => kind,
        };
    }

    /// <summary>The same for a file. A pipe can be read only once, so it goes by its name.</summary>
    public static FileKind KindOf(string path)
    {
        try
        {
            using var file = new FileInfo(path) is { Exists: true, Length: > 0 } ? File.OpenRead(path) : null;
            return KindOf(file ?? Stream.Null, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            return FileKind.Unknown;
        }
    }

    /// <summary>Reads a SUMO configuration, whatever its name. A file of another kind is pointed to where it belongs.</summary>
    /// <exception cref="InputException">A file is missing or is not what SUMO would accept.</exception>
    public static ImportResult FromSumo(string path)
    {
        try
        {
            var city = City.Read(path);
            return new ImportResult(city.Scenario, city.Notes) { InputFiles = city.InputFiles };
        }
        catch (InputException) when (FileKinds.Misplaced(path, FileKind.SumoConfig) is { } advice)
        {
            throw advice;
        }
    }

    /// <summary>Replaces the demand of a scenario that has been read with that of <see cref="ImportOptions.Counts"/>.</summary>
    /// <remarks>It follows the scenario's <c>sumoConfig</c>, so a server has to have put that there itself.</remarks>
    /// <exception cref="InputException">The counts have problems, or none of them can be placed.</exception>
    public static ImportResult WithCounts(ImportResult source, ImportOptions options)
    {
        ArgumentNullException.ThrowIfNull(options.Counts);
        var scenario = source.Scenario;
        var city = scenario.SumoConfig is null ? null : SumoImporter.CityOf(scenario);
        var roads = city is null ? scenario : ScenarioEdits.Check(scenario, city).Scenario;
        var counted = new CountedDemand(roads with { Links = scenario.Links }, city, options);
        var kept = scenario.Warnings.Where(warning => !DemandTable.DemandCodes.Contains(warning.Code));
        var result = source with
        {
            Scenario = scenario with
            {
                Warnings = [.. kept.Union(counted.Warnings), .. VolumeChecks.Of(counted.Roads.Whole, counted.Report)],
                Analysis = (scenario.Analysis ?? new()) with { ClockStartMin = counted.ClockStartMin, FittedTrips = 0 },
            },
            Notes = [.. source.Notes, .. counted.Notes],
            Counts = counted.Report,
            InputFiles = [.. source.InputFiles, .. options.CountFiles, .. new[] { options.Columns }.OfType<string>()],
        };
        if (city is not null)
        {
            return SumoFolder.Write(result, city, counted.Flows, counted.DurationSeconds, options.Folder);
        }

        var ways = new QuickestWays(counted.Roads.Whole);
        DemandFlow[] demand = [.. counted.Flows.Select(flow => flow.ToFlow(counted.Roads.Whole, ways))];
        return result with
        {
            Scenario = ScenarioValidator.Ensure(result.Scenario with { Demand = demand, DurationSeconds = counted.DurationSeconds }),
        };
    }

    private static ImportResult FromScenario(string nameOrPath)
    {
        var scenario = ScenarioFile.Load(nameOrPath);
        return new ImportResult(scenario, [])
        {
            InputFiles = [nameOrPath, .. scenario.SumoConfig is null ? [] : SumoImporter.CityOf(scenario).InputFiles],
        };
    }

    private static ImportResult WithInventedTraffic(ImportResult map, ImportOptions options)
    {
        var city = SumoImporter.CityOf(map.Scenario);
        var marked = map with { Scenario = map.Scenario with { Warnings = [.. map.Scenario.Warnings, InventedTraffic.Warning] } };
        var cars = new InventedTraffic(map.Scenario, city).Draw();
        return SumoFolder.Write(marked, city, cars, InventedTraffic.Minutes * 60, options.Folder);
    }
}
