using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

internal static class Outages
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <summary>Repeats a call until the store is back. The call must be safe to repeat after it took effect unheard.</summary>
    public static async Task<T> OutlastAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return await call();
            }
            catch (Exception error) when (StoreConnection.IsOutage(error))
            {
                await Task.Delay(Pause, cancellation);
            }
        }
    }
}
