using Polly;
using Polly.Retry;

namespace TrafficPlatform.Platform;

internal static class Attempts
{
    private static readonly ResiliencePipeline WhileNull = new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = attempt => new(attempt.Outcome is { Exception: null, Result: null }),
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.Zero,
        })
        .Build();

    /// <summary>Starts over at once whenever an attempt returns null, as one does that has lost a race for a conditional write.</summary>
    public static async Task<T> UntilResultAsync<T>(Func<Task<T?>> attempt)
        where T : class => (await WhileNull.ExecuteAsync(async _ => await attempt()))!;
}
