using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace TrafficPlatform.Platform;

/// <summary>Takes up the experiments that no web replica holds, oldest first.</summary>
internal sealed class ExperimentConductor(ExperimentStore experiments, ChangeFeed changes, IServiceProvider services) : BackgroundService
{
    private const int AtOnce = 4;

    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listener = changes.Listen(null, Change.Queued);
        List<Task> jobs = [];
        try
        {
            while (true)
            {
                foreach (var id in await Outages.OutlastAsync(experiments.UnfinishedAsync, stoppingToken))
                {
                    jobs.RemoveAll(job => job.IsCompleted);
                    if (jobs.Count < AtOnce && await StartAsync(id, stoppingToken) is { } job)
                    {
                        jobs.Add(job);
                    }
                }

                await listener.WaitAsync(Poll, stoppingToken);
            }
        }
        finally
        {
            await Task.WhenAll(jobs);
        }
    }

    private async Task<Task?> StartAsync(string id, CancellationToken stopping)
    {
        var job = ActivatorUtilities.CreateInstance<ExperimentJob>(services, id);
        if (await Outages.OutlastAsync(job.ClaimAsync, stopping) is not { } claimed)
        {
            job.Dispose();
            return null;
        }

        return Task.Run(
            async () =>
            {
                using (job)
                {
                    await job.RunAsync(claimed, stopping);
                }
            },
            CancellationToken.None);
    }
}
