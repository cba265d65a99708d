using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using StackExchange.Redis;
using TrafficPlatform.Model;

namespace TrafficPlatform.ServiceDefaults;

/// <summary>One Redis connection for a process, which comes back by itself after an outage.</summary>
public static class StoreConnection
{
    public const string HealthCheckName = "store";

    public static bool HasStore(this IConfiguration configuration) =>
        !string.IsNullOrWhiteSpace(configuration.GetConnectionString("redis"));

    /// <param name="connectionString">Null for <c>ConnectionStrings:redis</c>.</param>
    public static void AddStore(this IHostApplicationBuilder builder, Func<IServiceProvider, string>? connectionString = null)
    {
        if (connectionString is null && !builder.Configuration.HasStore())
        {
            throw new InputException("Set ConnectionStrings__redis to the store's address: host:6379,password=secret.");
        }

        connectionString ??= _ => builder.Configuration.GetConnectionString("redis")!;
        builder.Services.AddSingleton<IConnectionMultiplexer>(provider =>
        {
            var options = ConfigurationOptions.Parse(connectionString(provider));
            options.AbortOnConnectFail = false;
            options.BacklogPolicy = BacklogPolicy.FailFast;
            options.ReconnectRetryPolicy = new LinearRetry(500);
            options.AsyncTimeout = options.SyncTimeout = 15_000;
            return ConnectionMultiplexer.Connect(options);
        });
        builder.Services.AddHealthChecks().AddCheck<StoreCheck>(HealthCheckName);
    }

    /// <summary>Whether an error means that the store is away, so that the same call may succeed later.</summary>
    public static bool IsOutage(Exception error) => error is RedisException or RedisTimeoutException;

    private sealed class StoreCheck(IConnectionMultiplexer redis) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
        {
            try
            {
                await redis.GetDatabase().PingAsync().WaitAsync(TimeSpan.FromSeconds(3), cancellationToken);
                return HealthCheckResult.Healthy();
            }
            catch (Exception error) when (IsOutage(error) || error is TimeoutException)
            {
                return HealthCheckResult.Unhealthy($"The store does not answer: {error.Message}");
            }
        }
    }
}
