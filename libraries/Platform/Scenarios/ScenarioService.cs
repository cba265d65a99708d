using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>The bundled scenarios and those that users have uploaded.</summary>
public sealed partial class ScenarioService
{
    private readonly ScenarioIntake intake;
    private readonly UploadStore uploads;
    private readonly RunStore runs;
    private readonly DeletedUploads deleted;
    private readonly Caller caller;

    internal ScenarioService(ScenarioIntake intake, UploadStore uploads, RunStore runs, DeletedUploads deleted, Caller caller)
    {
        this.intake = intake;
        this.uploads = uploads;
        this.runs = runs;
        this.deleted = deleted;
        this.caller = caller;
    }

    /// <summary>The bundled ones, and then the uploads with the newest first.</summary>
    public async Task<IReadOnlyList<ScenarioInfo>> ListAsync() =>
    [
        .. BundledScenarios.Names.Select(name => ScenarioInfo.Of(name, BundledScenarios.Get(name))),
        .. (await uploads.ListAsync()).OrderByDescending(upload => upload.UploadedAt),
    ];

    public async Task<Scenario> GetAsync(string id) =>
        (await uploads.FindKeptAsync(id) is null ? await intake.FindAsync(id) : null) ?? throw PlatformException.NotFound("scenario", id);

    /// <summary>A zip of a SUMO run's files and its scenario as it is run. <c>traffic run</c> takes it, and so does an upload.</summary>
    public async Task<byte[]> PackageAsync(string runId)
    {
        var run = await runs.FindAsync(runId) is { Session: null } found ? found : throw PlatformException.NotFound("run", runId);
        var network = await runs.NetworkAsync(runId, run.ScenarioHash) ?? throw PlatformException.NotFound("run", runId);
        if (run.ArchiveId is not { } id || (await uploads.FindAsync(id) ?? await uploads.FindKeptAsync(id)) is null)
        {
            var why = run.ArchiveId is null ? "It has no SUMO files" : "Its uploaded SUMO files have been deleted";
            throw new PlatformException(Refusal.NotFound, $"{why}, so this run's scenario can be downloaded only as JSON.");
        }

        using var zip = new MemoryStream();
        await uploads.CopyArchiveAsync(id, zip);
        zip.Position = 0;
        return await Compute.RunAsync(() => ScenarioPackage.Pack(zip, network.Scenario));
    }

    /// <summary>
    /// Stores a scenario file, a zip with one .sumocfg and its files, a Synchro file or a map. The same content always gets the same id.
    /// </summary>
    /// <param name="fileName">Used in messages, and to name what has no name of its own.</param>
    public Task<ScenarioInfo> UploadAsync(Stream content, string fileName, CancellationToken cancellation = default)
    {
        caller.DemandOperator();
        return intake.UploadAsync(content, fileName, leftHand: false, cancellation);
    }

    /// <summary>As <see cref="UploadAsync"/>, but the traffic of a map or a Synchro file drives on the left.</summary>
    public Task<ScenarioInfo> UploadLeftHandAsync(Stream content, string fileName, CancellationToken cancellation)
    {
        caller.DemandOperator();
        return intake.UploadAsync(content, fileName, leftHand: true, cancellation);
    }

    /// <summary>Stores a copy of a scenario whose demand is fitted to a table of counts. The scenario itself stays as it is.</summary>
    /// <param name="period">The stretch of the day whose counts are used, such as <c>07:00-09:00</c>. Null for all.</param>
    public Task<CountedUpload> AddCountsAsync(string id, Stream counts, string fileName, string? period, CancellationToken cancellation) =>
        AddCountsAsync(id, new CountsRequest([new(fileName, counts)]) { Period = period }, cancellation);

    /// <summary>It is no longer offered. Stored runs and experiments that need its content keep that until they are deleted.</summary>
    public async Task DeleteAsync(string id)
    {
        caller.DemandOperator();
        var upload = await uploads.FindAsync(id) ?? throw PlatformException.NotFound("uploaded scenario", id);
        if (upload.ArchiveBytes is not null && (await runs.UnfinishedAsync()).Find(run => run.ArchiveId == id) is { } user)
        {
            throw new PlatformException(Refusal.Conflict, $"Run {user.Run.Id} still needs this scenario's files. Cancel it, or wait until it is over.");
        }

        await deleted.DeleteAsync(upload);
    }
}
