using Microsoft.Extensions.Options;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>How Simulation workers take runs, keep them and give them back.</summary>
internal sealed class RunLeases(RunStore store, IOptions<PlatformOptions> options)
{
    /// <summary>A run that kills every worker that takes it must not do so for ever.</summary>
    public const int MaxDeaths = 5;

    private const int Candidates = 4;

    /// <summary>Takes a run whose worker has died, or else the next in the queue.</summary>
    /// <param name="flatOut">Whether this worker has room for a run that is not paced.</param>
    public async Task<RunDocument?> ClaimAsync(bool flatOut)
    {
        var abandoned = await store.Database.SortedSetRangeByScoreAsync(Keys.Leased, stop: RunStore.Score(DateTimeOffset.UtcNow), take: Candidates);
        var queued = await store.Database.SortedSetRangeByRankAsync(Keys.Queued, 0, Candidates - 1);
        var token = Keys.NewId();
        foreach (var id in abandoned.Concat(queued))
        {
            var document = await store.UpdateAsync(id.ToString(), Change.Progress, (current, _) => Take(current, token, flatOut));
            if (document?.Lease?.Token == token)
            {
                return document;
            }
        }

        return null;
    }

    /// <summary>Changes a run and extends its lease, provided that the token still holds it.</summary>
    /// <returns>The run as it now stands, which may be someone else's, or null if it was deleted.</returns>
    public Task<RunDocument?> UpdateAsync(string id, string token, Change announce, Func<RunDocument, Writes, RunDocument?> change) =>
        store.UpdateAsync(id, announce, (current, writes) => current.Lease?.Token == token ? change(current with { Lease = NewLease(token) }, writes) : null);

    private RunDocument? Take(RunDocument document, string token, bool flatOut)
    {
        var (run, now) = (document.Run, DateTimeOffset.UtcNow);
        if (run.IsFinished || document.Lease?.Until > now || (run.IsFlatOut && !flatOut))
        {
            return null;
        }

        var deaths = document.Deaths + (document.Lease is null ? 0 : 1);
        return deaths >= MaxDeaths
            ? document.Ended(RunStatus.Failed, error: $"{MaxDeaths} simulation workers in a row died in cycle {run.Cycles}. It may need more memory than they have.")
            : document with
            {
                Lease = NewLease(token),
                Deaths = deaths,
                Run = run with { Status = RunStatus.Running, Worker = ServiceRole.Instance, StartedAt = run.StartedAt ?? now },
            };
    }

    private Lease NewLease(string token) => new(token, DateTimeOffset.UtcNow + options.Value.Lease);
}
