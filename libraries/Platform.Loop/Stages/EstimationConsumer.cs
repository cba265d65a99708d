using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using TrafficPlatform.Contracts;
using TrafficPlatform.Estimation;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Updates a run's estimator exactly once for each cycle, however often and in whatever order measurements come.</summary>
internal sealed class EstimationConsumer(
    RunStore store,
    PendingCycles pending,
    ReplicaStore replicas,
    ChangeFeed changes,
    Messenger messenger,
    [FromKeyedServices(ServiceNames.Estimation)] ServiceRole role) : IConsumer<TrafficMeasured>
{
    public async Task Consume(ConsumeContext<TrafficMeasured> context)
    {
        if (await EstimateAsync(context.Message) is not { } estimated)
        {
            return;
        }

        try
        {
            var roster = await replicas.RosterAsync();
            await messenger.SendAsync(context, Queues.Routing, estimated, roster.ServicesReadGzip, context.CancellationToken);
        }
        catch (MessageTooLargeException tooLarge)
        {
            await Task.WhenAll(estimated.Solvers.Select(solver => messenger.SendNoPlanAsync(context, solver, tooLarge.Message)));
        }
        catch (MessageReturnedException)
        {
            // Routing has never started. The plant sends its measurement again.
        }
    }

    /// <summary>A repeated measurement gets the stored estimate again, since the first may have been lost on its way.</summary>
    /// <returns>Null if the run is not waiting for this cycle.</returns>
    public async Task<StateEstimated?> EstimateAsync(TrafficMeasured message) =>
        (await Attempts.UntilResultAsync(() => TryEstimateAsync(message))).Estimated;

    /// <returns>Null if another replica moved the estimator on meanwhile.</returns>
    private async Task<Reply?> TryEstimateAsync(TrafficMeasured message)
    {
        if (await pending.ProgressAsync(message.RunId) is not { } progress || progress.Document.Run.Cycles != message.Cycle)
        {
            return Reply.None;
        }

        var (document, estimate) = (progress.Document, progress.Estimate);
        if (progress.Cycle != message.Cycle)
        {
            if (await store.NetworkAsync(message.RunId, document.ScenarioHash) is not { } network)
            {
                return Reply.None;
            }

            estimate = new Estimate(Step(network, estimate?.State, message.Measurement), document.Run.Solver, document.Run.Shadows);
            if (!await pending.SaveEstimateAsync(progress, message.Cycle, estimate))
            {
                return null;
            }

            role.CountCycle();
        }

        if (estimate!.Solver is null)
        {
            changes.Announce(message.RunId, Change.Answer);
        }

        return new Reply(new StateEstimated
        {
            RunId = message.RunId,
            Cycle = message.Cycle,
            Deadline = message.Deadline,
            ScenarioHash = document.ScenarioHash,
            Solvers = estimate.Solver is null ? estimate.Shadows : [estimate.Solver, .. estimate.Shadows],
            State = estimate.State.Traffic,
        });
    }

    private static EstimatorState Step(Network network, EstimatorState? previous, Measurement measurement)
    {
        using var span = TrafficTelemetry.Source.StartActivity("estimate");
        return Estimator.Step(network, previous, measurement);
    }

    private sealed record Reply(StateEstimated? Estimated)
    {
        public static Reply None { get; } = new(Estimated: null);
    }
}
