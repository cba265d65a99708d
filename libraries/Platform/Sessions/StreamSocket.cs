using System.Buffers;
using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;
using System.Threading.RateLimiting;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Carries the frames and answers of one connection, within the platform's limits, and ends it with a reason.</summary>
internal sealed class StreamSocket(StreamedSession session, StreamLedger ledger, PlatformLimits limits)
{
    private const int ChunkBytes = 16 * 1024;

    /// <summary>The close code for "service restart", which tells a plant to connect again.</summary>
    private const WebSocketCloseStatus Restarting = (WebSocketCloseStatus)1012;

    /// <summary>A plant that sends or reads nothing for so long is let go.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);

    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);

    private readonly ArrayBufferWriter<byte> message = new();
    private readonly TaskCompletionSource<(WebSocketCloseStatus Status, string Reason)> ending = new();
    private volatile StreamReport? report;
    private long reportedAt;

    /// <param name="stopping">Fires when this replica shuts down.</param>
    public async Task RunAsync(WebSocket socket, CancellationToken stopping)
    {
        using var connected = new CancellationTokenSource();
        await using var onStopping = stopping.Register(() => End(Restarting, "This replica is stopping. Connect again."));
        var (serving, reporting) = (ServeAsync(socket, connected.Token), ReportAsync(connected.Token));
        await Task.WhenAny(serving, ending.Task);
        if (ending.Task.IsCompleted)
        {
            var (status, reason) = await ending.Task;
            await socket.CloseOutputAsync(status, reason, default).WaitAsync(Farewell, default(CancellationToken)).ConfigureAwait(Quietly);

            // A plant that is cut off before it has seen the reason only learns that the connection broke.
            await serving.WaitAsync(Farewell, default(CancellationToken)).ConfigureAwait(Quietly);
        }

        await connected.CancelAsync();
        await Task.WhenAll(serving, reporting).ConfigureAwait(Quietly);
        await TryReportAsync(session.Report, isConnected: false);
        if (serving.Exception?.InnerException is not (null or WebSocketException or IOException))
        {
            await serving;
        }
    }

    private static ConfigureAwaitOptions Quietly => ConfigureAwaitOptions.SuppressThrowing;

    private static Task SendAsync<T>(WebSocket socket, T value, CancellationToken cancellation) => socket
        .SendAsync(JsonSerializer.SerializeToUtf8Bytes(value, TrafficJson.Compact), WebSocketMessageType.Text, true, cancellation);

    private void End(WebSocketCloseStatus status, string reason) => ending.TrySetResult((status, reason));

    private async Task ServeAsync(WebSocket socket, CancellationToken cancellation)
    {
        await using var rate = new FixedWindowRateLimiter(new FixedWindowRateLimiterOptions
        {
            PermitLimit = limits.RequestsPerSecond,
            Window = TimeSpan.FromSeconds(1),
            QueueLimit = 1,
        });
        await using var silence = new Timer(_ => End(WebSocketCloseStatus.NormalClosure, "The plant was silent. Connect again."));
        silence.Change(LongestSilence, Timeout.InfiniteTimeSpan);
        await SendAsync(socket, session.Greeting, cancellation);
        while (await ReceiveAsync(socket, cancellation))
        {
            if (ending.Task.IsCompleted)
            {
                continue;
            }

            silence.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            using var permit = await rate.AcquireAsync(1, cancellation);
            var answer = await AnswerAsync(cancellation);
            silence.Change(LongestSilence, Timeout.InfiniteTimeSpan);
            await SendAsync(socket, answer, cancellation);
            if (report is null || Stopwatch.GetElapsedTime(reportedAt) > StreamInfo.Interval / 2)
            {
                (report, reportedAt) = (session.Report, Stopwatch.GetTimestamp());
            }
        }
    }

    /// <returns>False once the plant has closed the connection.</returns>
    private async Task<bool> ReceiveAsync(WebSocket socket, CancellationToken cancellation)
    {
        message.ResetWrittenCount();
        while (true)
        {
            var part = await socket.ReceiveAsync(message.GetMemory(ChunkBytes), cancellation);
            message.Advance(part.Count);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                End(WebSocketCloseStatus.NormalClosure, "");
                return false;
            }

            if (message.WrittenCount > limits.RequestBytes)
            {
                End(WebSocketCloseStatus.MessageTooBig, $"A frame can have at most {limits.RequestMegabytes} MB.");
                message.ResetWrittenCount();
            }

            if (part.EndOfMessage)
            {
                return true;
            }
        }
    }

    private async Task<StreamAnswer> AnswerAsync(CancellationToken cancellation)
    {
        Frame? frame = null;
        try
        {
            frame = JsonSerializer.Deserialize<Frame>(message.WrittenSpan, TrafficJson.Compact) ?? throw new JsonException("It is null.");
            return await session.AnswerAsync(frame, cancellation);
        }
        catch (JsonException unreadable) when (frame is null)
        {
            return new StreamAnswer { Error = $"The frame cannot be read at {unreadable.Path ?? "$"}: {unreadable.Message}" };
        }
        catch (InputException refused)
        {
            return new StreamAnswer { TimeSeconds = frame?.TimeSeconds, Error = refused.Message };
        }
    }

    private async Task ReportAsync(CancellationToken cancellation)
    {
        using var clock = new PeriodicTimer(StreamInfo.Interval);
        while (await clock.WaitForNextTickAsync(cancellation))
        {
            if (await TryReportAsync(report, isConnected: true) is { } reason)
            {
                End(WebSocketCloseStatus.PolicyViolation, reason);
            }
        }
    }

    /// <summary>Signals do not depend on the store, so a stream outlasts its outages.</summary>
    private async Task<string?> TryReportAsync(StreamReport? latest, bool isConnected)
    {
        try
        {
            return await ledger.ReportAsync(latest, isConnected);
        }
        catch (Exception error) when (StoreFault.Of(error) is not null)
        {
            return null;
        }
    }
}
