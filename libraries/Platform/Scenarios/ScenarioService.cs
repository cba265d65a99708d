using Microsoft.Extensions.DependencyInjection;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Platform;

/// <summary>A scenario that runs can name.</summary>
public sealed record ScenarioInfo
{
    /// <summary>What a request gives as its scenario.</summary>
    public required string Id { get; init; }

    public required string Name { get; init; }

    public string? Description { get; init; }

    public int Links { get; init; }

    public int Signals { get; init; }

    public int DurationSeconds { get; init; }

    /// <summary>Null for a bundled scenario.</summary>
    public DateTimeOffset? UploadedAt { get; init; }

    /// <summary>The size of its zip of SUMO files, or null if it has none.</summary>
    public long? ArchiveBytes { get; init; }

    /// <summary>What importing it from SUMO simplified.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    internal static ScenarioInfo Of(string id, Scenario scenario) => new()
    {
        Id = id,
        Name = scenario.Name,
        Description = scenario.Description,
        Links = scenario.Links.Count,
        Signals = scenario.Junctions.Count(junction => junction.Signal is not null),
        DurationSeconds = scenario.DurationSeconds,
    };
}

/// <summary>The bundled scenarios and those that users have uploaded.</summary>
public sealed class ScenarioService(IServiceProvider services, Caller caller)
{
    private readonly ScenarioIntake intake = services.GetRequiredService<ScenarioIntake>();
    private readonly UploadStore uploads = services.GetRequiredService<UploadStore>();
    private readonly RunStore runs = services.GetRequiredService<RunStore>();

    /// <summary>The bundled ones, and then the uploads with the newest first.</summary>
    public async Task<IReadOnlyList<ScenarioInfo>> ListAsync() =>
    [
        .. BundledScenarios.Names.Select(name => ScenarioInfo.Of(name, BundledScenarios.Get(name))),
        .. (await uploads.ListAsync()).OrderByDescending(upload => upload.UploadedAt),
    ];

    public async Task<Scenario> GetAsync(string id) => await intake.FindAsync(id) ?? throw PlatformException.NotFound("scenario", id);

    /// <summary>Stores a scenario file, or a zip with one .sumocfg and its files. The same content always gets the same id.</summary>
    /// <param name="fileName">Used in messages only.</param>
    public Task<ScenarioInfo> UploadAsync(Stream content, string fileName, CancellationToken cancellation = default)
    {
        caller.DemandOperator();
        return intake.UploadAsync(content, fileName, cancellation);
    }

    /// <summary>Runs keep their own copy of a scenario, but not of its SUMO files, which stay until those runs are over.</summary>
    public async Task DeleteAsync(string id)
    {
        caller.DemandOperator();
        var upload = await uploads.FindAsync(id) ?? throw PlatformException.NotFound("uploaded scenario", id);
        var unfinished = (await runs.Database.SortedSetRangeByRankAsync(Keys.Queued)).Concat(await runs.Database.SortedSetRangeByRankAsync(Keys.Leased));
        if (upload.ArchiveBytes is not null && (await runs.FindAllAsync(unfinished)).Find(run => run.ArchiveId == id) is { } user)
        {
            throw new PlatformException(Refusal.Conflict, $"Run {user.Run.Id} still needs this scenario's files. Cancel it, or wait until it is over.");
        }

        await uploads.DeleteAsync(upload);
    }
}
