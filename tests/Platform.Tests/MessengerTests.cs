using MassTransit;
using Microsoft.Extensions.Configuration;
using TrafficPlatform.Contracts;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform.Tests;

public sealed class MessengerTests
{
    /// <summary>A run sends its measurement again only once the last send has ended.</summary>
    [Fact]
    public async Task A_send_that_the_client_never_finishes_is_given_up()
    {
        var messenger = new Messenger(new ConfigurationManager()) { Patience = TimeSpan.FromMilliseconds(50) };

        var sending = messenger.SendAsync(new HangingBus(), Queues.Cancellations, new SolvesCancelled { RequestIds = [] }, false, default);

        var error = await Assert.ThrowsAsync<TimeoutException>(() => sending.WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Contains($"not confirmed the message to {Queues.Cancellations}", error.Message);
    }

    private sealed class HangingBus : ISendEndpointProvider
    {
        public Task<ISendEndpoint> GetSendEndpoint(Uri address) => new TaskCompletionSource<ISendEndpoint>().Task;

        public ConnectHandle ConnectSendObserver(ISendObserver observer) => throw new NotSupportedException();
    }
}
