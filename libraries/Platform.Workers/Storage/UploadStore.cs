using StackExchange.Redis;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Uploads live in the store, so that every replica reaches them without a shared volume.</summary>
internal sealed class UploadStore(IConnectionMultiplexer redis)
{
    /// <summary>Small enough that a large zip does not hold up the cycles that share the connection.</summary>
    private const int PartBytes = 512 * 1024;

    private readonly IDatabase database = redis.GetDatabase();

    public async Task<List<ScenarioInfo>> ListAsync() => (await database.HashValuesAsync(Keys.Uploads)).UnpackAll<ScenarioInfo>();

    public Task<long> CountAsync() => database.HashLengthAsync(Keys.Uploads);

    public async Task<ScenarioInfo?> FindAsync(string id) =>
        Keys.IsName(id) ? (await database.HashGetAsync(Keys.Uploads, id)).Unpack<ScenarioInfo>() : null;

    public async Task<Scenario?> ScenarioAsync(string id) =>
        Keys.IsName(id) ? (await database.StringGetAsync(Keys.UploadedScenario(id))).Unpack<Scenario>() : null;

    public async Task<string?> CountTableAsync(string id) =>
        Keys.IsName(id) ? (await database.StringGetAsync(Keys.CountTable(id))).Unpack<string>() : null;

    /// <summary>The parts of an upload that the store refuses half-way are removed, or they would keep it full for good.</summary>
    public async Task SaveAsync(ScenarioInfo upload, Scenario scenario, Stream content, string? countTable = null)
    {
        try
        {
            await (countTable is null ? Task.CompletedTask : database.StringSetAsync(Keys.CountTable(upload.Id), Packed.Pack(countTable)));
            await WriteAsync(upload, scenario, content);
        }
        catch (RedisServerException)
        {
            // Another replica may have stored the same content meanwhile, or it may be kept from before a deletion.
            if (await FindKeptAsync(upload.Id) is null)
            {
                await Deletion(upload).CommitIfAsync(database, Keys.Uploads, upload.Id, "");
            }

            throw;
        }
    }

    /// <summary>The listing is written last, so an upload that was cut short is never offered.</summary>
    private async Task WriteAsync(ScenarioInfo upload, Scenario scenario, Stream content)
    {
        content.Position = 0;
        var buffer = new byte[PartBytes];
        for (var part = 0; part < Parts(upload); part++)
        {
            var length = await content.ReadAtLeastAsync(buffer, PartBytes, throwOnEndOfStream: false);
            await database.StringSetAsync(Keys.ArchivePart(upload.Id, part), buffer.AsMemory(0, length));
        }

        await new Writes()
            .Add("SET", Keys.UploadedScenario(upload.Id), Packed.Pack(scenario))
            .Add("HSET", Keys.Uploads, upload.Id, Packed.Pack(upload))
            .Add("HDEL", Keys.KeptUploads, upload.Id)
            .CommitIfAsync(database, Keys.Uploads, upload.Id, "");
    }

    /// <summary>It does nothing if the upload has been deleted meanwhile.</summary>
    public Task ReplaceScenarioAsync(string id, Scenario scenario) =>
        database.StringSetAsync(Keys.UploadedScenario(id), Packed.Pack(scenario), when: When.Exists);

    public async Task<SumoFolder> UnpackAsync(string id)
    {
        await using var zip = SumoFolder.CreateScratchFile();
        await CopyArchiveAsync(id, zip);
        return await Compute.RunAsync(() => new SumoFolder(zip));
    }

    /// <exception cref="InputException">The upload has been deleted.</exception>
    public async Task CopyArchiveAsync(string id, Stream target)
    {
        var gone = new InputException("The uploaded files have been deleted.");
        var upload = await FindAsync(id) ?? await FindKeptAsync(id) ?? throw gone;
        for (var part = 0; part < Parts(upload); part++)
        {
            await target.WriteAsync((byte[]?)await database.StringGetAsync(Keys.ArchivePart(id, part)) ?? throw gone);
        }
    }

    /// <summary>Those that are no longer listed, but whose content can still be read.</summary>
    public async Task<List<ScenarioInfo>> KeptAsync() => (await database.HashValuesAsync(Keys.KeptUploads)).UnpackAll<ScenarioInfo>();

    public async Task<ScenarioInfo?> FindKeptAsync(string id) =>
        Keys.IsName(id) ? (await database.HashGetAsync(Keys.KeptUploads, id)).Unpack<ScenarioInfo>() : null;

    /// <summary>Takes it off the list, and keeps its content until <see cref="DiscardAsync"/>.</summary>
    public Task UnlistAsync(ScenarioInfo upload) => new Writes()
        .Add("HDEL", Keys.Uploads, upload.Id)
        .Add("HSET", Keys.KeptUploads, upload.Id, Packed.Pack(upload))
        .CommitAsync(database);

    /// <summary>It does nothing if the same content has been uploaded again meanwhile.</summary>
    public Task DiscardAsync(ScenarioInfo kept) => Deletion(kept).CommitIfAsync(database, Keys.Uploads, kept.Id, "");

    private static Writes Deletion(ScenarioInfo upload)
    {
        var writes = new Writes().Add("HDEL", Keys.KeptUploads, upload.Id).Add("DEL", Keys.UploadedScenario(upload.Id));
        writes.Add("DEL", Keys.CountTable(upload.Id));
        for (var part = 0; part < Parts(upload); part++)
        {
            writes.Add("DEL", Keys.ArchivePart(upload.Id, part));
        }

        return writes;
    }

    private static long Parts(ScenarioInfo upload) => ((upload.ArchiveBytes ?? 0) + PartBytes - 1) / PartBytes;
}
