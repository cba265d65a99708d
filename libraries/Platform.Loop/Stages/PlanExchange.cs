using System.Diagnostics;
using MassTransit;
using Microsoft.Extensions.Logging;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <param name="Decision">Null if the run has no solver, or if not even an estimate came in time.</param>
internal sealed record PlanOutcome(CycleDecision? Decision, string? SolvedBy, TimeSpan Wait);

/// <summary>A plant's side of the loop: sends a cycle's measurement, and waits for the plan until the deadline.</summary>
internal sealed partial class PlanExchange(PendingCycles pending, ChangeFeed changes, IBus bus, ILogger<PlanExchange> logger)
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ResendUnestimated = TimeSpan.FromSeconds(3);

    public async Task<PlanOutcome> AskAsync(RunDocument document, Measurement measurement, CancellationToken cancellation)
    {
        var run = document.Run;
        if (run.Solver is null && run.Shadows.Count == 0)
        {
            return new(null, null, TimeSpan.Zero);
        }

        var (clock, deadline) = (Stopwatch.StartNew(), TimeSpan.FromSeconds(run.DeadlineSeconds));
        var message = new TrafficMeasured { RunId = run.Id, Cycle = run.Cycles, Deadline = DateTimeOffset.UtcNow + deadline, Measurement = measurement };
        using var listener = changes.Listen(run.Id, Change.Answer);
        using var sends = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            return await Attempts.UntilResultAsync(SendAndWaitAsync);
        }
        finally
        {
            await sends.CancelAsync();
        }

        // Null if the measurement seems lost, as one is that was sent before its queue existed.
        async Task<PlanOutcome?> SendAndWaitAsync()
        {
            // The send is not awaited: the deadline has to pass even while the broker is away.
            var (sending, sentAt) = (SendAsync(message, sends.Token), clock.Elapsed);
            TimeSpan patience;
            do
            {
                await listener.WaitAsync(TimeSpan.FromTicks(Math.Clamp((deadline - clock.Elapsed).Ticks, 0, Poll.Ticks)), cancellation);
                var (estimate, answer) = await ArrivedAsync(document, cancellation);
                if (answer is not null || estimate is { Solver: null } || clock.Elapsed >= deadline)
                {
                    return new(Decide(run, estimate, answer), answer?.Instance, clock.Elapsed);
                }

                // Sending again is harmless, but may cost a second solve.
                patience = ResendUnestimated + TimeSpan.FromSeconds(estimate is null ? 0 : document.TimeLimitSeconds);
            }
            while (!sending.IsCompleted || clock.Elapsed - sentAt <= patience);

            return null;
        }
    }

    private static CycleDecision? Decide(RunInfo run, Estimate? estimate, PlanComputed? answer) => estimate?.Solver is null
        ? null
        : answer is null
            ? new(estimate.Solver, estimate.State.Traffic, null, run.DeadlineSeconds * 1000, $"No plan came within the deadline of {run.DeadlineSeconds} s.")
            : new(answer.Solver, estimate.State.Traffic, answer.Plan, answer.SolveMilliseconds, answer.Error);

    /// <summary>A simulator can wait for the store to come back. An outside plant has to be told at once.</summary>
    private Task<(Estimate? Estimate, PlanComputed? Answer)> ArrivedAsync(RunDocument document, CancellationToken cancellation)
    {
        var read = () => pending.ArrivedAsync(document.Run.Id, document.Run.Cycles);
        return document.Session is null ? Outages.OutlastAsync(read, cancellation) : read();
    }

    private async Task SendAsync(TrafficMeasured message, CancellationToken cancellation)
    {
        try
        {
            await bus.SendToAsync(Queues.Estimation, message, cancellation);
        }
        catch (Exception error)
        {
            if (!cancellation.IsCancellationRequested)
            {
                LogNotSent(message.Cycle, message.RunId, error.Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "The measurement for cycle {Cycle} of {RunId} was not sent, and will be tried again: {Reason}")]
    private partial void LogNotSent(int cycle, string runId, string reason);
}
