using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>
/// A deleted upload starts nothing new, but its content stays for as long as something stored needs it: a run or a session on its
/// SUMO files, or an experiment that has no final report.
/// </summary>
internal sealed class DeletedUploads(UploadStore uploads, RunStore runs, ExperimentStore experiments) : BackgroundService
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromMinutes(1);

    /// <summary>By upload, the run that was last found to need it, which saves reading all runs at each sweep.</summary>
    private readonly ConcurrentDictionary<string, string> lastUsers = [];

    public async Task DeleteAsync(ScenarioInfo upload)
    {
        await uploads.UnlistAsync(upload);
        await DiscardIfUnusedAsync(upload);
    }

    /// <param name="isNamed">Whether a new request names the upload of an id.</param>
    /// <exception cref="InputException">It names one that has been deleted.</exception>
    public async Task RefuseAsync(Func<string, bool> isNamed)
    {
        if ((await uploads.KeptAsync()).Find(upload => isNamed(upload.Id)) is { } named)
        {
            throw new InputException([new(null, "scenario", $"The upload '{named.Name}' has been deleted. Upload it again.")]);
        }
    }

    /// <returns>How many are still needed.</returns>
    public async Task<int> SweepAsync()
    {
        var needed = 0;
        foreach (var upload in await uploads.KeptAsync())
        {
            needed += await DiscardIfUnusedAsync(upload) ? 0 : 1;
        }

        return needed;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var clock = new PeriodicTimer(SweepInterval);
        while (await clock.WaitForNextTickAsync(stoppingToken))
        {
            await Outages.OutlastAsync(SweepAsync, stoppingToken);
        }
    }

    private static async Task<T?> FirstAsync<T>(Func<int, int, Task<Page<T>>> readPage, Func<T, bool> isSought)
        where T : class
    {
        for (var offset = 0; await readPage(offset, Paging.MaxLimit) is var page && offset < page.Total; offset += Paging.MaxLimit)
        {
            if (page.Items.FirstOrDefault(isSought) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private async Task<bool> DiscardIfUnusedAsync(ScenarioInfo upload)
    {
        // Experiments come first, since one that ends meanwhile has by then stored all its runs.
        if (await IsOfExperimentAsync(upload.Id) || (upload.ArchiveBytes is not null && await IsOfRunAsync(upload.Id)))
        {
            return false;
        }

        await uploads.DiscardAsync(upload);
        lastUsers.TryRemove(upload.Id, out _);
        return true;
    }

    /// <summary>The report of one that was cancelled is worked out from its scenarios each time.</summary>
    private async Task<bool> IsOfExperimentAsync(string id)
    {
        static bool ReadsScenarios(ExperimentInfo info) =>
            info.FinishedAt is null || info is { Status: RunStatus.Cancelled, IsRetiming: false };
        return await FirstAsync(experiments.ListAsync, each => ReadsScenarios(each.Info) && each.Request.Names(id)) is not null;
    }

    private async Task<bool> IsOfRunAsync(string id)
    {
        bool NeedsFiles(RunDocument document) => document.ArchiveId == id;
        var user = (lastUsers.TryGetValue(id, out var last) ? await runs.FindAsync(last) : null)
            ?? await FirstAsync(runs.SessionsAsync, NeedsFiles)
            ?? await FirstAsync(runs.RunsAsync, NeedsFiles);
        if (user is not null)
        {
            lastUsers[id] = user.Run.Id;
        }

        return user is not null;
    }
}
