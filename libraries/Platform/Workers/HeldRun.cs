using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>A run that this worker holds. Every write is fenced by the lease, so a worker that was given up for dead changes nothing.</summary>
internal sealed class HeldRun(RunDocument claimed, RunLeases leases, CancellationToken stopping) : IDisposable
{
    private readonly string token = claimed.Lease!.Token;
    private readonly CancellationTokenSource held = CancellationTokenSource.CreateLinkedTokenSource(stopping);

    public string Id => claimed.Run.Id;

    /// <summary>As last seen by any call.</summary>
    public bool IsFlatOut { get; private set; } = claimed.Run.IsFlatOut;

    /// <summary>Fires when the run is cancelled, deleted or taken over, and when the worker stops.</summary>
    public CancellationToken Cancellation => held.Token;

    public Task<RunDocument> RenewAsync() => UpdateAsync(0, (current, _) => current);

    public Task<RunDocument> ReadAsync() => UpdateAsync(0, (_, _) => null);

    /// <summary>Records a cycle, with the decision that a replay needs, unless it is recorded already.</summary>
    public Task<RunDocument> RecordAsync(CycleInfo cycle, CycleDecision? decision)
    {
        var (record, packedCycle, packedDecision) = (cycle.Record, Packed.Pack(cycle), Packed.Pack(decision));
        return UpdateAsync(Change.Progress, (current, writes) =>
        {
            if (current.Run.Cycles != record.Cycle)
            {
                return null;
            }

            writes.Add("HSET", Keys.Cycles(Id), record.Cycle, packedCycle).Add("HSET", Keys.Decisions(Id), record.Cycle, packedDecision);
            return (current with { Deaths = 0 }).With(run => run with
            {
                Cycles = record.Cycle + 1,
                Fallbacks = run.Fallbacks + (record.Fallback is null ? 0 : 1),
                TimeSeconds = record.EndSeconds,
                Kpis = record.Kpis,
            });
        });
    }

    public async Task EndAsync(RunStatus status, RunResult? result, string? error)
    {
        var ended = await Outages.OutlastAsync(
            () => leases.UpdateAsync(Id, token, Change.Control, (current, _) => current.Ended(status, result, error)), Cancellation);
        if (ended?.Run.Status == status)
        {
            RunMetrics.RecordEnd(ended.Run);
        }
    }

    /// <summary>Puts the run back in the queue at its old place, so that nobody waits for the lease to run out.</summary>
    public Task ReleaseAsync() => leases.UpdateAsync(
        Id, token, Change.Queued, (current, _) => (current with { Lease = null }).With(run => run with { Status = RunStatus.Queued, Worker = null }));

    public Task LetGoAsync() => held.CancelAsync();

    public void Dispose() => held.Dispose();

    private async Task<RunDocument> UpdateAsync(Change announce, Func<RunDocument, Writes, RunDocument?> change)
    {
        var document = await Outages.OutlastAsync(() => leases.UpdateAsync(Id, token, announce, change), Cancellation);
        if (document?.Lease?.Token != token)
        {
            await LetGoAsync();
            throw new OperationCanceledException(Cancellation);
        }

        IsFlatOut = document.Run.IsFlatOut;
        return document;
    }
}
