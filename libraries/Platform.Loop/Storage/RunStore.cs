using System.Runtime.CompilerServices;
using StackExchange.Redis;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;
using static TrafficPlatform.Platform.Indexes;

namespace TrafficPlatform.Platform;

/// <summary>Run documents, each changed by compare-and-set together with the indexes that follow from it.</summary>
internal sealed class RunStore(IConnectionMultiplexer redis, ChangeFeed changes, NetworkCache networks) : IDocumentStore<RunDocument>
{
    private const int ClaimBatch = 16;

    private readonly IDatabase database = redis.GetDatabase();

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

        await Revisions.CreateAsync(database, key, Indexed(document, writes), writes);
        changes.Announce(run.Id, Change.Queued);
    }

    public async Task<RunDocument?> FindAsync(string id) =>
        Keys.IsName(id) ? (await database.HashGetAsync(Keys.Run(id), Revisions.Document)).Unpack<RunDocument>() : null;

    /// <summary>The newest first.</summary>
    public Task<Page<RunDocument>> RunsAsync(int offset, int limit) =>
        PageAsync(database, Keys.Runs, offset, limit, Order.Descending, FindAsync);

    /// <summary>In the order of their submission.</summary>
    public Task<Page<RunDocument>> GroupAsync(string group, int offset, int limit) =>
        PageAsync(database, Keys.Group(group), offset, limit, Order.Ascending, FindAsync);

    /// <summary>The newest first.</summary>
    public Task<Page<RunDocument>> SessionsAsync(int offset, int limit) =>
        PageAsync(database, Keys.Sessions, offset, limit, Order.Descending, FindAsync);

    public Task<long> CountRunsAsync() => database.SortedSetLengthAsync(Keys.Runs);

    public Task<long> CountQueuedAsync() => database.SortedSetLengthAsync(Keys.Queued);

    /// <summary>Counts runs as <see cref="RunDocument.Shown"/> shows them: one whose lease has run out is queued.</summary>
    public async Task<(int Queued, int Running)> CountUnfinishedAsync()
    {
        var now = Score(DateTimeOffset.UtcNow);
        var counts = await Task.WhenAll(
            CountQueuedAsync(),
            database.SortedSetLengthAsync(Keys.Leased, max: now, exclude: Exclude.Stop),
            database.SortedSetLengthAsync(Keys.Leased, min: now));
        return ((int)(counts[0] + counts[1]), (int)counts[2]);
    }

    public Task<long> CountSessionsAsync() => database.SortedSetLengthAsync(Keys.Sessions);

    /// <summary>Runs whose lease has run out, and then those in the queue. Few are read unless the caller passes them over.</summary>
    public async IAsyncEnumerable<RunDocument> ClaimableAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        var ids = await Outages.OutlastAsync<List<string>>(
            async () => [.. await UpToAsync(database, Keys.Leased, DateTimeOffset.UtcNow), .. await AllAsync(database, Keys.Queued)],
            cancellation);
        foreach (var batch in ids.Chunk(ClaimBatch))
        {
            foreach (var document in await Outages.OutlastAsync(() => FindAllAsync(batch), cancellation))
            {
                yield return document;
            }
        }
    }

    public async Task<List<RunDocument>> UnfinishedAsync() =>
        await FindAllAsync([.. await AllAsync(database, Keys.Queued), .. await AllAsync(database, Keys.Leased)]);

    public async Task<List<RunDocument>> FinishedByAsync(DateTimeOffset time, int most) =>
        await FindAllAsync(await UpToAsync(database, Keys.Finished, time, most));

    public async Task<Network?> NetworkAsync(string id, string scenarioHash) =>
        networks.Find(scenarioHash)
        ?? ((await database.HashGetAsync(Keys.Run(id), RunFields.Scenario)).Unpack<Scenario>() is { } scenario
            ? networks.Add(scenarioHash, scenario)
            : null);

    public async Task<RunDocument?> UpdateAsync(string id, Change announce, Func<RunDocument, Writes, RunDocument?> change)
    {
        var (document, changed) = await Revisions.UpdateAsync<RunDocument>(
            database, Keys.Run(id), (current, writes) => change(current, writes) is { } next ? Indexed(next, writes) : null);
        changes.Announce(id, changed ? announce : 0);
        return document;
    }

    /// <summary>A run that is already over stays as it is.</summary>
    public Task<RunDocument?> CancelAsync(string id) =>
        UpdateAsync(id, Change.Control, (current, _) => current.Run.IsFinished ? null : current.Ended(RunStatus.Cancelled));

    /// <summary>Cancels or deletes every run of a group.</summary>
    public async Task EndGroupAsync(string group, bool delete)
    {
        foreach (var ids in (await AllAsync(database, Keys.Group(group))).Chunk(100))
        {
            await Task.WhenAll((await FindAllAsync(ids)).Select(document => delete ? DeleteAsync(document.Run) : CancelAsync(document.Run.Id)));
        }
    }

    public Task DeleteAsync(RunInfo run) => DeleteAsync(run, _ => { });

    /// <summary>Deletes a live session, and remembers that there was one.</summary>
    public Task CloseAsync(RunInfo session) => DeleteAsync(session, writes =>
        writes.AddExpiring(Keys.ClosedSession(session.Id), Packed.Pack(ClosedSession.Of(session)), ClosedSession.Lifetime));

    public async Task<ClosedSession?> FindClosedAsync(string id) =>
        Keys.IsName(id) ? (await database.StringGetAsync(Keys.ClosedSession(id))).Unpack<ClosedSession>() : null;

    /// <inheritdoc cref="SolveSample.Owner"/>
    public async Task<SolveOwner?> OwnerAsync(string id) => await FindAsync(id) switch
    {
        { Session: null } => SolveOwner.Run,
        null when await FindClosedAsync(id) is null => null,
        _ => SolveOwner.Session,
    };

    private async Task DeleteAsync(RunInfo run, Action<Writes> addMore)
    {
        var writes = Writes.Deleting(run.Id, Keys.OfRun(run.Id), Keys.RunIndexes(run.Group));
        addMore(writes);
        await writes.CommitAsync(database);
        changes.Announce(run.Id, Change.Control);
    }

    private async Task<List<RunDocument>> FindAllAsync(IEnumerable<string> ids) =>
        [.. (await Task.WhenAll(ids.Select(FindAsync))).OfType<RunDocument>()];

    private static RunDocument Indexed(RunDocument document, Writes writes)
    {
        var run = document.Run;
        if (document.Session is not null)
        {
            return document;
        }

        if (run.FinishedAt is { } finishedAt)
        {
            writes.Add("ZREM", Keys.Queued, run.Id)
                .Add("ZREM", Keys.Leased, run.Id)
                .Add("ZADD", Keys.Finished, Score(finishedAt), run.Id)
                .Add("DEL", Keys.Decisions(run.Id))
                .Add("HDEL", Keys.Run(run.Id), RunFields.EstimatedCycle, RunFields.Estimate, RunFields.Awaited, RunFields.Answer)
                .Add("HDEL", Keys.Run(run.Id), RunFields.WarmStart);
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

        return document;
    }
}
