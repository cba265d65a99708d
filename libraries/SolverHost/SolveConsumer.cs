using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json;
using MassTransit;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.SolverHost;

internal sealed class SolveConsumer(ISolver solver, ServiceRole role, NetworkCache networks) : IConsumer<SolveCycle>
{
    private static readonly Histogram<double> SolveSeconds = Telemetry.Seconds("traffic.solve.duration", "Time to build and solve one cycle's model.");

    public async Task Consume(ConsumeContext<SolveCycle> context)
    {
        var message = context.Message;
        if (message.Deadline <= DateTimeOffset.UtcNow)
        {
            return;
        }

        // The message has the scenario without its incidents, which must not stand in for the whole one where a plant shares the cache.
        var key = $"known-{message.ScenarioHash}";
        var network = networks.Find(key) ?? networks.Add(key, message.Scenario);
        var decision = await Compute.RunAsync(() => Solve(new SolveRequest(network, message.State, message.Costs), context.CancellationToken));

        // A solve that a shutdown cut short goes back to the queue, for another replica to do in full.
        context.CancellationToken.ThrowIfCancellationRequested();
        role.CountCycle();
        var answer = new PlanComputed
        {
            RunId = message.RunId,
            Cycle = message.Cycle,
            Solver = solver.Info.Name,
            Instance = ServiceRole.Instance,

            // JSON has no infinity, which is the gap of a solver without a bound.
            Plan = decision.Plan is { Gap: { } gap } plan && !double.IsFinite(gap) ? plan with { Gap = null } : decision.Plan,
            SolveMilliseconds = decision.SolveMilliseconds,
            Error = decision.Error,
        };
        await context.SendToAsync(Queues.Plans, answer, context.CancellationToken);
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
