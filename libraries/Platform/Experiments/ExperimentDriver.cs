using System.Collections.Concurrent;
using TrafficPlatform.Experiments;

namespace TrafficPlatform.Platform;

/// <summary>Carries an experiment on from its stored outcomes, for as long as this replica holds it.</summary>
internal sealed class ExperimentDriver(ExperimentStore experiments, RunStore runs, CycleLog cycles, RunIntake intake, ChangeFeed changes)
{
    /// <summary>Disposes of the lease when it is done.</summary>
    public async Task RunAsync(HeldLease<ExperimentDocument> lease)
    {
        using (lease)
        {
            await lease.HoldDuringAsync(() => ConductAsync(lease), left => EndStrayRunsAsync(lease.Document.Info.Group, left));
        }
    }

    private async Task ConductAsync(HeldLease<ExperimentDocument> lease)
    {
        var (claimed, cancellation) = (lease.Document, lease.Cancellation);
        try
        {
            var experiment = await Outages.OutlastAsync(() => experiments.BuildAsync(claimed.Request), cancellation);

            // After an upgrade the keys differ, and the older outcomes no longer count.
            var wanted = experiment.Runs.Select(run => run.Key).ToHashSet();
            var stored = await Outages.OutlastAsync(() => experiments.OutcomesAsync(lease.Id), cancellation);
            var known = stored.FindAll(outcome => wanted.Contains(outcome.Key));
            var succeeded = new ConcurrentDictionary<string, bool>(known.ToDictionary(run => run.Key, run => run.Error is null));
            var executor = new PlatformExecutor(claimed.Info, runs, cycles, intake, changes);
            var outcomes = await ExperimentRunner.RunAsync(
                experiment, executor, known, (_, outcome) => RecordAsync(lease, outcome, succeeded), cancellation);
            var report = RenderedReport.Of(experiment, outcomes);
            await lease.EndAsync((current, writes) =>
            {
                ExperimentStore.AddReport(writes, lease.Id, report);
                return (current with { Info = current.Info with { Warnings = report.Warnings } }).Ended(RunStatus.Completed);
            });
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            await lease.EndAsync((current, _) => current.Ended(RunStatus.Failed, error.Message));
        }
    }

    private static async Task RecordAsync(
        HeldLease<ExperimentDocument> lease, RunOutcome outcome, ConcurrentDictionary<string, bool> succeeded) =>
        await lease.UpdateAsync(Change.Progress, (current, writes) =>
        {
            succeeded[outcome.Key] = outcome.Error is null;
            var completed = succeeded.Count(run => run.Value);
            ExperimentStore.AddOutcome(writes, lease.Id, outcome);
            return current with { Info = current.Info with { CompletedRuns = completed, FailedRuns = succeeded.Count - completed } };
        });

    /// <summary>An experiment that was cancelled, deleted or failed may have had runs submitted just as it ended.</summary>
    private Task EndStrayRunsAsync(string group, ExperimentDocument? experiment) =>
        experiment is null or { Info.Status: RunStatus.Cancelled or RunStatus.Failed }
            ? runs.EndGroupAsync(group, delete: experiment is null)
            : Task.CompletedTask;
}
