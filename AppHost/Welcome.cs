using Microsoft.Extensions.DependencyInjection;
using TrafficPlatform.Web;

namespace TrafficPlatform.AppHost;

/// <summary>Aspire's own dashboard, and what the console says once the platform is up.</summary>
internal static class Welcome
{
    private const string DashboardUrl = "ASPNETCORE_URLS";

    /// <summary>Plain HTTP on free loopback ports, so that it needs no certificate and no port can stop it from starting.</summary>
    public static void UseLoopbackDashboard(this IDistributedApplicationBuilder builder)
    {
        var configuration = builder.Configuration;
        configuration["ASPIRE_ALLOW_UNSECURED_TRANSPORT"] ??= "true";
        configuration["ASPIRE_VERSION_CHECK_DISABLED"] ??= "true";
        configuration["ASPIRE_DASHBOARD_TELEMETRY_OPTOUT"] ??= "true";
        configuration[DashboardUrl] ??= $"http://localhost:{DataFolder.FreePort(15080)}";
        configuration["ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL"] ??= $"http://localhost:{DataFolder.FreePort()}";
        configuration["ASPIRE_RESOURCE_SERVICE_ENDPOINT_URL"] ??= $"http://localhost:{DataFolder.FreePort()}";
    }

    public static IResourceBuilder<ProjectResource> WithTraceLinks(this IResourceBuilder<ProjectResource> web, HostSettings settings)
    {
        var configuration = web.ApplicationBuilder.Configuration;
        return configuration["Traffic:TraceUrl"] is null && settings.OtlpEndpoint is null
            ? web.WithEnvironment("Traffic__TraceUrl", configuration[DashboardUrl]!.Split(';')[0] + "/traces/detail/{traceId}")
            : web;
    }

    public static void AnnounceWhenReady(this IResourceBuilder<ProjectResource> web, Infrastructure infrastructure, HostSettings settings)
    {
        Console.WriteLine(Describe(infrastructure.Hosting));
        web.OnResourceReady(async (resource, ready, cancellation) =>
        {
            // A service that does not come up must not hide the address, where its state is shown.
            var notifications = ready.Services.GetRequiredService<ResourceNotificationService>();
            var others = web.ApplicationBuilder.Resources.OfType<ProjectResource>().Where(other => other != resource);
            Task healthy = Task.WhenAll(others.Select(other => notifications.WaitForResourceHealthyAsync(other.Name, cancellation)));
            await healthy.WaitAsync(TimeSpan.FromSeconds(30), cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Console.WriteLine($"""

                TrafficPlatform is at {resource.GetEndpoint("http").Url}
                Its data folder is {settings.DataFolder}. Press Ctrl-C to stop.

                """);
        });
    }

    private static string Describe(Hosting hosting) => hosting switch
    {
        Hosting.Given => "Starting the services on the RabbitMQ and Redis that were given.",
        Hosting.Containers => "Starting the services, with RabbitMQ and Redis in containers. The first start downloads their images.",
        Hosting.Local => "Starting the services, with this machine's rabbitmq-server and redis-server as private processes.",
        _ => """
            Starting in the single-process mode, which has every feature but solver plugins and replicas. For separate services, do one of these:
              - start Docker or Podman
              - install both servers: sudo apt-get install rabbitmq-server redis-server
              - set ConnectionStrings__rabbitmq and ConnectionStrings__redis
            """,
    };
}
