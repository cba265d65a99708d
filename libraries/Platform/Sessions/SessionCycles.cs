using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Takes a session from one measurement to its plan, whether that was posted or summed from a stream.</summary>
internal sealed class SessionCycles(RunStore store, ShadowLog shadows, PlanExchange exchange)
{
    private const int KeptShadowCycles = 1000;

    public static RunDocument Expect(string id, RunDocument? document) =>
        document?.Session is null ? throw PlatformException.NotFound("session", id) : document;

    /// <exception cref="PlatformException">There is no such session, or it has been closed.</exception>
    public async Task<RunDocument> GetAsync(string id)
    {
        var document = await store.FindAsync(id);
        return document is null && await store.FindClosedAsync(id) is { } closed
            ? throw new PlatformException(Refusal.NotFound, $"The session '{id}' was closed at {closed.ClosedAt:u}. Open a new one.")
            : Expect(id, document);
    }

    public async Task<Network> NetworkAsync(RunDocument session) =>
        await store.NetworkAsync(session.Run.Id, session.ScenarioHash) ?? throw PlatformException.NotFound("session", session.Run.Id);

    /// <summary>A measurement is known by its time, and one that is no later than the last changes nothing.</summary>
    /// <returns>The session as it then stands.</returns>
    public async Task<RunDocument> AnswerAsync(string id, Network network, Measurement measurement, CancellationToken cancellation)
    {
        var time = measurement.TimeSeconds;
        var document = Expect(id, await store.UpdateAsync(id, 0, (current, _) => Begin(current, time)));
        if (document is not { Session: { } session, Run: var run } || session.PendingSeconds != time)
        {
            return document;
        }

        using var span = CycleSpan.Start(run);

        // A stream's junction layer knows for itself what its signals run.
        var complete = session.Stream is null ? SessionPlans.Complete(network, session, measurement) : measurement;
        var outcome = await exchange.AskAsync(document, complete, cancellation);
        var (inForce, plan) = SessionPlans.Answer(network, run, session, outcome.Decision);
        plan = plan with { TraceId = span?.TraceId.ToHexString() };
        span?.ShowOutcome(plan.Source, plan.Fallback);
        RunMetrics.RecordCycle(run.Solver, outcome.Wait, plan.Source, plan.Fallback is not null);
        var isCyclic = !SessionPlans.IsAdaptive(run);
        var basis = run.Shadows.Count > 0 && outcome.State is { } state
            ? ShadowBasis.Of(network, state, isCyclic ? plan.Greens : null, isCyclic).SolvedAs(outcome.Decision)
            : null;
        document = Expect(id, await store.UpdateAsync(id, Change.Progress, (current, writes) =>
        {
            if (basis is not null)
            {
                ShadowLog.AddBasis(writes, id, plan.Cycle, basis);
            }

            return Complete(current, inForce, plan);
        }));
        await shadows.TrimAsync(document.Run, KeptShadowCycles);
        return document;
    }

    /// <summary>A post that was never answered gives up its cycle to a later one, since the estimator may have taken it already.</summary>
    private static RunDocument? Begin(RunDocument document, double time)
    {
        var session = document.Session!;
        return time <= session.PendingSeconds || time <= session.Last?.TimeSeconds
            ? null
            : (document with { Session = session with { PendingSeconds = time, MeasuredAt = DateTimeOffset.UtcNow } })
                .With(run => run with { Cycles = run.Cycles + (session.PendingSeconds is null ? 0 : 1) });
    }

    private static RunDocument? Complete(RunDocument document, PlanInForce inForce, LivePlan plan) => document.Run.Cycles != plan.Cycle
        ? null
        : (document with { Session = document.Session! with { PendingSeconds = null, InForce = inForce, Last = plan } })
            .With(run => run with { Cycles = plan.Cycle + 1, Fallbacks = run.Fallbacks + (plan.Fallback is null ? 0 : 1) });
}
