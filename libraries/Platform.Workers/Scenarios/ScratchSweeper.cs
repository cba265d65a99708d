using Microsoft.Extensions.Hosting;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Platform;

/// <summary>Removes the SUMO folders that killed replicas left on this machine, or in this pod before its container restarted.</summary>
internal sealed class ScratchSweeper : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(15);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            if (Directory.Exists(Path.GetTempPath()))
            {
                ScratchFolder.RemoveAbandoned();
            }

            await Task.Delay(Interval, stoppingToken);
        }
    }
}
