using System.IO.Compression;

namespace TrafficPlatform.Sumo;

/// <summary>
/// Takes a SUMO scenario from a stranger, as a zip. SUMO never sees the uploaded files, only copies written here, which
/// refer to nothing but each other, name no output, and set only options that change traffic and can reach no file.
/// </summary>
public static class SumoArchive
{
    private const int ListedOptions = 40;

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
            var config = SumoConfig.Read(OnlyConfig(files, unpacked));
            return Import(config, folder, new UploadRules(new ZipNames(files, unpacked), limits), unpacked);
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

    /// <summary>Opens a zip, and leaves its stream open. Names that are not valid UTF-8 are in a DOS code page.</summary>
    public static ZipArchive Open(Stream zip, ZipArchiveMode mode)
    {
        using var probe = new ZipArchive(zip, ZipArchiveMode.Read, leaveOpen: true);
        var isLegacy = probe.Entries.Any(entry => entry.FullName.Contains('\uFFFD', StringComparison.Ordinal));
        return new ZipArchive(zip, mode, leaveOpen: true, isLegacy ? ZipNames.Legacy : null);
    }

    /// <summary>Whether a zip's entry is a configuration, and not the hidden twin that macOS adds to each file.</summary>
    public static bool IsConfig(string entry) =>
        SumoImporter.IsConfig(entry) && !Path.GetFileName(entry).StartsWith("._", StringComparison.Ordinal);

    private static string OnlyConfig(IEnumerable<string> files, string unpacked)
    {
        var found = files.Where(IsConfig).Order(StringComparer.Ordinal).ToList();
        var advice = found.Count == 0
            ? ". Add one that names the network and the routes."
            : $": {RunWarning.Some(found.Select(file => Path.GetRelativePath(unpacked, file)))}. Leave out all but the one to run.";
        return found is [var only] ? only
            : throw new InputException($"The zip has to hold exactly one .sumocfg file, and it holds {found.Count}{advice}");
    }

    private static SumoImport Import(SumoConfig config, string folder, UploadRules rules, string unpacked)
    {
        var options = UploadOptions.Passed(config);
        string[] dropped = [.. config.Options.Keys.Except(options.Keys)];
        var files = config.TrafficFiles.ToDictionary(
            option => option.Key,
            option => Array.ConvertAll(option.Value, file => rules.Locate(file, text => SumoXml.Problem(config.Path, option.Key, text))));
        var named = rules.Admitted.Count;
        foreach (var (option, originals) in files)
        {
            options[option] = string.Join(',', originals.Select(file => OutputFilter.Copy(file, folder, rules)));
        }

        var path = Path.Combine(folder, "upload.sumocfg");
        SumoConfig.Write(path, options);
        var (scenario, notes) = SumoImporter.Import(path);
        var name = Path.GetFileName(config.Path);
        string[] left = [.. dropped.Concat(config.Ignored).Concat(config.Files.Keys.Except(files.Keys))];
        return new SumoImport(
            scenario with
            {
                Name = City.NameOf(Path.GetRelativePath(unpacked, config.Path)),
                Description = $"Imported from {name}.",
                SumoHash = SumoInputs.Hash(config with { Files = files }, rules.Admitted.Skip(named).Distinct()),
                Warnings =
                [
                    .. ImportWarnings.Options(config),
                    .. Dropped([.. dropped, .. rules.DroppedParameters], name),
                    .. scenario.Warnings.Select(warning => warning with { Place = rules.WithOriginalName(warning.Place) }),
                ],
            },
            left.Length > 0 ? [$"Options that are not passed to SUMO: {RunWarning.Some(left, ListedOptions)}.", .. notes] : notes);
    }

    private static IEnumerable<RunWarning> Dropped(string[] names, string place) => names.Length == 0 ? [] :
    [
        new RunWarning(
            WarningCodes.UploadPartDropped,
            $"A server leaves out these options and parameters, which could reach its files or take its cores: {RunWarning.Some(names)}. "
                + "Traffic may differ, so run the unpacked files from the command line to keep them.",
            place),
    ];
}
