using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Options;
using TrafficPlatform.Control;
using TrafficPlatform.Import;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.ServiceDefaults;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Platform;

/// <summary>The one way in for users' scenarios. Nothing that comes through it can name a file on a server.</summary>
internal sealed class ScenarioIntake(UploadStore uploads, StoreRoom room, IOptions<PlatformOptions> options) : IDisposable
{
    /// <summary>Part of the id of a scenario with counts, so that what an earlier release made of the same table is not reused.</summary>
    private const string CountsRevision = "counts 3";

    private readonly PlatformLimits limits = options.Value.Limits;

    /// <summary>One import at a time, which bounds the memory and the disk that uploads take.</summary>
    private readonly SemaphoreSlim importing = new(1);

    public async Task<Scenario?> FindAsync(string id)
    {
        var stored = BundledScenarios.Names.Contains(id) ? BundledScenarios.Get(id) : await uploads.ScenarioAsync(id);
        return stored is { SumoConfig: not null, SumoHash: null } ? await UpgradeAsync(id, stored) : stored;
    }

    /// <returns>The request's scenario with its changes applied, and the upload that holds its SUMO files.</returns>
    public async Task<(Network Network, string? ArchiveId)> ResolveAsync(ControlRequest request)
    {
        var (scenario, upload) = await ChooseAsync(request.Scenario);
        scenario = WithDemand(scenario, request) with { CavShare = request.CavShare ?? scenario.CavShare };
        scenario = ScenarioSettings.Apply(scenario, request.Settings ?? new Dictionary<string, string>());
        if (upload is not null && request is RunRequest { Plant: null or Plants.Sumo })
        {
            SumoImporter.CheckTraffic(scenario, upload);
        }

        return (WithinLimits(scenario, (request as RunRequest)?.UntilSeconds), scenario.SumoConfig);
    }

    public async Task<ScenarioInfo> UploadAsync(Stream content, string fileName, bool leftHand, CancellationToken cancellation)
    {
        await using var file = SumoFolder.CreateScratchFile();
        await CopyAsync(content, file, cancellation);
        var kind = await OneAtATimeAsync(() => Compute.RunAsync(() => Importer.KindOf(file, fileName)), cancellation);

        // The dashboard offers the driving side with every upload, and only a map or a Synchro file has none of its own.
        var isFieldFile = kind is FileKind.Synchro or FileKind.OpenStreetMap;
        leftHand &= isFieldFile;
        var id = await IdAsync(file, leftHand ? "left-hand" : "", cancellation);
        return await OneAtATimeAsync(
            async () =>
            {
                using var field = new FieldUpload(id);
                ReadUpload ReadAny() => isFieldFile ? field.Read(file, fileName, leftHand)
                    : kind == FileKind.Zip ? FieldUpload.FromZip(file, id)
                    : WithoutSynchroFile(Read(file, fileName));
                var ownFile = isFieldFile ? null : Path.GetFileName(fileName);
                return await uploads.FindAsync(id) ?? await StoreAsync(id, await ReadAsync(ReadAny), file.Length, ownFile);
            },
            cancellation);
    }

    /// <summary>Stores a scenario again, with the demand that files of counts give. The fit is worked out anew on each call.</summary>
    public async Task<CountedUpload> AddCountsAsync(string source, CountsRequest counts, CancellationToken cancellation)
    {
        var scenario = await FindAsync(source) ?? throw PlatformException.NotFound("scenario", source);
        var info = await uploads.FindAsync(source) ?? ScenarioInfo.Of(source, scenario);

        // One after another in one file, so that the limit on an upload holds for all together.
        await using var all = SumoFolder.CreateScratchFile();
        List<(string Name, long End)> files = [];
        foreach (var file in counts.Files)
        {
            await CopyAsync(file.Content, all, cancellation);
            files.Add((file.Name, all.Position));
        }

        object?[] choices = [CountsRevision, source, counts.Period, counts.EmptyCells, counts.Columns?.ToYaml(), .. files];
        var id = await IdAsync(all, string.Join('\n', choices), cancellation);
        return await OneAtATimeAsync(
            async () =>
            {
                await using var archive = SumoFolder.CreateScratchFile();
                await (info.ArchiveBytes is null ? Task.CompletedTask : uploads.CopyArchiveAsync(source, archive));
                using var field = new FieldUpload(id);
                ReadUpload Fit() => field.WithCounts(info, scenario, archive, field.KeepCounts(all, files), counts);
                var existing = await uploads.FindAsync(id);
                var read = existing is null ? await ReadAsync(Fit) : await Compute.RunAsync(Fit);
                return new CountedUpload(existing ?? await StoreAsync(id, read, all.Length, null), read.Counts!);
            },
            cancellation);
    }

    public Task<CountPreview> PreviewAsync(TableFile file, ColumnMapping mapping, CancellationToken cancellation) =>
        OneAtATimeAsync(() => Compute.RunAsync(() => CountPreview.Of(file.Content, file.Name, mapping)), cancellation);

    public void Dispose() => importing.Dispose();

    private static InputException NamesFile(string fileName) => new([new InputProblem(
        fileName,
        "sumoConfig",
        "A scenario sent to the server cannot name a file. Upload a zip of the .sumocfg and its files, and give that upload's id here.")]);

    private static Scenario WithDemand(Scenario scenario, ControlRequest request) => request switch
    {
        { Demand: null, DemandCsv: null, DemandFile: null } => scenario,
        { Demand: null, DemandCsv: { } text, DemandFile: null } => DemandTable.Apply(scenario, Encoding.UTF8.GetBytes(text), "demandCsv"),
        { Demand: null, DemandCsv: null, DemandFile: { } file } => DemandTable.Apply(scenario, file.Content, file.Name),
        { Demand: { } flows, DemandCsv: null, DemandFile: null } when !flows.Contains(null) => scenario with { Demand = flows },
        _ => throw Problem("demand", "Give either a list of flows or demandCsv, or else demandFile."),
    };

    /// <returns>The scenario, and for one from SUMO its upload's. Its <c>sumoConfig</c> is then the id of that upload.</returns>
    private async Task<(Scenario Scenario, Scenario? Upload)> ChooseAsync(ScenarioChoice choice)
    {
        if (choice.Id is { } id)
        {
            var bundled = string.Join(", ", BundledScenarios.Names);

            // The paper's studies make scenarios of their own, which are stored under no name.
            var selfContained = choice.Changed is { SumoConfig: null } ? choice.Changed : null;
            var found = await FindAsync(id)
                ?? selfContained
                ?? throw Problem("scenario", $"{Spelling.Quote(id)} is neither a bundled scenario ({bundled}) nor the id of an upload.");
            var chosen = choice.Changed is { } changed ? changed with { SynchroFile = null } : found;
            return found.SumoConfig is null ? (chosen, null) : (chosen with { SumoConfig = id }, found);
        }

        var sent = ScenarioFile.Parse(choice.Json, "scenario") with { SynchroFile = null };
        return sent.SumoConfig is not { } uploadId ? (sent, null)
            : await FindAsync(uploadId) is { SumoConfig: not null } upload
                ? (SumoImporter.Describe(sent, upload with { SumoConfig = uploadId }), upload)
                : throw NamesFile("scenario");
    }

    /// <summary>
    /// Release 0.1.0 imported an upload without most of its options, and gave it no hash. Its scenario is kept if it fits the files
    /// as they are now run, and otherwise they are imported again.
    /// </summary>
    private async Task<Scenario> UpgradeAsync(string id, Scenario stored)
    {
        await importing.WaitAsync();
        try
        {
            using var files = await uploads.UnpackAsync(id);
            var kept = SumoImporter.Describe(stored, files.Import.Scenario);
            var upgraded = await Compute.RunAsync(() => Fits(kept) ? kept : files.Import.Scenario) with { SumoConfig = stored.SumoConfig };
            await uploads.ReplaceScenarioAsync(id, upgraded);
            return upgraded;
        }
        catch (InputException)
        {
            // It can still be read, and a run on SUMO says what is wrong with its files.
            return stored;
        }
        finally
        {
            importing.Release();
        }
    }

    private static bool Fits(Scenario scenario)
    {
        try
        {
            SumoImporter.CheckEdits(scenario);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static Scenario Read(FileStream file, string fileName)
    {
        if (file.Length > ScenarioLimits.FileBytes)
        {
            throw new PlatformException(Refusal.TooLarge, $"A scenario file can have at most {ScenarioLimits.FileBytes >> 20} MB.");
        }

        var content = new byte[file.Length];
        file.Position = 0;
        file.ReadExactly(content);
        return SumoImporter.IsConfig(fileName)
            ? throw new InputException([new InputProblem(fileName, null, "Upload a zip of this file and the files that it names.")])
            : ScenarioFile.Parse(content, fileName) is { SumoConfig: null } scenario ? scenario : throw NamesFile(fileName);
    }

    private static ReadUpload WithoutSynchroFile(Scenario scenario)
    {
        const string Note = "A server cannot read the Synchro file that this scenario names. Upload that file to get plans for Synchro.";
        return new ReadUpload(scenario with { SynchroFile = null }, scenario.SynchroFile is null ? [] : [Note], Archive: null);
    }

    /// <param name="choices">Whatever else decides what the file becomes.</param>
    private static async Task<string> IdAsync(FileStream file, string choices, CancellationToken cancellation)
    {
        file.Position = 0;
        var hash = await SHA256.HashDataAsync(file, cancellation);
        hash = choices.Length == 0 ? hash : SHA256.HashData([.. hash, .. Encoding.UTF8.GetBytes(choices)]);
        return $"upload-{Convert.ToHexStringLower(hash)[..24]}";
    }

    private static InputException Problem(string place, string message) => new([new InputProblem(null, place, message)]);

    private async Task<T> OneAtATimeAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        await importing.WaitAsync(cancellation);
        try
        {
            return await work();
        }
        finally
        {
            importing.Release();
        }
    }

    /// <summary>Nothing is read unless there is a place for it.</summary>
    private async Task<ReadUpload> ReadAsync(Func<ReadUpload> read) => await uploads.CountAsync() < limits.Uploads
        ? await Compute.RunAsync(read)
        : throw new PlatformException(Refusal.Conflict, $"At most {limits.Uploads} uploaded scenarios can be stored. Delete some first.");

    /// <param name="fileName">
    /// That of a scenario which names itself. Scripts find its results by that name, so only its listing may get another. Null for a
    /// scenario that is named here.
    /// </param>
    private async Task<ScenarioInfo> StoreAsync(string id, ReadUpload read, long sentBytes, string? fileName)
    {
        var taken = (await uploads.ListAsync()).Select(other => other.Name).Concat(BundledScenarios.Names).ToHashSet();
        var name = UploadNames.Free(read.Scenario, fileName, taken);
        read = fileName is null ? read.Named(name) : read;
        var network = WithinLimits(read.Scenario, null);
        var upload = ScenarioInfo.Of(id, read.Scenario) with
        {
            Name = name,
            UploadedAt = DateTimeOffset.UtcNow,
            ArchiveBytes = read.Archive?.Length,
            Notes = read.Notes,
            Counts = read.Fitted,
            Warnings = RunWarnings.OfScenario(network),
        };
        await room.EnsureAsync(Math.Max(sentBytes, upload.ArchiveBytes ?? 0));
        await uploads.SaveAsync(upload, read.Scenario, read.Archive ?? Stream.Null, read.Counts?.ToCsv());
        return upload;
    }

    private async Task CopyAsync(Stream content, FileStream file, CancellationToken cancellation)
    {
        var buffer = new byte[64 * 1024];
        while (await content.ReadAsync(buffer, cancellation) is > 0 and var length)
        {
            if (file.Position + length > limits.UploadBytes)
            {
                throw new PlatformException(Refusal.TooLarge, $"An upload can have at most {limits.UploadMegabytes} MB.");
            }

            await file.WriteAsync(buffer.AsMemory(0, length), cancellation);
        }
    }

    private Network WithinLimits(Scenario scenario, int? untilSeconds)
    {
        Limit("links", scenario.Links.Count, limits.Links, "links");
        Limit("control.horizon", scenario.Control.Horizon, limits.Horizon, "cycles of horizon");
        Limit("control.timeLimitSeconds", scenario.Control.TimeLimitSeconds, limits.SolveSeconds, "s for a solve");
        var network = new Network(scenario);
        var seconds = scenario.Demand.Select(flow => flow.ToMin * 60).Append(scenario.DurationSeconds).Max();
        seconds = Math.Min(seconds, untilSeconds ?? seconds);
        Limit("durationSeconds", Math.Ceiling(seconds / network.StepSeconds), limits.Cycles, "cycles in a run");
        return network;

        static void Limit(string place, double value, int most, string what)
        {
            if (value > most)
            {
                throw Problem(place, $"This server allows at most {most} {what}, not {value}.");
            }
        }
    }
}
