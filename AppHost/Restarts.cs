using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace TrafficPlatform.AppHost;

/// <summary>Starts a service or a server again when it dies, as Compose and Kubernetes do and Aspire does not.</summary>
internal sealed class Restarts(DistributedApplication app, CancellationToken stopping)
{
    /// <summary>What a service exits with when a setting is wrong, which starting it again would not mend.</summary>
    private const int BadSetting = 2;

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);

    /// <summary>By replica, the pause before its next start. It doubles with each death, until the replica is healthy again.</summary>
    private readonly Dictionary<string, TimeSpan> pauses = [];

    /// <summary>The replicas that run, and that nobody has asked to stop.</summary>
    private readonly HashSet<string> running = [];

    public async Task WatchAsync()
    {
        await foreach (var change in app.ResourceNotifications.WatchAsync(stopping))
        {
            var (id, snapshot) = (change.ResourceId, change.Snapshot);
            if (snapshot.State?.Text == KnownResourceStates.Running)
            {
                running.Add(id);

                // A server that never gets ready is not restarted, so that the next mode is tried.
                if (snapshot.HealthStatus == HealthStatus.Healthy || (change.Resource is ProjectResource && !pauses.ContainsKey(id)))
                {
                    pauses[id] = FirstPause;
                }
            }
            else if (running.Remove(id) && HasDied(change) && pauses.TryGetValue(id, out var pause))
            {
                pauses[id] = 2 * pause < LongestPause ? 2 * pause : LongestPause;
                _ = RestartAsync(id, snapshot.ExitCode, pause);
            }
        }
    }

    private static bool HasDied(ResourceEvent change) =>
        KnownResourceStates.TerminalStates.Contains(change.Snapshot.State?.Text)
        && (change.Resource, change.Snapshot.ExitCode) is not ((_, 0) or (ProjectResource, BadSetting));

    private async Task RestartAsync(string id, int? exitCode, TimeSpan pause)
    {
        // Ctrl-C reaches the servers and the AppHost together, so this pause also tells a shutdown from a death.
        await Task.Delay(pause, stopping);
        Console.WriteLine($"{id} died{(exitCode is null ? "" : $" with exit code {exitCode}")}, and is started again.");
        if (!(await app.ResourceCommands.ExecuteCommandAsync(id, KnownResourceCommands.StartCommand, stopping)).Success)
        {
            Console.WriteLine($"{id} could not be started again. Aspire's dashboard has its log.");
        }
    }
}
