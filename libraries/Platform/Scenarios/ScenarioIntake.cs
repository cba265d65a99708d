using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Options;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.ServiceDefaults;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Platform;

/// <summary>The one way in for users' scenarios. Nothing that comes through it can name a file on a server.</summary>
internal sealed class ScenarioIntake(UploadStore uploads, IOptions<PlatformOptions> options) : IDisposable
{
    private readonly PlatformLimits limits = options.Value.Limits;

    /// <summary>One import at a time, which bounds the memory and the disk that uploads take.</summary>
    private readonly SemaphoreSlim importing = new(1);

    public async Task<Scenario?> FindAsync(string id) =>
        BundledScenarios.Names.Contains(id) ? BundledScenarios.Get(id) : await uploads.ScenarioAsync(id);

    /// <returns>The request's scenario with its changes applied, and the upload that holds its SUMO files.</returns>
    public async Task<(Network Network, string? ArchiveId)> ResolveAsync(ControlRequest request)
    {
        var id = request.Scenario.Id;
        var scenario = id is null
            ? Parse(request.Scenario.Json, "scenario")
            : request.Scenario.Changed ?? await FindAsync(id) ?? throw Problem(
                "scenario", $"{Spelling.Quote(id)} is neither a bundled scenario ({string.Join(", ", BundledScenarios.Names)}) nor the id of an upload.");
        if (request.Demand is not null && (request.DemandCsv is not null || request.Demand.Any(flow => flow is null)))
        {
            throw Problem("demand", "Give either a list of flows or demandCsv.");
        }

        scenario = scenario with
        {
            Demand = request.DemandCsv is { } table ? DemandTable.Read(Encoding.UTF8.GetBytes(table), "demandCsv", scenario) : request.Demand ?? scenario.Demand,
            CavShare = request.CavShare ?? scenario.CavShare,
        };
        var network = WithinLimits(ScenarioSettings.Apply(scenario, request.Settings ?? new Dictionary<string, string>()));
        return (network, scenario.SumoConfig is null ? null : id);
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

            var (scenario, notes) = await Compute.RunAsync(() => IsZip(file) ? Import(file) : new SumoImport(Read(file, fileName), []));
            WithinLimits(scenario);
            var upload = ScenarioInfo.Of(id, scenario) with
            {
                UploadedAt = DateTimeOffset.UtcNow,
                ArchiveBytes = scenario.SumoConfig is null ? null : file.Length,
                Notes = notes,
            };
            await uploads.SaveAsync(upload, scenario, file);
            return upload;
        }
        finally
        {
            importing.Release();
        }
    }

    public void Dispose() => importing.Dispose();

    private static Scenario Parse(ReadOnlySpan<byte> content, string fileName) => ScenarioFile.Parse(content, fileName) is { SumoConfig: null } scenario
        ? scenario
        : throw new InputException([new InputProblem(
            fileName, "sumoConfig", "A scenario sent to the server cannot name a file. Upload a zip of the .sumocfg and its files instead.")]);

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
            : Parse(content, fileName);
    }

    private static bool IsZip(FileStream file)
    {
        file.Position = 0;
        return file.ReadByte() == 'P' && file.ReadByte() == 'K';
    }

    /// <summary>The stored scenario keeps only the configuration's name. Each worker points it at its own copy of the files.</summary>
    private static SumoImport Import(FileStream zip)
    {
        using var folder = new SumoFolder(zip);
        return folder.Import with { Scenario = ScenarioValidator.Ensure(folder.Import.Scenario with { SumoConfig = Path.GetFileName(folder.ConfigPath) }) };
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

    private Network WithinLimits(Scenario scenario)
    {
        Limit("links", scenario.Links.Count, limits.Links, "links");
        Limit("control.horizon", scenario.Control.Horizon, limits.Horizon, "cycles of horizon");
        Limit("control.timeLimitSeconds", scenario.Control.TimeLimitSeconds, limits.SolveSeconds, "s for a solve");
        var network = new Network(scenario);
        var seconds = scenario.Demand.Select(flow => flow.ToMin * 60).Append(scenario.DurationSeconds).Max();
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
