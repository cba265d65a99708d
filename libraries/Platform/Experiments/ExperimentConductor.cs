using Microsoft.Extensions.Hosting;

namespace TrafficPlatform.Platform;

/// <summary>Takes up the experiments that no web replica holds, oldest first.</summary>
internal sealed class ExperimentConductor(
    ExperimentStore experiments, Leases<ExperimentDocument> leases, ExperimentDriver driver, ChangeFeed changes) : BackgroundService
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
                    if (jobs.Count < AtOnce && await leases.ClaimAsync(id, experiment => experiment.Started(), stoppingToken) is { } lease)
                    {
                        jobs.Add(Task.Run(() => driver.RunAsync(lease), CancellationToken.None));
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
}
