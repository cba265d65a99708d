using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Which run a Simulation worker takes next.</summary>
internal sealed class RunLeases(RunStore store, Leases<RunDocument> leases)
{
    /// <summary>A run that kills every worker that takes it must not do so for ever.</summary>
    public const int MaxDeaths = 5;

    private const int Candidates = 4;

    /// <summary>Takes a run whose worker has died, or else the next in the queue.</summary>
    /// <param name="flatOut">Whether this worker has room for a run that is not paced.</param>
    public async Task<HeldLease<RunDocument>?> ClaimAsync(bool flatOut, CancellationToken stopping)
    {
        foreach (var id in await Outages.OutlastAsync(() => store.ClaimableAsync(Candidates), stopping))
        {
            if (await leases.ClaimAsync(id, document => document.Run.IsFlatOut && !flatOut ? null : Take(document), stopping) is { } lease)
            {
                return lease;
            }
        }

        return null;
    }

    private static RunDocument Take(RunDocument document)
    {
        var (run, now) = (document.Run, DateTimeOffset.UtcNow);
        var deaths = document.Deaths + (document.Lease is null ? 0 : 1);
        if (deaths >= MaxDeaths)
        {
            var error = $"{MaxDeaths} simulation workers in a row died in cycle {run.Cycles}. It may need more memory than they have.";
            return document.Ended(RunStatus.Failed, error: error);
        }

        return document with
        {
            Deaths = deaths,
            Run = run with { Status = RunStatus.Running, Worker = ServiceRole.Instance, StartedAt = run.StartedAt ?? now },
        };
    }
}
