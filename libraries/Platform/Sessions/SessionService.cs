using Microsoft.Extensions.Options;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Platform;

/// <summary>Live sessions. Their state is all in the store, so any web replica can answer any cycle.</summary>
public sealed partial class SessionService
{
    private const string DefaultSolver = "headway";
    private const int KeptShadowCycles = 1000;

    /// <summary>A street does not wait as a simulator does, so the margin over the time limit is short.</summary>
    private const double GraceSeconds = 5;

    private readonly RunStore store;
    private readonly ShadowLog shadows;
    private readonly RunIntake intake;
    private readonly PlanExchange exchange;
    private readonly Caller caller;
    private readonly IOptions<PlatformOptions> options;

    internal SessionService(
        RunStore store, ShadowLog shadows, RunIntake intake, PlanExchange exchange, Caller caller, IOptions<PlatformOptions> options)
    {
        this.store = store;
        this.shadows = shadows;
        this.intake = intake;
        this.exchange = exchange;
        this.caller = caller;
        this.options = options;
    }

    public async Task<SessionInfo> OpenAsync(SessionRequest request)
    {
        caller.DemandOperator();
        var solver = request.Controller ?? DefaultSolver;
        if (Controllers.SolverOf(solver) != solver)
        {
            throw new InputException([new InputProblem(
                null, "controller", $"'{solver}' works at the junctions, and a session plans once a cycle. Choose a solver, such as {DefaultSolver}.")]);
        }

        var session = new SessionState { TakesTimings = request.Timings ?? solver == Controllers.Coordinated };
        CheckTakesPlansOf(session, solver, "timings");
        if (await store.CountSessionsAsync() >= options.Value.Limits.Sessions)
        {
            throw new PlatformException(Refusal.Conflict, $"At most {options.Value.Limits.Sessions} sessions can be open. Close one first.");
        }

        var (document, scenario) = await intake.PrepareAsync(request, solver, GraceSeconds);
        document = (document with { Session = session }).With(run => run with { Status = RunStatus.Running, Plant = "outside" });
        await store.CreateAsync(document, scenario);
        return Describe(document);
    }

    public async Task<Page<SessionInfo>> ListAsync(int offset = 0, int limit = 50) =>
        (await store.SessionsAsync(offset, limit)).Map(Describe);

    public async Task<SessionInfo> GetAsync(string id) => Describe(Expect(id, await store.FindAsync(id)));

    public async Task<Page<ShadowResult>> ShadowsAsync(string id, int offset = 0, int limit = Paging.MaxLimit) =>
        await shadows.ReadAsync((await GetAsync(id)).Id, offset, limit);

    public async Task<SessionInfo> ChangeAsync(string id, SessionChange change)
    {
        caller.DemandOperator();
        CheckTakesPlansOf(Expect(id, await store.FindAsync(id)).Session!, change.Solver, "solver");
        await intake.ChangeAsync(id, new RunChange { Solver = change.Solver, Shadows = change.Shadows });
        return await GetAsync(id);
    }

    public async Task CloseAsync(string id)
    {
        caller.DemandOperator();
        await store.DeleteAsync(Expect(id, await store.FindAsync(id)).Run);
    }

    /// <summary>A measurement is known by its time: a repeat gets the same plan again, and an older one is refused.</summary>
    public async Task<LivePlan> PlanAsync(string id, Measurement measurement, CancellationToken cancellation = default)
    {
        caller.DemandOperator();
        var network = await store.NetworkAsync(id, Expect(id, await store.FindAsync(id)).ScenarioHash) ?? throw PlatformException.NotFound("session", id);
        if (new MeasurementCheck(network, file: null, Spelling.Quote).Problems(measurement) is { Count: > 0 } problems)
        {
            // Further on, a fault could only end in an error queue.
            throw new InputException([.. problems.Take(ScenarioLimits.Problems)]);
        }

        var time = measurement.TimeSeconds;
        var document = Expect(id, await store.UpdateAsync(id, 0, (current, _) => Begin(current, time)));
        if (document.Session!.PendingSeconds == time)
        {
            using var span = CycleSpan.Start(document.Run);
            var outcome = await exchange.AskAsync(document, SessionPlans.Complete(network, document.Session, measurement), cancellation);
            var (inForce, plan) = SessionPlans.Answer(network, document.Session, document.Run.Cycles, outcome.Decision);
            plan = plan with { TraceId = span?.TraceId.ToHexString() };
            span?.ShowOutcome(plan.Source, plan.Fallback);
            RunMetrics.RecordCycle(document.Run.Solver, outcome.Wait, plan.Source, plan.Fallback is not null);
            document = Expect(id, await store.UpdateAsync(id, 0, (current, _) => Complete(current, inForce, plan)));
            await shadows.TrimAsync(document.Run, KeptShadowCycles);
        }

        return document.Session!.Last is { } last && last.TimeSeconds == time
            ? last
            : throw new PlatformException(Refusal.Conflict, $"The session already has a measurement later than {time} s.");
    }

    /// <summary>A post that was never answered gives up its cycle to a later one, since the estimator may have taken it already.</summary>
    private static RunDocument? Begin(RunDocument document, double time)
    {
        var session = document.Session!;
        return time <= session.PendingSeconds || time <= session.Last?.TimeSeconds
            ? null
            : (document with { Session = session with { PendingSeconds = time } })
                .With(run => run with { Cycles = run.Cycles + (session.PendingSeconds is null ? 0 : 1) });
    }

    private static RunDocument? Complete(RunDocument document, PlanInForce inForce, LivePlan plan) => document.Run.Cycles != plan.Cycle
        ? null
        : (document with { Session = document.Session! with { PendingSeconds = null, InForce = inForce, Last = plan } })
            .With(run => run with { Cycles = plan.Cycle + 1, Fallbacks = run.Fallbacks + (plan.Fallback is null ? 0 : 1) });

    private static void CheckTakesPlansOf(SessionState session, string? solver, string place)
    {
        if (solver == Controllers.Coordinated && !session.TakesTimings)
        {
            throw new InputException([new InputProblem(null, place, $"'{solver}' sets cycles and offsets. {SessionPlans.AskForTimings}")]);
        }
    }

    private static RunDocument Expect(string id, RunDocument? document) => document?.Session is null ? throw PlatformException.NotFound("session", id) : document;

    private static SessionInfo Describe(RunDocument document)
    {
        var run = document.Run;
        return new(
            run.Id, run.Scenario, run.Solver!, run.Shadows, run.Label, run.StepSeconds, run.DeadlineSeconds, run.Cycles, run.Fallbacks,
            run.CreatedAt, document.Session!.Last)
        {
            Timings = document.Session.TakesTimings,
        };
    }
}
