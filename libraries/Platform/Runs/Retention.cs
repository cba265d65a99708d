using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace TrafficPlatform.Platform;

/// <summary>Deletes the runs that ended more than <see cref="PlatformOptions.RetentionDays"/> ago, if that is set.</summary>
internal sealed class Retention(RunStore store, IOptions<PlatformOptions> options) : BackgroundService
{
    private const int Batch = 100;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (options.Value.RetentionDays is not { } days)
        {
            return;
        }

        var keep = TimeSpan.FromDays(days);
        var interval = TimeSpan.FromSeconds(Math.Min(600, keep.TotalSeconds));
        while (true)
        {
            if (await Outages.OutlastAsync(() => SweepAsync(DateTimeOffset.UtcNow - keep), stoppingToken) < Batch)
            {
                await Task.Delay(interval, stoppingToken);
            }
        }
    }

    private async Task<int> SweepAsync(DateTimeOffset before)
    {
        var expired = await store.FinishedByAsync(before, Batch);
        foreach (var document in expired)
        {
            await store.DeleteAsync(document.Run);
        }

        return expired.Count;
    }
}
