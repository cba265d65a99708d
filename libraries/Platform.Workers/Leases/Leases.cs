using Microsoft.Extensions.Options;

namespace TrafficPlatform.Platform;

/// <summary>Gives a run or an experiment to one replica at a time.</summary>
internal sealed class Leases<T>(IDocumentStore<T> store, ChangeFeed changes, IOptions<PlatformOptions> options)
    where T : class, ILeased<T>
{
    /// <summary>Takes a document that is not finished, and whose last holder has released it or fallen silent.</summary>
    /// <param name="take">Marks it as started. It may instead end it, or return null to leave it to others.</param>
    /// <returns>Null if this replica did not get it.</returns>
    public async Task<HeldLease<T>?> ClaimAsync(string id, Func<T, T?> take, CancellationToken stopping)
    {
        // One token for all attempts, so that a claim that took effect unheard is recognised.
        var (token, duration) = (Keys.NewId(), options.Value.Lease);
        var document = await Outages.OutlastAsync(() => store.UpdateAsync(id, Change.Progress, (current, _) => Claim(current)), stopping);
        return document?.Lease?.Token == token ? new HeldLease<T>(id, document, duration, store, changes, stopping) : null;

        T? Claim(T current)
        {
            var now = DateTimeOffset.UtcNow;
            var taken = current.IsFinished || current.Lease?.Until > now ? null : take(current);
            return taken is { IsFinished: false } ? taken.HeldUnder(new Lease(token, now + duration)) : taken;
        }
    }
}
