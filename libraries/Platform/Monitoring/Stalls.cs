using MassTransit;
using TrafficPlatform.Contracts;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Says why a run cannot go on. That is never stored, since whoever would store it may be what is missing.</summary>
internal sealed class Stalls(ReplicaStore replicas, StoreWatch store, IBusControl bus)
{
    public async Task<RunInfo> ExplainAsync(RunInfo run) => run.IsFinished ? run : run with { Stalled = await ReasonAsync(run) };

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
