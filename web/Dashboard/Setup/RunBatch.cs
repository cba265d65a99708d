using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Dashboard;

internal static class RunBatch
{
    /// <summary>Starts each controller on each seed, and returns the address at which to watch.</summary>
    public static async Task<string> StartAsync(RunService runs, RunRequest shared, IReadOnlyList<string> controllers, IReadOnlyList<int> seeds)
    {
        var batch = controllers.Count * seeds.Count > 1 ? $"{Guid.NewGuid():N}" : null;

        // Seed by seed, so that the first runs to finish already form pairs.
        var started = await runs.SubmitAsync([.. from seed in seeds from controller in controllers select shared with { Controller = controller, Seed = seed, Group = batch }]);
        return batch is null ? $"runs/{started[0].Id}" : $"compare?group={batch}";
    }
}
