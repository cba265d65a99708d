using Polly;
using Polly.Retry;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

internal static class Outages
{
    private static readonly ResiliencePipeline WhileStoreIsAway = new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<Exception>(StoreFault.CanBeWaitedOut),
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.FromMilliseconds(250),
        })
        .Build();

    /// <summary>
    /// Repeats a call until the store is back, or has room again; <see cref="StoreWatch"/> logs which it is. The call must be safe
    /// to repeat after it took effect unheard.
    /// </summary>
    public static async Task<T> OutlastAsync<T>(Func<Task<T>> call, CancellationToken cancellation) =>
        await WhileStoreIsAway.ExecuteAsync(async _ => await call(), cancellation);

    /// <inheritdoc cref="OutlastAsync{T}"/>
    public static async Task OutlastAsync(Func<Task> call, CancellationToken cancellation) =>
        await WhileStoreIsAway.ExecuteAsync(async _ => await call(), cancellation);
}
