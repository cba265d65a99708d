using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Options;
using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.ServiceDefaults;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Platform;

/// <summary>The one way in for users' scenarios. Nothing that comes through it can name a file on a server.</summary>
internal sealed class ScenarioIntake(UploadStore uploads, StoreRoom room, IOptions<PlatformOptions> options) : IDisposable
{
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

    public async Task<ScenarioInfo> UploadAsync(Stream content, string fileName, CancellationToken cancellation)
    {
        await using var file = SumoFolder.CreateScratchFile();
        await CopyAsync(content, file, cancellation);
        file.Position = 0;
        var id = $"upload-{Convert.ToHexStringLower(await SHA256.HashDataAsync(file, cancellation))[..24]}";
        await importing.WaitAsync(cancellation);
        try
        {
            if (await uploads.FindAsync(id) is { } existing)
            {
                return existing;
            }

            if (await uploads.CountAsync() >= limits.Uploads)
            {
                throw new PlatformException(Refusal.Conflict, $"At most {limits.Uploads} uploaded scenarios can be stored. Delete some first.");
            }

            var (scenario, notes) = await Compute.RunAsync(
                () => IsZip(file) ? Import(file, id) : new SumoImport(Read(file, fileName), []));
            var network = WithinLimits(scenario, null);
            var upload = ScenarioInfo.Of(id, scenario) with
            {
                UploadedAt = DateTimeOffset.UtcNow,
                ArchiveBytes = scenario.SumoConfig is null ? null : file.Length,
                Notes = notes,
                Warnings = RunWarnings.OfScenario(network),
            };
            await room.EnsureAsync(file.Length);
            await uploads.SaveAsync(upload, scenario, file);
            return upload;
        }
        finally
        {
            importing.Release();
        }
    }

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
            var chosen = choice.Changed ?? found;
            return found.SumoConfig is null ? (chosen, null) : (chosen with { SumoConfig = id }, found);
        }

        var sent = ScenarioFile.Parse(choice.Json, "scenario");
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

    private static bool IsZip(FileStream file)
    {
        file.Position = 0;
        return FileKinds.Of(file) == FileKind.Zip;
    }

    /// <summary>The stored scenario names its upload for a configuration. Each worker points it at its own copy of the files.</summary>
    private static SumoImport Import(FileStream zip, string id)
    {
        using var folder = new SumoFolder(zip);
        var import = ScenarioPackage.WithItsScenario(zip, folder.Import);
        return import with { Scenario = ScenarioValidator.Ensure(import.Scenario with { SumoConfig = id }) };
    }

    private static InputException Problem(string place, string message) => new([new InputProblem(null, place, message)]);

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
