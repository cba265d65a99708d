using Microsoft.Extensions.Options;
using TrafficPlatform.Control;
using TrafficPlatform.Model;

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

        if (await store.CountSessionsAsync() >= options.Value.Limits.Sessions)
        {
            throw new PlatformException(Refusal.Conflict, $"At most {options.Value.Limits.Sessions} sessions can be open. Close one first.");
        }

        var (document, scenario) = await intake.PrepareAsync(request, solver, GraceSeconds);
        document = (document with { Session = new SessionState() }).With(run => run with { Status = RunStatus.Running, Plant = "outside" });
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
        await intake.ChangeAsync((await GetAsync(id)).Id, new RunChange { Solver = change.Solver, Shadows = change.Shadows });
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
        MeasurementCheck.Ensure(network, measurement);
        var time = measurement.TimeSeconds;
        var document = Expect(id, await store.UpdateAsync(id, 0, (current, _) => Begin(current, time)));
        if (document.Session!.PendingSeconds == time)
        {
            using var span = CycleSpan.Start(document.Run);
            var outcome = await exchange.AskAsync(document, measurement, cancellation);
            var inForce = PlanInForce.Next(network, document.Session.InForce, outcome.Decision);
            var plan = Answer(network, document.Run.Cycles, time, inForce, outcome.Decision) with { TraceId = span?.TraceId.ToHexString() };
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
        : (document with { Session = new SessionState(null, inForce, plan) })
            .With(run => run with { Cycles = plan.Cycle + 1, Fallbacks = run.Fallbacks + (plan.Fallback is null ? 0 : 1) });

    private static LivePlan Answer(Network network, int cycle, double time, PlanInForce inForce, CycleDecision? decision)
    {
        var active = inForce is { Plan: not null, State.Active: true };
        return new LivePlan
        {
            Cycle = cycle,
            TimeSeconds = time,
            Source = inForce.Source,
            Fallback = inForce.Fallback,
            Active = active,
            Greens = active
                ? inForce.Plan!.Greens
                : network.Signals.ToDictionary(signal => signal.Id, IReadOnlyList<double> (signal) => [.. signal.FixedGreenSeconds.Select(seconds => (double)seconds)]),
            Routing = network.Control.RouteCavs ? inForce.Plan?.Routing ?? [] : [],
            Solver = decision?.Solver,
            SolveMilliseconds = decision?.SolveMilliseconds,
            Objective = inForce.Source == PlanSource.Solver ? inForce.Plan?.KnownObjective : null,
        };
    }

    private static RunDocument Expect(string id, RunDocument? document) => document?.Session is null ? throw PlatformException.NotFound("session", id) : document;

    private static SessionInfo Describe(RunDocument document)
    {
        var run = document.Run;
        return new(run.Id, run.Scenario, run.Solver!, run.Shadows, run.Label, run.StepSeconds, run.DeadlineSeconds, run.Cycles, run.Fallbacks, run.CreatedAt, document.Session!.Last);
    }
}
