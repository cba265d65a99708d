using System.IO.Compression;
using System.Text;
using TrafficPlatform.Experiments;
using TrafficPlatform.Import;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Platform;

/// <summary>A scenario that is ready to be stored.</summary>
/// <param name="Archive">What is kept beside it: the zip of its SUMO files, or its Synchro file. Null if it has neither.</param>
internal sealed record ReadUpload(Scenario Scenario, IReadOnlyList<string> Notes, Stream? Archive)
{
    public CountReport? Counts { get; init; }

    /// <summary>What the list of scenarios says of those counts.</summary>
    public FittedCounts? Fitted { get; init; }

    public ReadUpload Named(string name) => this with { Scenario = Scenario with { Name = name } };
}

/// <summary>
/// Imports an uploaded map, Synchro file or table of counts in a private folder. SUMO files that come of it are zipped and read back
/// as any uploaded zip is, so a run sees nothing that a zip could not have brought.
/// </summary>
/// <param name="id">That of the new upload.</param>
internal sealed class FieldUpload(string id) : IDisposable
{
    /// <summary>At three bytes each, they still fit into a file's name.</summary>
    private const int MostNameCharacters = 80;

    /// <summary>Half of what the manifests give the web service, and less than a browser waits.</summary>
    private static readonly MapLimits Limits = new() { MemoryBytes = 1L << 30, UnpackedBytes = 256L << 20, Time = TimeSpan.FromMinutes(2) };

    private readonly ScratchFolder folder = new();
    private readonly FileStream zip = SumoFolder.CreateScratchFile();

    private ImportOptions Options => new() { Folder = Path.Combine(folder.Path, "sumo"), Limits = Limits };

    /// <summary>The scenario names its upload for a configuration. Each worker points it at its own copy of the files.</summary>
    public static ReadUpload FromZip(FileStream zip, string id)
    {
        using var folder = new SumoFolder(zip);
        var (scenario, notes) = ScenarioPackage.WithItsScenario(zip, folder.Import);
        return new ReadUpload(ScenarioValidator.Ensure(scenario with { SumoConfig = id, SynchroFile = null }), notes, zip);
    }

    /// <exception cref="InputException">The file has problems.</exception>
    public ReadUpload Read(FileStream file, string fileName, bool leftHand)
    {
        var read = Import(file, () => Importer.Import(Keep(file, "network", fileName), Options with { LeftHand = leftHand }));
        return read.Named(UploadNames.OfNetwork(read.Scenario.Name, leftHand));
    }

    /// <summary>Writes each of some files of counts into a folder of its own, since two may share a name.</summary>
    /// <param name="all">The files one after another, each up to its end.</param>
    /// <returns>Their paths.</returns>
    public List<string> KeepCounts(FileStream all, IEnumerable<(string Name, long End)> files)
    {
        all.Position = 0;
        List<string> paths = [];
        foreach (var (name, end) in files)
        {
            var content = new byte[end - all.Position];
            all.ReadExactly(content);
            paths.Add(Keep(new MemoryStream(content), $"counts-{paths.Count}", name));
        }

        return paths;
    }

    /// <param name="archive">The zip or the Synchro file of the scenario, if it has one.</param>
    /// <param name="paths">Where the files of <paramref name="counts"/> are kept.</param>
    /// <exception cref="InputException">The counts have problems.</exception>
    public ReadUpload WithCounts(ScenarioInfo info, Scenario scenario, FileStream archive, List<string> paths, CountsRequest counts)
    {
        var mapping = counts.Columns?.ToYaml();
        var options = Options with
        {
            Counts = paths[0],
            MoreCounts = paths[1..],
            Period = counts.Period,
            EmptyCells = counts.EmptyCells,
            Columns = mapping is null ? null : Keep(new MemoryStream(Encoding.UTF8.GetBytes(mapping)), "mapping", "columns.yaml"),
        };
        var read = Import(archive, () => Fit(info, scenario, archive, options));
        var fitted = new FittedCounts(info.Counts?.NetworkName ?? info.Name, counts.Period, read.Counts!.Account)
        {
            Columns = mapping,
            EmptyCells = counts.EmptyCells == EmptyCells.Automatic ? null : $"{counts.EmptyCells}".ToLowerInvariant(),
        };
        return read.Named(UploadNames.WithCounts(fitted, paths.Select(path => Path.GetFileName(path)))) with { Fitted = fitted };
    }

    public void Dispose()
    {
        zip.Dispose();
        folder.Dispose();
    }

    private ImportResult Fit(ScenarioInfo info, Scenario scenario, FileStream archive, ImportOptions options)
    {
        if (scenario.SynchroFile is not null)
        {
            // Read anew, it has none of the locks and warnings that went with the file's own volumes.
            var name = $"{info.Counts?.NetworkName ?? info.Name}.csv";
            return Importer.Import(Keep(archive, "network", name), options with { LeftHand = scenario.LeftHand });
        }

        using var files = scenario.SumoConfig is null ? null : new SumoFolder(archive);
        return Importer.WithCounts(new ImportResult(scenario with { SumoConfig = files?.ConfigPath }, info.Notes), options);
    }

    /// <summary>Messages and the scenario are named after a file, so its copy keeps as much of its name as is harmless.</summary>
    private string Keep(Stream content, string place, string fileName)
    {
        var plain = fileName[(fileName.LastIndexOfAny(['/', '\\']) + 1)..].TakeLast(MostNameCharacters)
            .Select(letter => char.IsLetterOrDigit(letter) || " .-_()&".Contains(letter) ? letter : '_');
        var name = string.Concat(plain).Trim('.', ' ');
        var path = Path.Combine(Directory.CreateDirectory(Path.Combine(folder.Path, place)).FullName, name.Length > 0 ? name : "upload");
        using var copy = File.Create(path);
        content.Position = 0;
        content.CopyTo(copy);
        return path;
    }

    private ReadUpload Import(FileStream original, Func<ImportResult> import)
    {
        try
        {
            var result = import();
            var stored = result.Scenario is { SumoConfig: { } config } ? FromZip(Pack(Path.GetDirectoryName(config)!, result.Scenario), id)
                : result.Scenario.SynchroFile is null ? new ReadUpload(result.Scenario, [], Archive: null)
                : new ReadUpload(result.Scenario with { SynchroFile = id }, [], original);
            return stored with { Notes = [.. result.Notes.Union(stored.Notes)], Counts = result.Counts };
        }
        catch (InputException error)
        {
            throw new InputException([.. error.Problems.Select(problem => problem with { File = Path.GetFileName(problem.File) })]);
        }
        catch (SumoException error)
        {
            throw new PlatformException(Refusal.Conflict, $"This server cannot read maps. {error.Message}");
        }
    }

    private FileStream Pack(string sumoFolder, Scenario scenario)
    {
        using var files = new MemoryStream();
        ZipFile.CreateFromDirectory(sumoFolder, files);
        files.Position = 0;
        zip.Write(ScenarioPackage.Pack(files, scenario));
        return zip;
    }
}
