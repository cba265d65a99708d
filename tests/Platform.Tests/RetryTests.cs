using StackExchange.Redis;

namespace TrafficPlatform.Platform.Tests;

public sealed class RetryTests
{
    private static readonly RedisException Outage = new("The store is away.");

    [Fact]
    public async Task A_call_is_repeated_until_the_store_is_back()
    {
        var calls = 0;

        Assert.Equal(5, await Outages.OutlastAsync(() => ++calls < 5 ? throw Outage : Task.FromResult(calls), default));
    }

    [Fact]
    public async Task No_other_failure_is_repeated()
    {
        var calls = 0;

        await Assert.ThrowsAsync<InputException>(() => Outages.OutlastAsync(Fail, default));
        await Assert.ThrowsAsync<InputException>(() => Attempts.UntilResultAsync(Fail));

        Assert.Equal(2, calls);

        Task<string> Fail() => throw new InputException($"Call {++calls} failed.");
    }

    [Fact]
    public async Task Stopping_during_an_outage_is_a_cancellation_and_not_a_failure()
    {
        using var stopping = new CancellationTokenSource();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Outages.OutlastAsync<int>(
            async () =>
            {
                await stopping.CancelAsync();
                throw Outage;
            },
            stopping.Token));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Outages.OutlastAsync(() => Task.FromResult(1), stopping.Token));
    }

    [Fact]
    public async Task A_call_that_succeeds_just_as_the_service_stops_keeps_its_result()
    {
        using var stopping = new CancellationTokenSource();

        Assert.Equal("claimed", await Outages.OutlastAsync(
            async () =>
            {
                await stopping.CancelAsync();
                return "claimed";
            },
            stopping.Token));
    }

    [Fact]
    public async Task A_lost_race_starts_over_however_often_it_is_lost()
    {
        var attempts = 0;

        Assert.Equal("won", await Attempts.UntilResultAsync(() => Task.FromResult(++attempts < 1000 ? null : "won")));
    }
}
