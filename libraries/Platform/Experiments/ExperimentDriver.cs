using System.Collections.Concurrent;
using TrafficPlatform.Experiments;

namespace TrafficPlatform.Platform;

/// <summary>Carries an experiment on from its stored outcomes, for as long as this replica holds it.</summary>
internal sealed class ExperimentDriver(
    ExperimentStore experiments, Retimings retimings, RunStore runs, CycleLog cycles, MeasureLog measures, RunIntake intake,
    ChangeFeed changes)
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
            var stored = await Outages.OutlastAsync(() => experiments.OutcomesAsync(lease.Id), cancellation);
            var executor = new PlatformExecutor(claimed.Info, runs, cycles, measures, intake, changes);
            var (report, firstError) = claimed.Request.Retime is { } retime
                ? (await RetimeAsync(lease, retime, executor, stored), null)
                : await StudyAsync(lease, executor, stored);
            await lease.EndAsync((current, writes) =>
            {
                ExperimentStore.AddReport(writes, lease.Id, report);
                var info = report.Retiming is { Runs: var all } ? current.Info with { Runs = all, CompletedRuns = all } : current.Info;
                var ended = (current with { Info = info with { Warnings = report.Warnings } }).Ended(RunStatus.Completed);
                return ended with { Info = ended.Info.FailedIfNoRunSucceeded(firstError) };
            });
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            await lease.EndAsync((current, _) => current.Ended(RunStatus.Failed, error.Message));
        }
    }

    private async Task<(RenderedReport Report, string? FirstError)> StudyAsync(
        HeldLease<ExperimentDocument> lease, IRunExecutor executor, List<RunOutcome> stored)
    {
        var experiment = await Outages.OutlastAsync(() => experiments.BuildAsync(lease.Document.Request), lease.Cancellation);

        // After an upgrade the keys differ, and the older outcomes no longer count.
        var wanted = experiment.Runs.Select(run => run.Key).ToHashSet();
        var known = stored.FindAll(outcome => wanted.Contains(outcome.Key));
        var outcomes = await ExperimentRunner.RunAsync(experiment, executor, known, Recorder(lease, known), lease.Cancellation);
        var errors = experiment.Runs.Select(run => outcomes[run.Key].Error).OfType<string>();
        return (RenderedReport.Of(experiment, outcomes), errors.FirstOrDefault());
    }

    /// <summary>The search is deterministic, so it comes back to where it was from the stored outcomes alone.</summary>
    private async Task<RenderedReport> RetimeAsync(
        HeldLease<ExperimentDocument> lease, RetimeRequest request, IRunExecutor executor, List<RunOutcome> stored)
    {
        var scenario = await Outages.OutlastAsync(() => retimings.ScenarioAsync(request), lease.Cancellation);
        ConcurrentBag<Task> notes = [];
        string? step = null;
        void Note(RetimeProgress progress)
        {
            if (Interlocked.Exchange(ref step, progress.Step) != progress.Step)
            {
                notes.Add(lease.UpdateAsync(Change.Progress, (current, _) => current with { Info = current.Info with { Step = step } }));
            }
        }

        try
        {
            var result = await Retimer.RunAsync(
                request.Scenario, scenario, request.Options, executor, stored, Recorder(lease, stored), Note, lease.Cancellation);
            return await Outages.OutlastAsync(() => retimings.ReportAsync(result), lease.Cancellation);
        }
        finally
        {
            await Task.WhenAll(notes).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static Func<ExperimentRun, RunOutcome, Task> Recorder(HeldLease<ExperimentDocument> lease, List<RunOutcome> known)
    {
        var succeeded = new ConcurrentDictionary<string, bool>(known.ToDictionary(run => run.Key, run => run.Error is null));
        return (_, outcome) => RecordAsync(lease, outcome, succeeded);
    }

    private static async Task RecordAsync(
        HeldLease<ExperimentDocument> lease, RunOutcome outcome, ConcurrentDictionary<string, bool> succeeded) =>
        await lease.UpdateAsync(Change.Progress, (current, writes) =>
        {
            succeeded[outcome.Key] = outcome.Error is null;
            var completed = succeeded.Count(run => run.Value);
            ExperimentStore.AddOutcome(writes, lease.Id, outcome);

            // A retiming cannot tell which outcomes an upgrade has put out of date, so it may come to more runs than it announced.
            var info = current.Info with { Runs = Math.Max(current.Info.Runs, succeeded.Count) };
            return current with { Info = info with { CompletedRuns = completed, FailedRuns = succeeded.Count - completed } };
        });

    /// <summary>An experiment that was cancelled, deleted or failed may have had runs submitted just as it ended.</summary>
    private Task EndStrayRunsAsync(string group, ExperimentDocument? experiment) =>
        experiment is null or { Info.Status: RunStatus.Cancelled or RunStatus.Failed }
            ? runs.EndGroupAsync(group, delete: experiment is null)
            : Task.CompletedTask;
}
