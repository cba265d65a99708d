using MassTransit;
using TrafficPlatform.Contracts;
using TrafficPlatform.Estimation;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>The estimator's state after a cycle, and who was asked to solve that cycle.</summary>
internal sealed record Estimate(EstimatorState State, string? Solver, IReadOnlyList<string> Shadows);

/// <summary>Updates a run's estimator exactly once for each cycle, however often and in whatever order measurements come.</summary>
internal sealed class EstimationConsumer(RunStore store, ChangeFeed changes, ServiceRole role) : IConsumer<TrafficMeasured>
{
    public async Task Consume(ConsumeContext<TrafficMeasured> context)
    {
        if (await EstimateAsync(context.Message) is { } estimated)
        {
            await context.SendToAsync(Queues.Routing, estimated, context.CancellationToken);
        }
    }

    /// <summary>A repeated measurement gets the stored estimate again, since the first may have been lost on its way.</summary>
    /// <returns>Null if the run is not waiting for this cycle.</returns>
    public async Task<StateEstimated?> EstimateAsync(TrafficMeasured message)
    {
        var key = Keys.Run(message.RunId);
        while (true)
        {
            var stored = await store.Database.HashGetAsync(key, [Revisions.Document, RunFields.EstimatedCycle, RunFields.Estimate]);
            if (stored[1].IsNull || stored[0].Unpack<RunDocument>() is not { } document || document.Run.Cycles != message.Cycle)
            {
                return null;
            }

            var estimate = stored[2].Unpack<Estimate>();
            if ((int)stored[1] != message.Cycle)
            {
                if (await store.NetworkAsync(message.RunId, document.ScenarioHash) is not { } network)
                {
                    return null;
                }

                estimate = new Estimate(Step(network, estimate?.State, message.Measurement), document.Run.Solver, document.Run.Shadows);
                var writes = new Writes()
                    .Add("HSET", key, RunFields.EstimatedCycle, message.Cycle, RunFields.Estimate, Packed.Pack(estimate))
                    .Add("HSET", key, RunFields.Awaited, PlanConsumer.Awaited(message.Cycle, estimate.Solver))
                    .Add("HDEL", key, RunFields.Answer);
                if (!await writes.CommitIfAsync(store.Database, key, RunFields.EstimatedCycle, stored[1]))
                {
                    continue;
                }

                role.CountCycle();
            }

            if (estimate!.Solver is null)
            {
                changes.Announce(message.RunId, Change.Answer);
            }

            return new StateEstimated
            {
                RunId = message.RunId,
                Cycle = message.Cycle,
                Deadline = message.Deadline,
                ScenarioHash = document.ScenarioHash,
                Solvers = estimate.Solver is null ? estimate.Shadows : [estimate.Solver, .. estimate.Shadows],
                State = estimate.State.Traffic,
            };
        }
    }

    private static EstimatorState Step(Network network, EstimatorState? previous, Measurement measurement)
    {
        using var span = TrafficTelemetry.Source.StartActivity("estimate");
        return Estimator.Step(network, previous, measurement);
    }
}
