using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>What a worker reads and writes of a run, under its lease.</summary>
internal sealed class HeldRun(HeldLease<RunDocument> lease)
{
    /// <summary>The store does nothing else during a write, so a city's timelines go in several.</summary>
    private const int TimelinesPerWrite = 64;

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

    /// <summary>Nobody reads these until the run has completed, and a worker that takes it over writes the same again.</summary>
    public async Task RecordAsync(RunMeasures measures)
    {
        foreach (var timelines in measures.Timelines.Chunk(TimelinesPerWrite))
        {
            await WriteAsync(writes => Array.ForEach(timelines, timeline => MeasureLog.Add(writes, Id, timeline)));
        }

        await WriteAsync(writes => MeasureLog.Add(writes, Id, measures));
    }

    public async Task EndAsync(RunStatus status, RunResult? result, string? error)
    {
        var ended = await lease.EndAsync((current, _) => current.Ended(status, result, error));
        if (ended?.Run.Status == status)
        {
            RunMetrics.RecordEnd(ended.Run);
        }
    }

    private Task<RunDocument> WriteAsync(Action<Writes> add) => lease.UpdateAsync(0, (current, writes) =>
    {
        add(writes);
        return current;
    });
}
