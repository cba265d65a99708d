using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>What a worker reads and writes of a run, under its lease.</summary>
internal sealed class HeldRun(HeldLease<RunDocument> lease)
{
    public string Id => lease.Id;

    /// <inheritdoc cref="HeldLease{T}.Cancellation"/>
    public CancellationToken Cancellation => lease.Cancellation;

    public Task<RunDocument> ReadAsync() => lease.UpdateAsync(0, (_, _) => null);

    /// <summary>Records a cycle, with the decision that a replay needs, unless it is recorded already.</summary>
    /// <param name="addMore">Adds whatever else belongs with the cycle.</param>
    public Task<RunDocument> RecordAsync(CycleInfo cycle, CycleDecision? decision, Action<Writes>? addMore = null)
    {
        var record = cycle.Record;
        return lease.UpdateAsync(Change.Progress, (current, writes) =>
        {
            if (current.Run.Cycles != record.Cycle)
            {
                return null;
            }

            CycleLog.Add(writes, Id, cycle, decision);
            addMore?.Invoke(writes);
            return (current with { Deaths = 0 }).With(run => run with
            {
                Cycles = record.Cycle + 1,
                Fallbacks = run.Fallbacks + (record.Fallback is null ? 0 : 1),
                TimeSeconds = record.EndSeconds,
                Progress = record.Progress,
                Kpis = record.Kpis,
            });
        });
    }

    public async Task EndAsync(RunStatus status, RunResult? result, string? error)
    {
        var ended = await lease.EndAsync((current, _) => current.Ended(status, result, error));
        if (ended?.Run.Status == status)
        {
            RunMetrics.RecordEnd(ended.Run);
        }
    }
}
