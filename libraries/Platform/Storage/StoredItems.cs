using StackExchange.Redis;

namespace TrafficPlatform.Platform;

internal enum ItemKind
{
    Upload,
    Run,
    Session,
    Experiment,
    Log,
}

/// <summary>A run, a session, an upload, an experiment or a log, with all that the store holds of it.</summary>
/// <param name="Data">The keys that are its alone.</param>
/// <param name="Listings">Its entries in the keys that it shares, without which nobody sees it.</param>
internal sealed record StoredItem(ItemKind Kind, string Id, IReadOnlyList<KeyContent> Data, IReadOnlyList<KeyContent> Listings);

/// <summary>Takes items out of a store and puts them into one, each as it stood at one moment, while the platform runs.</summary>
internal sealed class StoredItems(IConnectionMultiplexer redis)
{
    private readonly IDatabase database = redis.GetDatabase();

    /// <summary>An item comes before those that it refers to, so that none of those is older than it.</summary>
    public async IAsyncEnumerable<StoredItem> ReadAllAsync()
    {
        foreach (var kind in new[] { ItemKind.Experiment, ItemKind.Run, ItemKind.Session, ItemKind.Upload, ItemKind.Log })
        {
            foreach (var id in await IdsAsync(kind))
            {
                if (await ReadAsync(kind, id) is { Listings.Count: > 0 } item)
                {
                    yield return item;
                }
            }
        }
    }

    public async Task<bool> HasAsync(ItemKind kind, string id) => kind == ItemKind.Upload
        ? await UploadListingAsync(id) is not null
        : await database.SortedSetScoreAsync(IndexOf(kind), id) is not null;

    /// <summary>It is listed last, so one that was cut short is never seen, and can be written again.</summary>
    public async Task WriteAsync(StoredItem item)
    {
        try
        {
            foreach (var content in item.Data)
            {
                await content.WriteAsync(database);
            }

            var listing = new Writes();
            foreach (var content in item.Listings)
            {
                content.AddTo(listing);
            }

            await listing.CommitAsync(database);
        }
        catch (RedisServerException)
        {
            // Nothing else would ever remove what a full store took of it.
            await Task.WhenAll(item.Data.Select(content => database.KeyDeleteAsync(content.Key)));
            throw;
        }
    }

    private static RedisKey IndexOf(ItemKind kind) => kind switch
    {
        ItemKind.Run => Keys.Runs,
        ItemKind.Session => Keys.Sessions,
        ItemKind.Log => Keys.Logs,
        _ => Keys.Experiments,
    };

    private async Task<List<string>> IdsAsync(ItemKind kind) => kind == ItemKind.Upload
        ? [.. (await database.HashKeysAsync(Keys.Uploads)).Union(await database.HashKeysAsync(Keys.KeptUploads)).Select(id => $"{id}")]
        : await Indexes.AllAsync(database, IndexOf(kind));

    private async Task<StoredItem> ReadAsync(ItemKind kind, string id)
    {
        if (kind == ItemKind.Upload)
        {
            return await ReadUploadAsync(id);
        }

        var (hashes, indexes) = kind switch
        {
            ItemKind.Experiment => (Keys.OfExperiment(id), Keys.ExperimentIndexes()),
            ItemKind.Log => ([Keys.Log(id)], [Keys.Logs]),
            _ => (Keys.OfRun(id), Keys.RunIndexes(await GroupOfAsync(id))),
        };
        var moment = database.CreateTransaction();
        var data = Task.WhenAll([.. hashes.Select(key => KeyContent.HashAsync(moment, key))]);
        var listings = Task.WhenAll([.. indexes.Select(key => KeyContent.MemberAsync(moment, key, id))]);
        await moment.ExecuteAsync();
        return new(kind, id, [.. (await data).OfType<KeyContent>()], [.. (await listings).OfType<KeyContent>()]);
    }

    private async Task<string?> GroupOfAsync(string runId) =>
        (await database.HashGetAsync(Keys.Run(runId), Revisions.Document)).Unpack<RunDocument>()?.Run.Group;

    private async Task<KeyContent?> UploadListingAsync(string id) =>
        await KeyContent.FieldAsync(database, Keys.Uploads, id) ?? await KeyContent.FieldAsync(database, Keys.KeptUploads, id);

    /// <summary>An upload never changes. Its listing is read last, so one that is deleted meanwhile has none.</summary>
    private async Task<StoredItem> ReadUploadAsync(string id)
    {
        List<KeyContent?> data = [await KeyContent.ValueAsync(database, Keys.UploadedScenario(id))];
        data.Add(await KeyContent.ValueAsync(database, Keys.CountTable(id)));
        for (var part = 0; await KeyContent.ValueAsync(database, Keys.ArchivePart(id, part)) is { } content; part++)
        {
            data.Add(content);
        }

        var listing = await UploadListingAsync(id);
        return new(ItemKind.Upload, id, [.. data.OfType<KeyContent>()], listing is null ? [] : [listing]);
    }
}
