using Microsoft.Extensions.Options;
using StackExchange.Redis;

namespace TrafficPlatform.Platform.Tests;

/// <summary>The lease that runs and experiments share, on an experiment that no conductor sees.</summary>
public sealed class LeaseTests
{
    private const string Id = "leased";

    private readonly OneDocument store = new();
    private readonly Leases<ExperimentDocument> leases;

    public LeaseTests(SharedServer shared) =>
        leases = new(store, shared.Server.Get<ChangeFeed>(), Options.Create(new PlatformOptions { LeaseSeconds = 3600 }));

    [Fact]
    public async Task A_second_replica_gets_the_document_only_once_the_first_has_released_it()
    {
        using var first = await ClaimAsync();
        Assert.Null(await ClaimAsync());

        await first.HoldDuringAsync(() => Task.FromException(new InvalidOperationException("The work failed.")));

        using var second = await ClaimAsync();
        Assert.NotNull(second);
    }

    [Fact]
    public async Task A_replica_whose_lease_was_taken_over_can_neither_write_nor_release()
    {
        using var first = await ClaimAsync();
        store.Document = store.Document.HeldUnder(store.Document.Lease with { Until = DateTimeOffset.UnixEpoch });
        using var second = await ClaimAsync();

        await Assert.ThrowsAsync<OperationCanceledException>(() => first.UpdateAsync(0, (current, _) => current.Ended(RunStatus.Failed)));
        Assert.True(first.Cancellation.IsCancellationRequested);
        await first.HoldDuringAsync(() => Task.CompletedTask);

        Assert.Same(second.Document, store.Document);
    }

    [Fact]
    public async Task A_claim_whose_reply_was_lost_is_still_held()
    {
        store.LosesNextReply = true;

        using var lease = await ClaimAsync();

        Assert.Same(store.Document, lease.Document);
    }

    [Fact]
    public async Task A_finished_document_is_not_claimed()
    {
        store.Document = store.Document.Ended(RunStatus.Cancelled);

        Assert.Null(await ClaimAsync());
        Assert.Equal(RunStatus.Cancelled, store.Document.Info.Status);
    }

    [Fact]
    public async Task An_outage_at_the_release_is_not_taken_for_a_deletion()
    {
        using var lease = await ClaimAsync();
        store.LosesNextReply = true;
        var tidied = false;

        await lease.HoldDuringAsync(() => Task.CompletedTask, _ => Task.FromResult(tidied = true));

        Assert.False(tidied);
    }

    private Task<HeldLease<ExperimentDocument>> ClaimAsync() => leases.ClaimAsync(Id, experiment => experiment.Started(), default);

    private sealed class OneDocument : IDocumentStore<ExperimentDocument>
    {
        public ExperimentDocument Document { get; set; } = new(
            new() { Id = Id, Name = Id, Description = "", Status = RunStatus.Queued, Runs = 1, CreatedAt = DateTimeOffset.UnixEpoch },
            new());

        public bool LosesNextReply { get; set; }

        public Task<ExperimentDocument> UpdateAsync(
            string id, Change announce, Func<ExperimentDocument, Writes, ExperimentDocument> change)
        {
            Document = change(Document, new Writes()) ?? Document;
            if (LosesNextReply)
            {
                LosesNextReply = false;
                throw new RedisException("The connection broke after the write.");
            }

            return Task.FromResult(Document);
        }
    }
}
