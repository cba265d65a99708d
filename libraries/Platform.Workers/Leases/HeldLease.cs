using System.Diagnostics.CodeAnalysis;

namespace TrafficPlatform.Platform;

/// <summary>
/// One replica's turn at a run or an experiment. Every write is fenced by the lease's token, so a replica that was given up
/// for dead changes nothing.
/// </summary>
internal sealed class HeldLease<T>(
    string id, T claimed, TimeSpan duration, IDocumentStore<T> store, ChangeFeed changes, CancellationToken stopping) : IDisposable
    where T : class, ILeased<T>
{
    private const int RenewalsPerLease = 4;

    /// <summary>If the store is away for longer, the lease runs out instead of being released.</summary>
    private static readonly TimeSpan ReleasePatience = TimeSpan.FromSeconds(3);

    private readonly string token = claimed.Lease!.Token;
    private readonly CancellationTokenSource held = CancellationTokenSource.CreateLinkedTokenSource(stopping);

    /// <summary>Hundreds of an experiment's runs may end together, and would only make each other's writes start over.</summary>
    private readonly SemaphoreSlim writing = new(1);

    public string Id => id;

    /// <summary>As last seen while the lease was held.</summary>
    public T Document { get; private set; } = claimed;

    /// <summary>Fires when the document is cancelled, deleted or taken over, and when the replica stops.</summary>
    public CancellationToken Cancellation => held.Token;

    /// <summary>Renews the lease while the work goes on, and then releases it, so that nobody waits for it to run out.</summary>
    /// <param name="work">Records its own failure, since nothing that it throws is passed on.</param>
    /// <param name="tidy">Gets the document as it stands after the release, or null if it was deleted.</param>
    public async Task HoldDuringAsync(Func<Task> work, Func<T?, Task>? tidy = null)
    {
        var renewing = RenewAsync();
        await work().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await held.CancelAsync();
        await renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ReleaseAsync(tidy).WaitAsync(ReleasePatience, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Changes the document, and with that extends the lease.</summary>
    /// <param name="change">Returns null to write nothing.</param>
    /// <exception cref="OperationCanceledException">The lease is lost.</exception>
    public async Task<T> UpdateAsync(Change announce, Func<T, Writes, T?> change)
    {
        var document = await WriteAsync(announce, change);
        if (!IsOurs(document))
        {
            await held.CancelAsync();
            throw new OperationCanceledException(Cancellation);
        }

        return Document = document;
    }

    /// <summary>The last change, which finishes the document and gives up the lease.</summary>
    /// <returns>The document as it now stands, which someone else may have ended first, or null if it was deleted.</returns>
    public Task<T?> EndAsync(Func<T, Writes, T> end) => WriteAsync(Change.Control, end);

    public void Dispose()
    {
        held.Dispose();
        writing.Dispose();
    }

    private bool IsOurs([NotNullWhen(true)] T? document) => document?.Lease?.Token == token;

    private async Task<T?> WriteAsync(Change announce, Func<T, Writes, T?> change)
    {
        await writing.WaitAsync(Cancellation);
        try
        {
            return await Outages.OutlastAsync(() => store.UpdateAsync(id, announce, Fenced), Cancellation);
        }
        finally
        {
            writing.Release();
        }

        T? Fenced(T current, Writes writes) =>
            IsOurs(current) ? change(current.HeldUnder(new Lease(token, DateTimeOffset.UtcNow + duration)), writes) : null;
    }

    /// <summary>Renewing is also how a holder in the middle of long work learns that it was cancelled.</summary>
    private async Task RenewAsync()
    {
        using var listener = changes.Listen(id, Change.Control);
        while (true)
        {
            await listener.WaitAsync(duration / RenewalsPerLease, Cancellation);
            await UpdateAsync(0, (current, _) => current);
        }
    }

    private async Task ReleaseAsync(Func<T?, Task>? tidy)
    {
        var document = await store.UpdateAsync(id, Change.Queued, (current, _) => IsOurs(current) ? current.Released() : null);
        await (tidy?.Invoke(document) ?? Task.CompletedTask);
    }
}
