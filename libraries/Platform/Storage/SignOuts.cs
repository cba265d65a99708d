using StackExchange.Redis;

namespace TrafficPlatform.Platform;

/// <summary>The sign-ins to the dashboard that have been ended. Every web replica goes by this, whatever a cookie says.</summary>
internal sealed class SignOuts(IConnectionMultiplexer redis, ChangeFeed changes)
{
    private readonly IDatabase database = redis.GetDatabase();

    /// <param name="remembered">No shorter than any cookie of it can still be valid.</param>
    public async Task AddAsync(string signIn, TimeSpan remembered)
    {
        await new Writes().AddExpiring(Keys.SignedOut(signIn), 1, remembered).CommitAsync(database);
        changes.Announce(signIn, Change.Control);
    }

    public Task<bool> HasAsync(string signIn) => database.KeyExistsAsync(Keys.SignedOut(signIn));

    public bool Has(string signIn) => database.KeyExists(Keys.SignedOut(signIn));

    /// <summary>Returns once a sign-in has been ended, on whichever replica.</summary>
    public async Task WaitForAsync(string signIn, CancellationToken cancellation)
    {
        await foreach (var _ in changes.WatchAsync(signIn, TimeSpan.Zero, cancellation))
        {
            if (await Outages.OutlastAsync(() => HasAsync(signIn), cancellation))
            {
                return;
            }
        }
    }
}
