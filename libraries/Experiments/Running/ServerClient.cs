using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Polly;
using Polly.Retry;
using TrafficPlatform.Model;

namespace TrafficPlatform.Experiments;

/// <summary>The server refused one request, for a reason that leaves the others possible.</summary>
internal sealed class RefusedException(string message) : Exception(message);

/// <summary>Calls the platform's API, and waits out a full queue or a restart.</summary>
internal sealed class ServerClient(HttpClient http)
{
    /// <summary>How long a server that has answered before may stay away.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>Between attempts, unless the server names its own.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    private volatile bool hasAnswered;

    public Task<T> GetAsync<T>(string path, CancellationToken cancellation) => SendAsync<T>(HttpMethod.Get, path, () => null, cancellation);

    /// <param name="content">Called again for each attempt.</param>
    /// <exception cref="InputException">The key is refused.</exception>
    /// <exception cref="RefusedException">This request is.</exception>
    /// <exception cref="HttpRequestException">The server cannot be reached.</exception>
    public async Task<T> SendAsync<T>(HttpMethod method, string path, Func<HttpContent?> content, CancellationToken cancellation)
    {
        var lastAnswer = Stopwatch.GetTimestamp();
        var retry = new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<BusyException>().Handle<Exception>(error => IsSilence(error) && MayReturn()),
            MaxRetryAttempts = int.MaxValue,
            DelayGenerator = attempt => new((attempt.Outcome.Exception as BusyException)?.RetryAfter ?? Pause),
        };
        try
        {
            return await new ResiliencePipelineBuilder().AddRetry(retry).Build().ExecuteAsync(AttemptAsync, cancellation);
        }
        catch (Exception error) when (IsSilence(error))
        {
            throw new HttpRequestException(
                $"The server at {http.BaseAddress} does not answer: {error.Message} Finished runs are kept; the same command resumes.",
                error);
        }

        bool IsSilence(Exception error) => error is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested;

        bool MayReturn() => hasAnswered && Stopwatch.GetElapsedTime(lastAnswer) <= Patience;

        async ValueTask<T> AttemptAsync(CancellationToken token)
        {
            using var request = new HttpRequestMessage(method, $"api/v1/{path}") { Content = content() };
            using var response = await http.SendAsync(request, token);
            hasAnswered = true;
            if (response.StatusCode == HttpStatusCode.TooManyRequests)
            {
                lastAnswer = Stopwatch.GetTimestamp();
                throw new BusyException(response.Headers.RetryAfter?.Delta);
            }

            return await ReadAsync<T>(response, token);
        }
    }

    private async Task<T> ReadAsync<T>(HttpResponseMessage response, CancellationToken cancellation)
    {
        if (response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
        {
            throw new InputException($"The server at {http.BaseAddress} wants a key that may start runs. Set TRAFFIC_API_KEY.");
        }

        if (response.StatusCode >= HttpStatusCode.InternalServerError)
        {
            response.EnsureSuccessStatusCode();
        }

        try
        {
            if (response.IsSuccessStatusCode)
            {
                return await response.Content.ReadFromJsonAsync<T>(TrafficJson.Compact, cancellation) ?? throw new JsonException();
            }

            var problem = await response.Content.ReadFromJsonAsync<Problem>(TrafficJson.Compact, cancellation);
            throw new RefusedException(problem?.Detail ?? problem?.Title ?? throw new JsonException());
        }
        catch (JsonException)
        {
            throw new InputException($"{http.BaseAddress} answered with status {(int)response.StatusCode}, but not as a TrafficPlatform server does.");
        }
    }

    private sealed record Problem(string? Title, string? Detail);

    /// <summary>The server's queue is full, or it gets too many requests.</summary>
    private sealed class BusyException(TimeSpan? retryAfter) : Exception
    {
        public TimeSpan? RetryAfter => retryAfter;
    }
}
