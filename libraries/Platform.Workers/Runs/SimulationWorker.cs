using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Takes runs while it has room, keeps their leases alive, and hands them back when it is told to stop.</summary>
internal sealed partial class SimulationWorker(
    RunLeases leases, RunDriver driver, ChangeFeed changes, IOptions<PlatformOptions> options, ILogger<SimulationWorker> logger) : BackgroundService
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<HeldLease<RunDocument>, bool> held = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listener = changes.Listen(null, Change.Queued | Change.Control);
        List<Task> work = [];
        try
        {
            while (true)
            {
                work.RemoveAll(task => task.IsCompleted);
                var flatOut = held.Keys.Count(lease => lease.Document.Run.IsFlatOut);
                var claimed = held.Count < options.Value.RunsPerWorker
                    ? await leases.ClaimAsync(flatOut < options.Value.FlatOutRunsPerWorker, stoppingToken)
                    : null;
                if (claimed is null)
                {
                    await listener.WaitAsync(Poll, stoppingToken);
                    continue;
                }

                held[claimed] = true;
                work.Add(Task.Run(() => WorkAsync(claimed, listener), CancellationToken.None));

                // The busier a worker is, the longer it leaves the next run to the others.
                await Task.Delay(TimeSpan.FromMilliseconds(Math.Min(100, 10 * held.Count)), stoppingToken);
            }
        }
        finally
        {
            await Task.WhenAll(work);
        }
    }

    private async Task WorkAsync(HeldLease<RunDocument> lease, ChangeFeed.Listener room)
    {
        await lease.HoldDuringAsync(() => DriveAsync(new HeldRun(lease)));
        held.TryRemove(lease, out _);
        lease.Dispose();
        room.Wake();
    }

    private async Task DriveAsync(HeldRun run)
    {
        try
        {
            if (await driver.RunAsync(run) is { } result)
            {
                await run.EndAsync(RunStatus.Completed, result, null);
            }
        }
        catch (RunStalledException stalled)
        {
            LogStalled(run.Id, stalled.Message);
        }
        catch (Exception error) when (!run.Cancellation.IsCancellationRequested)
        {
            LogFailed(error is InputException ? null : error, run.Id, error.Message);
            await run.EndAsync(RunStatus.Failed, null, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Run {RunId} goes back to the queue until it can go on: {Reason}")]
    private partial void LogStalled(string runId, string reason);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} failed: {Reason}")]
    private partial void LogFailed(Exception? error, string runId, string reason);
}
