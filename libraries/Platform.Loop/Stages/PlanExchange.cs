using System.Diagnostics;
using MassTransit;
using Microsoft.Extensions.Logging;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <param name="Decision">Null if the run has no solver, or if not even an estimate came in time.</param>
internal sealed record PlanOutcome(CycleDecision? Decision, string? SolvedBy, TimeSpan Wait)
{
    /// <summary>The estimate that the solver and the shadows got, if one came.</summary>
    public TrafficState? State { get; init; }
}

/// <summary>The run cannot get plans at present, and is to wait in the queue. The message says what is missing.</summary>
internal sealed class RunStalledException(string message) : Exception(message);

/// <summary>A plant's side of the loop: sends a cycle's measurement, and waits for the plan until the deadline.</summary>
internal sealed partial class PlanExchange(
    PendingCycles pending,
    SolveTickets tickets,
    ReplicaStore replicas,
    StoreWatch store,
    ChangeFeed changes,
    IBus bus,
    Messenger messenger,
    ILogger<PlanExchange> logger)
{
    /// <exception cref="RunStalledException">A service that a simulated run needs is offline.</exception>
    public async Task<PlanOutcome> AskAsync(RunDocument document, Measurement measurement, CancellationToken cancellation)
    {
        if (document.Run is { Solver: null, Shadows: [] })
        {
            return new(null, null, TimeSpan.Zero);
        }

        using var asking = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            var started = Stopwatch.GetTimestamp();
            var (decision, solvedBy, estimate) = await WaitAsync(document, measurement, asking.Token);
            return new(decision, solvedBy, Stopwatch.GetElapsedTime(started)) { State = estimate?.State.Traffic };
        }
        finally
        {
            await asking.CancelAsync();
        }
    }

    private async Task<(CycleDecision? Decision, string? SolvedBy, Estimate? Estimate)> WaitAsync(
        RunDocument document, Measurement measurement, CancellationToken cancellation)
    {
        var (run, wait, sinceLook) = (document.Run, new PlanWait(document), Stopwatch.StartNew());
        using var listener = changes.Listen(run.Id, Change.Answer);

        // The send is not awaited: the deadline has to pass even while the broker is away.
        var sending = SendAsync(run, measurement, wait.Left, lost: null, cancellation);
        Estimate? estimate = null;
        while (true)
        {
            await listener.WaitAsync(wait.UntilNextLook, cancellation);
            (estimate, var answer) = await ReadAsync(() => pending.ArrivedAsync(run.Id, run.Cycles, estimate));
            if (answer is not null || estimate is { Solver: null })
            {
                return (Decide(run, estimate, answer), answer?.Instance, estimate);
            }

            if (sending is { IsCompletedSuccessfully: true, Result: { } refusal })
            {
                var unknown = new TrafficState { TimeSeconds = measurement.TimeSeconds, ClosedLinks = measurement.ClosedLinks };
                return (run.Solver is null ? null : new(run.Solver, unknown, null, 0, refusal), null, null);
            }

            var look = await ReadAsync(() => LookAsync(run with { Solver = estimate?.Solver ?? run.Solver }));
            var step = wait.Next(look.Standing, sinceLook.Elapsed);
            sinceLook.Restart();
            switch (step)
            {
                case WaitStep.FallBack:
                    return (Decide(run, estimate, null), null, estimate);
                case WaitStep.StepAside:
                    throw new RunStalledException(look.Missing!);
                case WaitStep.Resend when sending.IsCompleted:
                    sending = SendAsync(run, measurement, wait.Left, look.Ticket, cancellation);
                    break;
            }
        }

        // A simulator can wait for the store to come back. An outside plant has to be told at once.
        Task<T> ReadAsync<T>(Func<Task<T>> read) => document.Session is null ? Outages.OutlastAsync(read, cancellation) : read();
    }

    private static CycleDecision? Decide(RunInfo run, Estimate? estimate, PlanComputed? answer) => (estimate, answer) switch
    {
        (null or { Solver: null }, _) => null,
        (_, { } given) => new(given.Solver, estimate.State.Traffic, given.Plan, given.SolveMilliseconds, given.Error)
        {
            SolverVersion = given.SolverVersion,
            Overhead = given.Overhead,
        },
        _ => new(
            estimate.Solver,
            estimate.State.Traffic,
            null,
            run.DeadlineSeconds * 1000,
            $"No plan came within the deadline of {run.DeadlineSeconds} s."),
    };

    private async Task<Look> LookAsync(RunInfo run)
    {
        if (store.Fault is not null)
        {
            return new(Standing.StoreFault);
        }

        if ((await replicas.RosterAsync()).MissingFor(run) is { } missing)
        {
            return new(Standing.ServiceOffline, Missing: missing);
        }

        var line = (await tickets.LiveAsync()).FindAll(ticket => ticket.Solver == run.Solver);
        return line.FindIndex(ticket => ticket.RunId == run.Id && ticket.Cycle == run.Cycles) switch
        {
            < 0 => new(Standing.NotRequested),
            0 => new(Standing.First, line[0]),
            _ => new(Standing.InLine),
        };
    }

    /// <param name="lost">The ticket of a request that was lost, which would keep Routing from asking the solver again.</param>
    /// <returns>Why the measurement can never be sent, or null if it was sent or may be yet.</returns>
    private async Task<string?> SendAsync(
        RunInfo run, Measurement measurement, TimeSpan left, SolveTicket? lost, CancellationToken cancellation)
    {
        var message = new TrafficMeasured
        {
            RunId = run.Id,
            Cycle = run.Cycles,
            Deadline = DateTimeOffset.UtcNow + left,
            Measurement = measurement,
        };
        try
        {
            if (lost is not null)
            {
                LogLost(lost.Solver, lost.Cycle, lost.RunId);
                await tickets.WithdrawAsync(lost);
            }

            await messenger.SendAsync(bus, Queues.Estimation, message, (await replicas.RosterAsync()).ServicesReadGzip, cancellation);
        }
        catch (MessageTooLargeException tooLarge)
        {
            return tooLarge.Message;
        }
        catch (Exception error)
        {
            if (!cancellation.IsCancellationRequested)
            {
                LogNotSent(message.Cycle, message.RunId, error.Message);
            }
        }

        return null;
    }

    [LoggerMessage(LogLevel.Warning, "The solver {Solver} has not answered cycle {Cycle} of {RunId} in its time, and is asked again.")]
    private partial void LogLost(string solver, int cycle, string runId);

    [LoggerMessage(LogLevel.Warning, "The measurement for cycle {Cycle} of {RunId} was not sent, and will be tried again: {Reason}")]
    private partial void LogNotSent(int cycle, string runId, string reason);

    /// <param name="Ticket">The cycle's own, if it is first in line.</param>
    /// <param name="Missing">What is offline.</param>
    private sealed record Look(Standing Standing, SolveTicket? Ticket = null, string? Missing = null);
}
