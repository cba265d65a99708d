using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;

namespace TrafficPlatform.ServiceDefaults;

internal sealed partial class HeartbeatSender(IBusControl bus, IEnumerable<ServiceRole> roles, ILogger<HeartbeatSender> logger) : BackgroundService
{
    private static readonly ResiliencePipeline<bool> UntilSent = new ResiliencePipelineBuilder<bool>()
        .AddRetry(new RetryStrategyOptions<bool>
        {
            ShouldHandle = new PredicateBuilder<bool>().HandleResult(false),
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.FromMilliseconds(250),
        })
        .Build();

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await SendAsync(leaving: true, TimeSpan.FromSeconds(1), cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            await BeatAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task BeatAsync(CancellationToken stopping)
    {
        await UntilSent.ExecuteAsync(async cancellation => await SendAsync(leaving: false, Heartbeat.Interval, cancellation), stopping);
        await Task.Delay(Heartbeat.Interval, stopping);
    }

    private async Task<bool> SendAsync(bool leaving, TimeSpan timeout, CancellationToken cancellation)
    {
        // A solver must not be announced before its queue exists.
        if (bus.CheckHealth().Status != BusHealthStatus.Healthy)
        {
            return false;
        }

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(timeout);
        var collection = GC.GetGCMemoryInfo();
        try
        {
            foreach (var service in roles.GroupBy(role => role.Service))
            {
                var heartbeat = new Heartbeat
                {
                    Service = service.Key,
                    Instance = ServiceRole.Instance,
                    SentAt = DateTimeOffset.UtcNow,
                    Solvers = [.. service.SelectMany(role => role.Solvers)],
                    JunctionControllers = [.. service.SelectMany(role => role.JunctionControllers)],
                    ProgramVersion = Provenance.ThisProgram,
                    SumoVersion = service.Max(role => role.SumoVersion),
                    Abilities = service.All(role => role.KeepsScenarios) ? [Abilities.Gzip, Abilities.ScenarioByHash] : [Abilities.Gzip],
                    Cycles = service.Sum(role => role.Cycles),
                    MemoryBytes = Environment.WorkingSet,
                    HeapBytes = collection.HeapSizeBytes - collection.FragmentedBytes,
                    Leaving = leaving,
                };
                await bus.SendToAsync(Queues.Heartbeats, heartbeat, limit.Token).WaitAsync(limit.Token);
            }

            return true;
        }
        catch (Exception error)
        {
            LogNotSent(error);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Debug, "A heartbeat was not sent.")]
    private partial void LogNotSent(Exception error);
}
