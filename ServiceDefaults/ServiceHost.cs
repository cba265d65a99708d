using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using TrafficPlatform.Model;

namespace TrafficPlatform.ServiceDefaults;

/// <summary>What every process of the platform has: telemetry, probes, a bus, heartbeats and a clean shutdown.</summary>
public static class ServiceHost
{
    /// <summary>Runs a service that has no HTTP routes but its probes, until it is told to stop.</summary>
    /// <returns>The exit code: 0, or 2 if its settings are wrong.</returns>
    public static async Task<int> RunAsync(string[] args, Action<WebApplicationBuilder> addRole)
    {
        try
        {
            var builder = WebApplication.CreateBuilder(new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
            if (!builder.Configuration.HasBroker())
            {
                throw new InputException("Set ConnectionStrings__rabbitmq to the broker's address: amqp://user:password@host:5672.");
            }

            // Several services share a workstation, so none of them can have a fixed port by default.
            builder.UseUrlsByDefault("http://127.0.0.1:0");
            builder.AddServiceDefaults();
            addRole(builder);
            await using var app = builder.Build();
            app.MapProbes();
            await app.ListenAsync();
            await app.WaitForShutdownAsync();
            return 0;
        }
        catch (InputException error)
        {
            await Console.Error.WriteLineAsync(error.Message);
            return 2;
        }
    }

    public static void AddServiceDefaults(this IHostApplicationBuilder builder)
    {
        var drain = TimeSpan.FromSeconds(builder.Configuration.ReadNumber("Traffic:DrainSeconds", 20, 0, 3600));
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = drain + TimeSpan.FromSeconds(8));
        builder.Services.AddHealthChecks();
        builder.AddTelemetry();
        builder.AddBus(drain);
        builder.Services.AddHostedService<HeartbeatSender>();
    }

    public static void UseUrlsByDefault(this WebApplicationBuilder builder, string urls)
    {
        string[] settings = [WebHostDefaults.ServerUrlsKey, WebHostDefaults.HttpPortsKey, WebHostDefaults.HttpsPortsKey];
        if (settings.All(key => string.IsNullOrEmpty(builder.Configuration[key])))
        {
            builder.WebHost.UseUrls(urls);
        }
    }

    /// <summary>
    /// <c>/health</c> needs the broker, and a store that takes writes. <c>/ready</c> needs only a store that can be read, which is
    /// enough to answer requests. <c>/alive</c> needs neither.
    /// </summary>
    public static void MapProbes(this WebApplication app)
    {
        app.MapHealthChecks("/health", new HealthCheckOptions
        {
            ResultStatusCodes = { [HealthStatus.Degraded] = StatusCodes.Status503ServiceUnavailable },
        }).AllowAnonymous();
        app.MapHealthChecks("/ready", new HealthCheckOptions { Predicate = check => check.Name == StoreConnection.ReadableCheckName })
            .AllowAnonymous();
        app.MapHealthChecks("/alive", new HealthCheckOptions { Predicate = _ => false }).AllowAnonymous();
    }

    public static bool IsProbe(this HttpRequest request) =>
        request.Path == "/health" || request.Path == "/ready" || request.Path == "/alive";
}
