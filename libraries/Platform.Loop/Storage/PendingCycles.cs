using StackExchange.Redis;
using TrafficPlatform.Contracts;
using TrafficPlatform.Estimation;

namespace TrafficPlatform.Platform;

/// <summary>The estimator's state after a cycle, and who was asked to solve that cycle.</summary>
internal sealed record Estimate(EstimatorState State, string? Solver, IReadOnlyList<string> Shadows);

/// <summary>How far a run's estimator has come.</summary>
/// <param name="Cycle">The last cycle that was estimated, or -1.</param>
/// <param name="Estimate">That cycle's, if there is one.</param>
internal sealed record EstimatorProgress(RunDocument Document, int Cycle, Estimate? Estimate);

/// <summary>Whose answers a run still has a use for.</summary>
/// <param name="Awaited">As in <see cref="RunFields.Awaited"/>.</param>
internal sealed record WantedAnswers(RunDocument Document, string? Awaited)
{
    public bool Awaits(int cycle, string solver) => Document.Run.Cycles == cycle && Awaited == PendingCycles.Awaited(cycle, solver);

    /// <summary>A shadow may still be at work when its run has completed.</summary>
    public bool IsShadowedBy(string solver) =>
        Document.Run.Status is not (RunStatus.Cancelled or RunStatus.Failed) && Document.Run.Shadows.Contains(solver);
}

/// <summary>The cycle that a plant waits on. Its estimate and then its plan are left here, for whichever replica runs the plant.</summary>
internal sealed class PendingCycles(IConnectionMultiplexer redis, ChangeFeed changes)
{
    private readonly IDatabase database = redis.GetDatabase();

    /// <returns>Null if the run is over, or deleted.</returns>
    public async Task<EstimatorProgress?> ProgressAsync(string runId)
    {
        var (document, cycle, estimate) =
            await database.FieldsAsync(Keys.Run(runId), Revisions.Document, RunFields.EstimatedCycle, RunFields.Estimate);
        return cycle.IsNull || document.Unpack<RunDocument>() is not { } run ? null : new(run, (int)cycle, estimate.Unpack<Estimate>());
    }

    /// <summary>From then on, the answer of the estimate's solver to this cycle is awaited.</summary>
    /// <returns>False, with nothing written, if the estimator is no longer where it was read.</returns>
    public Task<bool> SaveEstimateAsync(EstimatorProgress read, int cycle, Estimate estimate)
    {
        var key = Keys.Run(read.Document.Run.Id);
        return new Writes()
            .Add("HSET", key, RunFields.EstimatedCycle, cycle, RunFields.Estimate, Packed.Pack(estimate))
            .Add("HSET", key, RunFields.Awaited, Awaited(cycle, estimate.Solver))
            .Add("HDEL", key, RunFields.Answer)
            .CommitIfAsync(database, key, RunFields.EstimatedCycle, read.Cycle);
    }

    /// <returns>False, with nothing written, unless it is the first answer of the awaited solver to the awaited cycle.</returns>
    public async Task<bool> SaveAnswerAsync(PlanComputed answer, SolveSample sample)
    {
        var key = Keys.Run(answer.RunId);
        var saved = await SolveLog.Add(new Writes(), answer.Solver, sample)
            .Add("HSET", key, RunFields.Answer, Packed.Pack(answer with { WarmStart = null }))
            .Add("HSET", key, RunFields.WarmStart, Packed.Pack(new WarmStart(answer.Cycle + 1, answer.Solver, answer.WarmStart)))
            .Add("HDEL", key, RunFields.Awaited)
            .CommitIfAsync(database, key, RunFields.Awaited, Awaited(answer.Cycle, answer.Solver));
        changes.Announce(answer.RunId, saved ? Change.Answer : 0);
        return saved;
    }

    /// <returns>Null unless that solver gave the cycle before a valid plan with a warm start.</returns>
    public async Task<string?> WarmStartAsync(string runId, int cycle, string solver) =>
        (await database.HashGetAsync(Keys.Run(runId), RunFields.WarmStart)).Unpack<WarmStart>() is { } left
        && (left.ForCycle, left.Solver) == (cycle, solver)
            ? left.State
            : null;

    /// <returns>Null if the run is deleted.</returns>
    public async Task<WantedAnswers?> WantedAsync(string runId)
    {
        var (document, awaited) = await database.FieldsAsync(Keys.Run(runId), Revisions.Document, RunFields.Awaited);
        return document.Unpack<RunDocument>() is { } run ? new(run, awaited) : null;
    }

    /// <summary>What has arrived for a cycle so far.</summary>
    /// <param name="known">The estimate from an earlier call, which is not read again.</param>
    public async Task<(Estimate? Estimate, PlanComputed? Answer)> ArrivedAsync(string runId, int cycle, Estimate? known = null)
    {
        var key = Keys.Run(runId);
        if (known is not null)
        {
            var (stillAt, awaitedAnswer) = await database.FieldsAsync(key, RunFields.EstimatedCycle, RunFields.Answer);
            return (int?)stillAt == cycle ? (known, awaitedAnswer.Unpack<PlanComputed>()) : (null, null);
        }

        var (estimatedCycle, estimate, answer) =
            await database.FieldsAsync(key, RunFields.EstimatedCycle, RunFields.Estimate, RunFields.Answer);
        return (int?)estimatedCycle == cycle ? (estimate.Unpack<Estimate>(), answer.Unpack<PlanComputed>()) : (null, null);
    }

    public static string Awaited(int cycle, string? solver) => $"{cycle}:{solver}";

    private sealed record WarmStart(int ForCycle, string Solver, string? State);
}
