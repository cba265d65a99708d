using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;

namespace TrafficPlatform.Platform.Tests;

/// <summary>A plant of one signal on an empty street, which shows what it is told.</summary>
internal sealed class StreamClient : IDisposable
{
    private readonly ClientWebSocket socket = new() { Options = { Proxy = null, CollectHttpResponseDetails = true } };

    public JsonElement Greeting { get; private set; }

    public string Shown { get; set; }

    public JsonElement Signal => Greeting.GetProperty("street").GetProperty("signals")[0];

    /// <returns>The status of the handshake.</returns>
    public async Task<HttpStatusCode> ConnectAsync(HttpClient client, string session)
    {
        socket.Options.SetRequestHeader("Authorization", client.DefaultRequestHeaders.Authorization?.ToString());
        var address = new UriBuilder(new Uri(client.BaseAddress, $"{session}/stream")) { Scheme = "ws" }.Uri;
        await socket.ConnectAsync(address, default).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (socket.State == WebSocketState.Open)
        {
            Greeting = JsonElement.Parse(await ReceiveAsync());
            Shown ??= Signal.GetProperty("program")[0].GetProperty("state").GetString();
        }

        return socket.HttpStatusCode;
    }

    public async Task<JsonElement> SendAsync(string frame)
    {
        await PostAsync(frame);
        return JsonElement.Parse(await ReceiveAsync());
    }

    public Task PostAsync(string frame) => socket.SendAsync(Encoding.UTF8.GetBytes(frame), WebSocketMessageType.Text, true, default);

    public async Task<JsonElement> StepAsync(int second)
    {
        var junction = Signal.GetProperty("junction").GetString();
        var answer = await SendAsync($$"""{"timeSeconds": {{second}}, "shown": {"{{junction}}": "{{Shown}}"} }""");
        if (answer.TryGetProperty("signals", out var signals) && signals.GetProperty(junction).TryGetProperty("state", out var state))
        {
            Shown = state.GetString();
        }

        return answer;
    }

    /// <summary>Waits for the server to close the connection.</summary>
    public async Task<(int Code, string Reason)> EndAsync()
    {
        Assert.Empty(await ReceiveAsync());
        await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, "", default);
        return ((int)socket.CloseStatus, socket.CloseStatusDescription);
    }

    public void Dispose() => socket.Dispose();

    private async Task<string> ReceiveAsync()
    {
        using var message = new MemoryStream();
        var buffer = new byte[4096];
        for (var isWhole = false; !isWhole;)
        {
            var part = await socket.ReceiveAsync(buffer, default).WaitAsync(TimeSpan.FromMinutes(2));
            message.Write(buffer, 0, part.Count);
            isWhole = part.EndOfMessage;
        }

        return Encoding.UTF8.GetString(message.ToArray());
    }
}
