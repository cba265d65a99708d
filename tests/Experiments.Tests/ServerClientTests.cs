using System.Net;

namespace TrafficPlatform.Experiments.Tests;

public class ServerClientTests
{
    private const HttpStatusCode NoAnswer = 0;

    [Fact]
    public async Task A_full_queue_and_a_restart_are_waited_out()
    {
        using var server = new Script(HttpStatusCode.TooManyRequests, HttpStatusCode.TooManyRequests, NoAnswer, HttpStatusCode.OK);

        Assert.Equal(4, await GetAsync(server));
    }

    [Fact]
    public async Task A_server_that_has_never_answered_is_not_waited_for()
    {
        using var server = new Script(NoAnswer, HttpStatusCode.OK);

        Assert.Contains("does not answer", (await Assert.ThrowsAsync<HttpRequestException>(() => GetAsync(server))).Message);
    }

    [Fact]
    public async Task A_refused_key_is_not_sent_again()
    {
        using var server = new Script(HttpStatusCode.Unauthorized, HttpStatusCode.OK);

        await Assert.ThrowsAsync<InputException>(() => GetAsync(server));
    }

    private static async Task<int> GetAsync(Script server)
    {
        using var http = new HttpClient(server) { BaseAddress = new Uri("http://localhost") };
        return await new ServerClient(http).GetAsync<int>("runs", default);
    }

    /// <summary>Answers with each status in turn, and with the number of requests so far as the body.</summary>
    private sealed class Script(params HttpStatusCode[] statuses) : HttpMessageHandler
    {
        private int requests;

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
            statuses[requests++] is not NoAnswer and var status
                ? Task.FromResult(new HttpResponseMessage(status)
                {
                    Content = new StringContent($"{requests}"),
                    Headers = { RetryAfter = new(TimeSpan.Zero) },
                })
                : throw new HttpRequestException("The connection was refused.");
    }
}
