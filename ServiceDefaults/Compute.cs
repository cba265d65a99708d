namespace TrafficPlatform.ServiceDefaults;

public static class Compute
{
    /// <summary>Runs seconds of computation on a thread of its own, so that the pool stays free for messages, leases and probes.</summary>
    public static Task<T> RunAsync<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
