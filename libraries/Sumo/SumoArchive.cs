namespace TrafficPlatform.Sumo;

/// <summary>
/// Takes a SUMO scenario from a stranger, as a zip. SUMO never sees the uploaded files, only copies written here, which
/// refer to nothing but each other, name no output and set none of SUMO's options beyond the simulated time.
/// </summary>
public static class SumoArchive
{
    private const double ShortestStepSeconds = 0.1;

    private static readonly string[] TimeOptions = ["begin", "end", "step-length"];

    /// <summary>Unpacks and imports the one .sumocfg of a zip. The same zip always gives the same scenario, apart from its folder.</summary>
    /// <param name="folder">New or empty. It has to stay until the scenario's runs have ended, and the caller deletes it.</param>
    /// <exception cref="InputException">The zip is refused. Files are named as they are in the zip, and the folder is left empty.</exception>
    public static SumoImport Import(Stream zip, string folder, SumoArchiveLimits? limits = null)
    {
        limits ??= new SumoArchiveLimits();
        folder = Path.TrimEndingDirectorySeparator(Directory.CreateDirectory(folder).FullName);
        if (Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new ArgumentException("The folder has to be empty.", nameof(folder));
        }

        var unpacked = Directory.CreateDirectory(Path.Combine(folder, "zip")).FullName + Path.DirectorySeparatorChar;
        try
        {
            var files = ZipUnpacker.Unpack(zip, unpacked, limits);
            var config = SumoConfig.Read(OnlyConfig(files));
            var (path, dropped) = Rewrite(config, folder, new UploadRules(files, limits));
            var (scenario, notes) = SumoImporter.Import(path);
            var name = Path.GetFileName(config.Path);
            return new SumoImport(
                scenario with { Name = City.NameOf(Path.GetRelativePath(unpacked, config.Path)), Description = $"Imported from {name}." },
                [.. dropped.Length > 0 ? [$"An upload cannot set SUMO's options. Left out of {name}: {string.Join(", ", dropped)}."] : Array.Empty<string>(), .. notes]);
        }
        catch (InputException error)
        {
            Array.ForEach(Directory.GetFiles(folder), File.Delete);
            string? Inside(string? text) => text?.Replace(unpacked, "", StringComparison.Ordinal).Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
            throw new InputException([.. error.Problems.Select(problem => problem with { File = Inside(problem.File), Message = Inside(problem.Message)! })]);
        }
        finally
        {
            Directory.Delete(unpacked, recursive: true);
        }
    }

    /// <summary>macOS adds a hidden twin of each file to the zips that it makes.</summary>
    private static string OnlyConfig(IEnumerable<string> files) =>
        files.Where(file => SumoImporter.IsConfig(file) && !Path.GetFileName(file).StartsWith("._", StringComparison.Ordinal)).ToList() switch
        {
            [var only] => only,
            var found => throw new InputException($"The zip has to hold exactly one .sumocfg file, and it holds {found.Count}."),
        };

    private static (string Path, string[] Dropped) Rewrite(SumoConfig config, string folder, UploadRules rules)
    {
        if (config.StepSeconds < ShortestStepSeconds)
        {
            throw SumoXml.Problem(config.Path, "step-length", $"An upload's step has to be at least {SumoXml.Format(ShortestStepSeconds)} s.");
        }

        Dictionary<string, string> options = [];
        foreach (var option in new[] { SumoConfig.Net, SumoConfig.Routes, SumoConfig.Additional }.Where(option => config.FilesOf(option).Length > 0))
        {
            Array.ForEach(config.FilesOf(option), file => rules.Admit(file, message => SumoXml.Problem(config.Path, option, message)));
            options[option] = string.Join(',', config.FilesOf(option).Select(file => OutputFilter.Copy(file, folder, rules)));
        }

        foreach (var option in TimeOptions.Where(config.Options.ContainsKey))
        {
            options[option] = SumoXml.Format(config.Time(option)!.Value);
        }

        var path = Path.Combine(folder, "upload.sumocfg");
        SumoConfig.Write(path, options);
        return (path, [.. config.Files.Keys.Concat(config.Options.Keys).Concat(config.Ignored).Except(options.Keys).Take(40)]);
    }
}
