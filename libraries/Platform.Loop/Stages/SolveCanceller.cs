using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using TrafficPlatform.Contracts;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Takes back the requests of runs that were cancelled or deleted, or that have gone on without their plan.</summary>
internal sealed partial class SolveCanceller(
    SolveTickets tickets, PendingCycles pending, ChangeFeed changes, IBus bus, Messenger messenger, ILogger<SolveCanceller> logger)
    : BackgroundService
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Throttle = TimeSpan.FromMilliseconds(100);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listener = changes.Listen(null, Change.Control);
        while (true)
        {
            await listener.WaitAsync(Poll, stoppingToken);
            await Outages.OutlastAsync(() => SweepAsync(stoppingToken), stoppingToken);
            await Task.Delay(Throttle, stoppingToken);
        }
    }

    private async Task SweepAsync(CancellationToken stopping)
    {
        foreach (var run in (await tickets.AllAsync()).GroupBy(ticket => ticket.RunId))
        {
            var wanted = await pending.WantedAsync(run.Key);
            List<SolveTicket> spent = [.. run.Where(ticket => !tickets.IsLive(ticket) || !(IsShadow(ticket) || IsAwaited(ticket)))];

            // A shadow that began in time may finish.
            List<string> ids = [.. spent.Where(ticket => !IsShadow(ticket)).Select(ticket => ticket.Id)];
            if (ids.Count == 0 || await TryTellSolversAsync(ids, stopping))
            {
                await Task.WhenAll(spent.Select(tickets.WithdrawAsync));
            }

            bool IsShadow(SolveTicket ticket) => wanted?.IsShadowedBy(ticket.Solver) == true;

            bool IsAwaited(SolveTicket ticket) => wanted?.Awaits(ticket.Cycle, ticket.Solver) == true;
        }
    }

    private async Task<bool> TryTellSolversAsync(List<string> requestIds, CancellationToken stopping)
    {
        try
        {
            var message = new SolvesCancelled { RequestIds = requestIds };
            await messenger.SendAsync(bus, Queues.Cancellations, message, mayCompress: false, stopping);
            return true;
        }
        catch (MessageReturnedException)
        {
            // No solver listens for cancellations.
            return true;
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            LogNotSent(error);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Debug, "A cancellation was not sent, and will be tried again.")]
    private partial void LogNotSent(Exception error);
}
