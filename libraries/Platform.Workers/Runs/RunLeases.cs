using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Which run a Simulation worker takes next.</summary>
internal sealed class RunLeases(RunStore store, ReplicaStore replicas, Leases<RunDocument> leases)
{
    /// <summary>A run that kills every worker that takes it must not do so for ever.</summary>
    public const int MaxDeaths = 5;

    /// <summary>Takes a run whose worker has died, or else the next in the queue, passing over those that could get no plans.</summary>
    /// <param name="flatOut">Whether this worker has room for a run that is not paced.</param>
    public async Task<HeldLease<RunDocument>?> ClaimAsync(bool flatOut, CancellationToken stopping)
    {
        await foreach (var candidate in store.ClaimableAsync(stopping))
        {
            var run = candidate.Run;
            if (run.IsFlatOut && !flatOut && candidate.Lease is null)
            {
                // Paced runs are ahead in the queue, so all the rest are flat out too.
                break;
            }

            var roster = await Outages.OutlastAsync(replicas.RosterAsync, stopping);
            if (roster.MissingFor(run) is null && await leases.ClaimAsync(run.Id, TakeIfRoom, stopping) is { } lease)
            {
                return lease;
            }
        }

        return null;

        RunDocument? TakeIfRoom(RunDocument document) => document.Run.IsFlatOut && !flatOut ? null : Take(document);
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
