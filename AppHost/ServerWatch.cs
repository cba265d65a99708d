using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace TrafficPlatform.AppHost;

/// <summary>An image that cannot be pulled, or a broken installation, would otherwise leave every service waiting for ever.</summary>
internal static class ServerWatch
{
    /// <returns>Null after a shutdown that was asked for, or the name of a server that did not get as far as being ready.</returns>
    public static async Task<string?> RunUnlessServersFailAsync(
        this DistributedApplication app, Infrastructure infrastructure, HostSettings settings)
    {
        var (notifications, lifetime) = (app.ResourceNotifications, app.Services.GetRequiredService<IHostApplicationLifetime>());
        if (settings.Restart)
        {
            _ = new Restarts(app, lifetime.ApplicationStopping).WatchAsync();
        }

        string? failed = null;
        foreach (var name in new[] { infrastructure.Broker, infrastructure.Store }.Select(server => server?.Resource?.Resource.Name).OfType<string>())
        {
            _ = WatchAsync(name, lifetime.ApplicationStopping);
        }

        try
        {
            await app.RunAsync();
        }
        catch (Exception) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            // The start was cut short, by Ctrl-C or from here.
        }

        return failed;

        async Task WatchAsync(string name, CancellationToken stopping)
        {
            Task ready = notifications.WaitForResourceHealthyAsync(name, WaitBehavior.StopOnResourceUnavailable, stopping)
                .WaitAsync(settings.ServerStart, stopping);
            await ready.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!ready.IsCompletedSuccessfully && !stopping.IsCancellationRequested)
            {
                failed = name;
                lifetime.StopApplication();
            }
        }
    }
}
