using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json;
using MassTransit;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.SolverHost;

/// <param name="concurrency">The solves that the queue hands out at once.</param>
internal sealed class SolveConsumer(
    ISolver solver, int concurrency, ServiceRole role, NetworkCache networks, Cancellations cancellations, Messenger messenger)
    : IConsumer<SolveCycleByHash>, IDisposable
{
    /// <summary>A cancelled solve gives up its slot at once. Its thread may run on, and this bounds such threads.</summary>
    private const int ThreadsPerSlot = 2;

    private static readonly Histogram<double> SolveSeconds =
        Telemetry.Seconds("traffic.solve.duration", "Time to build and solve one cycle's model.");

    private readonly SemaphoreSlim threads = new(ThreadsPerSlot * concurrency);

    public Task Consume(ConsumeContext<SolveCycleByHash> context) => context.Message.Deadline <= DateTimeOffset.UtcNow
        ? Task.CompletedTask
        : cancellations.RunUnlessCancelledAsync(
            context.Message.RequestId, cancellation => HandleAsync(context, cancellation), context.CancellationToken);

    public void Dispose() => threads.Dispose();

    /// <summary>JSON has no infinity, which is the gap of a solver without a bound.</summary>
    public static ControlPlan? Sendable(ControlPlan? plan) =>
        plan is { Gap: { } gap } && !double.IsFinite(gap) ? plan with { Gap = null } : plan;

    private async Task HandleAsync(ConsumeContext<SolveCycleByHash> context, CancellationToken cancellation)
    {
        var message = context.Message;
        if (NetworkOf(message) is not { } network)
        {
            await messenger.SendAsync(context, Queues.Routing, HandedBack(message), message.MayCompressAnswer, cancellation);
            return;
        }

        var request = new SolveRequest(network, message.State, message.Costs) { WarmStart = message.WarmStart };
        var decision = await SolveOnThreadAsync(request, cancellation);
        cancellation.ThrowIfCancellationRequested();
        role.CountCycle();
        var answer = new PlanComputed
        {
            RunId = message.RunId,
            Cycle = message.Cycle,
            Solver = solver.Info.Name,
            Instance = ServiceRole.Instance,
            SolverVersion = decision.SolverVersion,
            Plan = Sendable(decision.Plan),
            WarmStart = decision.Plan?.WarmStart,
            SolveMilliseconds = decision.SolveMilliseconds,
            Overhead = decision.Overhead,
            Error = decision.Error,
        };
        try
        {
            await messenger.SendAsync(context, Queues.Plans, answer, message.MayCompressAnswer, cancellation);
        }
        catch (MessageTooLargeException tooLarge)
        {
            var refusal = answer with { Plan = null, WarmStart = null, Error = tooLarge.Message };
            await messenger.SendAsync(context, Queues.Plans, refusal, mayCompress: false, cancellation);
        }
    }

    /// <returns>Null if the scenario is neither in the message nor kept from an earlier one.</returns>
    private Network? NetworkOf(SolveCycleByHash message)
    {
        // The message has the scenario without its incidents, which must not stand in for the whole one where a plant shares the cache.
        var key = $"known-{message.ScenarioHash}";
        return networks.Find(key) ?? (message.Scenario is null ? null : networks.Add(key, message.Scenario));
    }

    private static StateEstimated HandedBack(SolveCycleByHash message) => new()
    {
        RunId = message.RunId,
        Cycle = message.Cycle,
        Deadline = message.Deadline,
        ScenarioHash = message.ScenarioHash,
        Solvers = [message.Solver],
        State = message.State,
        ScenarioWantedFor = message.RequestId ?? throw new NotSupportedException("The request has neither a scenario nor an id."),
    };

    private async Task<CycleDecision> SolveOnThreadAsync(SolveRequest request, CancellationToken cancellation)
    {
        await threads.WaitAsync(cancellation);
        var solving = Compute.RunAsync(() =>
        {
            try
            {
                return Solve(request, cancellation);
            }
            finally
            {
                threads.Release();
            }
        });
        return await solving.WaitAsync(cancellation);
    }

    private CycleDecision Solve(SolveRequest request, CancellationToken cancellation)
    {
        using var span = TrafficTelemetry.Source.StartActivity("optimize");
        var decision = SolveStage.Run(solver, request, cancellation);
        var status = decision.Plan is { } plan ? JsonNamingPolicy.CamelCase.ConvertName(plan.Status.ToString()) : "failed";
        span?.SetTag("solver", solver.Info.Name)
            .SetTag("status", status)
            .SetTag("variables", decision.Plan?.Variables)
            .SetTag("constraints", decision.Plan?.Constraints)
            .SetTag("gap", decision.Plan?.Gap)
            .SetStatus(decision.Plan is null ? ActivityStatusCode.Error : ActivityStatusCode.Unset, decision.Error);
        SolveSeconds.Record(decision.SolveMilliseconds / 1000, new("solver", solver.Info.Name), new("status", status));
        return decision;
    }
}
