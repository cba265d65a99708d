using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using StackExchange.Redis;

namespace TrafficPlatform.Platform;

[Flags]
internal enum Change
{
    /// <summary>A cycle or a shadow's result was recorded, or a worker took the run.</summary>
    Progress = 1,

    /// <summary>It was paused, resumed, changed, ended or deleted.</summary>
    Control = 2,

    /// <summary>An estimate or a plan has arrived.</summary>
    Answer = 4,

    /// <summary>It is waiting for a worker.</summary>
    Queued = 8,
}

/// <summary>
/// Tells every process that a run has changed. A notice carries no data and may be lost, so listeners read the store,
/// and do so again after a while without one. Notices merge: a slow listener holds nothing up.
/// </summary>
public sealed class ChangeFeed(IConnectionMultiplexer redis) : BackgroundService
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<Listener, bool> listeners = [];

    /// <summary>Yields at once, then after each change but no more often than the throttle, and at least every five seconds.</summary>
    /// <param name="runId">The id of a run or of an experiment, or null for all.</param>
    public async IAsyncEnumerable<DateTimeOffset> WatchAsync(
        string? runId, TimeSpan throttle, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var listener = Listen(runId, Change.Progress | Change.Control | Change.Queued);
        while (true)
        {
            yield return DateTimeOffset.UtcNow;
            await Task.Delay(throttle, cancellation);
            await listener.WaitAsync(LongestSilence, cancellation);
        }
    }

    internal Listener Listen(string? runId, Change changes)
    {
        var listener = new Listener(this, runId, changes);
        listeners[listener] = true;
        return listener;
    }

    internal void Announce(string runId, Change change)
    {
        if (change != 0)
        {
            redis.GetSubscriber().Publish(Keys.Changes, $"{(int)change}:{runId}", CommandFlags.FireAndForget);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Action<RedisChannel, RedisValue> handler = (_, notice) => Deliver(notice.ToString());
        await Outages.OutlastAsync(
            async () =>
            {
                await redis.GetSubscriber().SubscribeAsync(Keys.Changes, handler);
                return true;
            },
            stoppingToken);
    }

    private void Deliver(string notice)
    {
        if (notice.Split(':') is [var kind, var runId] && int.TryParse(kind, out var change))
        {
            foreach (var (listener, _) in listeners)
            {
                listener.Offer(runId, (Change)change);
            }
        }
    }

    internal sealed class Listener(ChangeFeed feed, string? runId, Change changes) : IDisposable
    {
        private readonly Channel<bool> pending = Channel.CreateBounded<bool>(1);

        public void Offer(string changedRunId, Change change)
        {
            if ((changes & change) != 0 && (runId is null || runId == changedRunId))
            {
                Wake();
            }
        }

        public void Wake() => pending.Writer.TryWrite(true);

        /// <summary>Returns when something has changed since the last call, or after the timeout.</summary>
        public async Task WaitAsync(TimeSpan timeout, CancellationToken cancellation)
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(timeout);
            await ((Task)pending.Reader.ReadAsync(limit.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
        }

        public void Dispose() => feed.listeners.TryRemove(this, out _);
    }
}
