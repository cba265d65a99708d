using StackExchange.Redis;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Run documents, each changed by compare-and-set together with the indexes that follow from it.</summary>
internal sealed class RunStore(IConnectionMultiplexer redis, ChangeFeed changes, NetworkCache networks)
{
    public IDatabase Database { get; } = redis.GetDatabase();

    public async Task CreateAsync(RunDocument document, Scenario scenario)
    {
        var (run, key) = (document.Run, Keys.Run(document.Run.Id));
        var writes = new Writes()
            .Add("HSET", key, RunFields.Scenario, Packed.Pack(scenario), RunFields.EstimatedCycle, -1)
            .Add("ZADD", document.Session is null ? Keys.Runs : Keys.Sessions, Score(run.CreatedAt), run.Id);
        if (run.Group is not null)
        {
            writes.Add("ZADD", Keys.Group(run.Group), Score(run.CreatedAt), run.Id);
        }

        await SaveAsync(document, writes, "");
        changes.Announce(run.Id, Change.Queued);
    }

    public async Task<RunDocument?> FindAsync(string id) =>
        Keys.IsName(id) ? (await Database.HashGetAsync(Keys.Run(id), RunFields.Document)).Unpack<RunDocument>() : null;

    public async Task<List<RunDocument>> FindAllAsync(IEnumerable<RedisValue> ids) =>
        [.. (await Task.WhenAll(ids.Select(id => FindAsync(id.ToString())))).OfType<RunDocument>()];

    public async Task<(List<RunDocument> Documents, int Total)> PageAsync(RedisKey index, int offset, int limit, Order order)
    {
        Paging.Check(offset, limit);
        var ids = await Database.SortedSetRangeByRankAsync(index, offset, Math.Min(int.MaxValue, (long)offset + limit - 1), order);
        return (await FindAllAsync(ids), (int)await Database.SortedSetLengthAsync(index));
    }

    public async Task<Network?> NetworkAsync(string id, string scenarioHash) =>
        networks.Find(scenarioHash)
        ?? ((await Database.HashGetAsync(Keys.Run(id), RunFields.Scenario)).Unpack<Scenario>() is { } scenario
            ? networks.Add(scenarioHash, scenario)
            : null);

    /// <summary>Changes a document, trying again whenever someone else got there first.</summary>
    /// <param name="change">Returns null to leave it as it is. It may add writes that belong with the change.</param>
    /// <returns>The document as it now stands, or null if there is none.</returns>
    public async Task<RunDocument?> UpdateAsync(string id, Change announce, Func<RunDocument, Writes, RunDocument?> change)
    {
        while (Keys.IsName(id))
        {
            var stored = await Database.HashGetAsync(Keys.Run(id), [RunFields.Document, RunFields.Revision]);
            var writes = new Writes();
            var current = stored[0].Unpack<RunDocument>();
            if (current is null || change(current, writes) is not { } changed)
            {
                return current;
            }

            if (await SaveAsync(changed, writes, stored[1]))
            {
                if (announce != 0)
                {
                    changes.Announce(id, announce);
                }

                return changed;
            }
        }

        return null;
    }

    public async Task DeleteAsync(RunInfo run)
    {
        var writes = new Writes();
        foreach (var key in new[] { Keys.Run(run.Id), Keys.Cycles(run.Id), Keys.Decisions(run.Id), Keys.Shadows(run.Id) })
        {
            writes.Add("DEL", key);
        }

        foreach (var index in new[] { Keys.Runs, Keys.Sessions, Keys.Queued, Keys.Leased, Keys.Finished })
        {
            writes.Add("ZREM", index, run.Id);
        }

        if (run.Group is not null)
        {
            writes.Add("ZREM", Keys.Group(run.Group), run.Id);
        }

        await writes.CommitAsync(Database);
        changes.Announce(run.Id, Change.Control);
    }

    /// <summary>Microseconds since 1970, which a double holds exactly.</summary>
    public static long Score(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    private Task<bool> SaveAsync(RunDocument document, Writes writes, RedisValue revision)
    {
        var key = Keys.Run(document.Run.Id);
        writes.Add("HSET", key, RunFields.Document, Packed.Pack(document), RunFields.Revision, Keys.NewId());
        if (document.Session is null)
        {
            Index(document, writes);
        }

        return writes.CommitIfAsync(Database, key, RunFields.Revision, revision);
    }

    private static void Index(RunDocument document, Writes writes)
    {
        var run = document.Run;
        if (run.FinishedAt is { } finishedAt)
        {
            writes.Add("ZREM", Keys.Queued, run.Id)
                .Add("ZREM", Keys.Leased, run.Id)
                .Add("ZADD", Keys.Finished, Score(finishedAt), run.Id)
                .Add("DEL", Keys.Decisions(run.Id))
                .Add("HDEL", Keys.Run(run.Id), RunFields.EstimatedCycle, RunFields.Estimate, RunFields.Awaited, RunFields.Answer);
        }
        else if (document.Lease is { } lease)
        {
            writes.Add("ZREM", Keys.Queued, run.Id).Add("ZADD", Keys.Leased, Score(lease.Until), run.Id);
        }
        else
        {
            // Someone is watching a paced run, and it costs little, so it goes ahead of every batch.
            var place = run.IsFlatOut ? Score(run.CreatedAt) : Score(run.CreatedAt) - Score(DateTimeOffset.UnixEpoch.AddYears(200));
            writes.Add("ZREM", Keys.Leased, run.Id).Add("ZADD", Keys.Queued, place, run.Id);
        }
    }
}
