using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace TrafficPlatform.ServiceDefaults;

/// <summary>Knows whether the store takes writes, and logs each change of that once, however many calls are waiting for it.</summary>
internal sealed partial class StoreWatch(IConnectionMultiplexer redis, ILogger<StoreWatch> logger) : BackgroundService
{
    /// <summary>Setting it only if it exists writes nothing, but is refused whenever a write would be.</summary>
    private const string AbsentKey = StoreConnection.KeyPrefix + "probe";

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private StoreFault? fault;

    /// <summary>As of the last probe, and null while all is well.</summary>
    public StoreFault? Fault => fault;

    public async Task<StoreFault?> ProbeAsync()
    {
        try
        {
            await redis.GetDatabase().StringSetAsync(AbsentKey, "", when: When.Exists).WaitAsync(Patience);
            return Note(null, "");
        }
        catch (Exception error) when (error is RedisException or TimeoutException)
        {
            return Note(StoreFault.Of(error) ?? StoreFault.Away, error.Message);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await ProbeAsync();
            await Task.Delay(Interval, stoppingToken);
        }
    }

    private StoreFault? Note(StoreFault? found, string detail)
    {
        if (Interlocked.Exchange(ref fault, found) == found)
        {
            return found;
        }

        if (found is null)
        {
            LogRecovered();
        }
        else
        {
            LogFault(found.Kind == StoreFaultKind.Away ? LogLevel.Warning : LogLevel.Error, found.Reason, detail);
        }

        return found;
    }

    [LoggerMessage(Message = "{Reason} Runs wait meanwhile. The error was: {Detail}")]
    private partial void LogFault(LogLevel level, string reason, string detail);

    [LoggerMessage(LogLevel.Information, "The store takes writes again.")]
    private partial void LogRecovered();

    /// <param name="needsWrites">False for a check that passes as long as the store can be read.</param>
    internal sealed class Check(StoreWatch watch, bool needsWrites) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
            await watch.ProbeAsync() is { } found && (needsWrites || found.Kind != StoreFaultKind.RefusesWrites)
                ? HealthCheckResult.Unhealthy(found.Reason)
                : HealthCheckResult.Healthy();
    }
}
