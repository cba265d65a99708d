using MassTransit;
using TrafficPlatform.Contracts;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Says why work cannot go on. That is never stored, since whoever would store it may be what is missing.</summary>
internal sealed class Stalls(ReplicaStore replicas, RunStore runs, StoreWatch store, IBusControl bus)
{
    public async Task<RunInfo> ExplainAsync(RunInfo run) => run.IsFinished ? run : run with { Stalled = await ReasonAsync(run) };

    /// <summary>An experiment is stalled as soon as one of its runs is, since it cannot end without that.</summary>
    public async Task<List<ExperimentInfo>> ExplainAsync(IReadOnlyList<ExperimentInfo> experiments)
    {
        var groups = experiments.Where(experiment => experiment.FinishedAt is null).Select(experiment => experiment.Group).ToHashSet();
        Dictionary<string, string> reasons = [];
        foreach (var run in (groups.Count == 0 ? [] : await runs.UnfinishedAsync()).Select(document => document.Shown()))
        {
            if (run.Group is { } group && groups.Contains(group) && await ReasonAsync(run) is { } reason)
            {
                reasons[group] = reason;
                groups.Remove(group);
            }
        }

        return [.. experiments.Select(experiment => experiment with { Stalled = reasons.GetValueOrDefault(experiment.Group) })];
    }

    private async Task<string?> ReasonAsync(RunInfo run)
    {
        var roster = await replicas.RosterAsync();
        return run switch
        {
            _ when store.Fault is { Kind: StoreFaultKind.RefusesWrites } fault => fault.Reason,
            { Status: RunStatus.Queued } when roster.IsOffline(ServiceNames.Simulation) => "No Simulation worker is online.",
            { Solver: not null } when bus.CheckHealth().Status != BusHealthStatus.Healthy =>
                "The broker cannot be reached, so each cycle waits until its deadline and then falls back.",
            _ => roster.MissingFor(run),
        };
    }
}
