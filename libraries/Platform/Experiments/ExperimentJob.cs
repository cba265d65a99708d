using System.Collections.Concurrent;
using Microsoft.Extensions.Options;
using TrafficPlatform.Experiments;

namespace TrafficPlatform.Platform;

/// <summary>One web replica's turn at an experiment, under a lease like a worker's on a run.</summary>
internal sealed class ExperimentJob(
    string id, ExperimentStore experiments, RunStore runs, RunIntake intake, ChangeFeed changes, IOptions<PlatformOptions> options) : IDisposable
{
    private readonly string token = Keys.NewId();
    private readonly CancellationTokenSource held = new();

    /// <summary>Hundreds of runs may end together, and would only make each other's writes start over.</summary>
    private readonly SemaphoreSlim writing = new(1);

    private Lease NewLease => new(token, DateTimeOffset.UtcNow + options.Value.Lease);

    /// <returns>The experiment, if nobody else holds it.</returns>
    public async Task<ExperimentDocument?> ClaimAsync()
    {
        var now = DateTimeOffset.UtcNow;
        var document = await experiments.UpdateAsync(id, Change.Progress, (current, _) => current.Info.FinishedAt is not null || current.Lease?.Until > now
            ? null
            : current with { Lease = NewLease, Info = current.Info with { Status = RunStatus.Running, StartedAt = current.Info.StartedAt ?? now } });
        return document?.Lease?.Token == token ? document : null;
    }

    public async Task RunAsync(ExperimentDocument claimed, CancellationToken stopping)
    {
        using var stop = stopping.Register(held.Cancel);
        var keeping = KeepAsync();
        await ConductAsync(claimed).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await held.CancelAsync();
        await keeping.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await LeaveAsync(claimed.Info).WaitAsync(TimeSpan.FromSeconds(3), CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose()
    {
        held.Dispose();
        writing.Dispose();
    }

    private async Task ConductAsync(ExperimentDocument claimed)
    {
        try
        {
            var experiment = await Outages.OutlastAsync(() => experiments.BuildAsync(claimed.Request), held.Token);

            // After an upgrade the keys differ, and the older outcomes no longer count.
            var wanted = experiment.Runs.Select(run => run.Key).ToHashSet();
            var known = (await Outages.OutlastAsync(() => experiments.OutcomesAsync(id), held.Token)).FindAll(outcome => wanted.Contains(outcome.Key));
            var succeeded = new ConcurrentDictionary<string, bool>(known.ToDictionary(outcome => outcome.Key, outcome => outcome.Error is null));
            var executor = new PlatformExecutor(claimed.Info, runs, intake, changes);
            var outcomes = await ExperimentRunner.RunAsync(experiment, executor, known, (_, outcome) => RecordAsync(outcome, succeeded), held.Token);
            var report = RenderedReport.Of(experiment, outcomes);
            await UpdateAsync(Change.Control, (current, writes) =>
            {
                ExperimentStore.AddReport(writes, id, report);
                return current.Ended(RunStatus.Completed);
            });
        }
        catch (Exception error) when (!held.IsCancellationRequested)
        {
            await UpdateAsync(Change.Control, (current, _) => current.Ended(RunStatus.Failed, error.Message));
        }
    }

    private Task RecordAsync(RunOutcome outcome, ConcurrentDictionary<string, bool> succeeded) => UpdateAsync(Change.Progress, (current, writes) =>
    {
        succeeded[outcome.Key] = outcome.Error is null;
        var completed = succeeded.Count(run => run.Value);
        ExperimentStore.AddOutcome(writes, id, outcome);
        return current with { Info = current.Info with { CompletedRuns = completed, FailedRuns = succeeded.Count - completed } };
    });

    private async Task KeepAsync()
    {
        using var listener = changes.Listen(id, Change.Control);
        while (true)
        {
            await listener.WaitAsync(options.Value.Lease / 4, held.Token);
            await UpdateAsync(0, (current, _) => current);
        }
    }

    /// <summary>Hands an unfinished experiment to the next replica. One that is over may have had runs submitted just as it ended.</summary>
    private async Task LeaveAsync(ExperimentInfo info)
    {
        var document = await experiments.UpdateAsync(id, Change.Queued, (current, _) => current.Lease?.Token == token ? current with { Lease = null } : null);
        if (document is null or { Info.Status: RunStatus.Cancelled or RunStatus.Failed })
        {
            await runs.EndGroupAsync(info.Group, delete: document is null);
        }
    }

    private async Task UpdateAsync(Change announce, Func<ExperimentDocument, Writes, ExperimentDocument> change)
    {
        await writing.WaitAsync(held.Token);
        try
        {
            var document = await Outages.OutlastAsync(
                () => experiments.UpdateAsync(id, announce, (current, writes) => current.Lease?.Token == token ? change(current with { Lease = NewLease }, writes) : null),
                held.Token);
            await (document?.Lease?.Token == token ? Task.CompletedTask : held.CancelAsync());
        }
        finally
        {
            writing.Release();
        }
    }
}
