using System.Diagnostics;
using System.Net.Http.Json;
using System.Net.WebSockets;
using System.Text.Json;
using TrafficPlatform.Model;

namespace TrafficPlatform.Benchmarks;

/// <summary>The AppHost on this machine's RabbitMQ and Redis, with a data folder of its own, driven over HTTP on loopback.</summary>
internal sealed class LivePlatform : IDisposable
{
    private const string Announcement = "TrafficPlatform is at ";

    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("traffic-bench-");
    private readonly HttpClient client = new();
    private readonly Process host;

    public LivePlatform(params string[] settings)
    {
        string[] arguments =
        [
            "run", "--project", Path.Combine(RepositoryRoot(), "AppHost"), "--property:RunAnalyzers=false", "--",
            "--AppHost:Mode=local", "--ConnectionStrings:rabbitmq=", "--ConnectionStrings:redis=", $"--Traffic:DataFolder={data.FullName}", .. settings,
        ];
        var address = new TaskCompletionSource<string>();
        host = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        host.OutputDataReceived += (_, line) => _ = line.Data is null
            ? address.TrySetException(new InvalidOperationException("The AppHost did not start. Run it alone to see why; it needs rabbitmq-server and redis-server here."))
            : line.Data.StartsWith(Announcement, StringComparison.Ordinal) && address.TrySetResult(line.Data[Announcement.Length..]);
        host.BeginOutputReadLine();
        try
        {
            client.BaseAddress = new Uri($"{address.Task.WaitAsync(TimeSpan.FromMinutes(15)).GetAwaiter().GetResult()}/api/v1/");
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Uri Broker => new(File.ReadAllText(Path.Combine(data.FullName, "servers", "rabbitmq.url")));

    /// <summary>The length of an answer's body as it is sent.</summary>
    /// <param name="encoding">The compression that the client accepts.</param>
    public async Task<int> BytesAsync(string path, string encoding)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { AcceptEncoding = { new(encoding) } } };
        using var response = await client.SendAsync(request);
        return (await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync()).Length;
    }

    public async Task CancelAsync(string id) => (await client.DeleteAsync($"runs/{id}")).EnsureSuccessStatusCode().Dispose();

    public Task<JsonElement> GetAsync(string path) => client.GetFromJsonAsync<JsonElement>(path);

    public Task<string> SubmitAsync(object request) => CreateAsync("runs", request);

    /// <summary>Opens a live session, and connects to its stream.</summary>
    public async Task<WebSocket> StreamAsync(object request)
    {
        var address = new Uri(client.BaseAddress!, $"sessions/{await CreateAsync("sessions", request)}/stream");
        var socket = new ClientWebSocket();
        await socket.ConnectAsync(new UriBuilder(address) { Scheme = "ws" }.Uri, default);
        return socket;
    }

    /// <summary>The run once it is over, or as it stands after ten minutes.</summary>
    /// <param name="cycles">Returns earlier, once so many are recorded.</param>
    public async Task<JsonElement> FinishAsync(string id, int cycles = int.MaxValue)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(250))
        {
            var run = await GetAsync($"runs/{id}");
            if (run.GetProperty("status").GetString() is not ("queued" or "running")
                || run.GetProperty("cycles").GetInt32() >= cycles
                || clock.Elapsed.TotalMinutes > 10)
            {
                return run;
            }
        }
    }

    public async Task<List<JsonElement>> CyclesAsync(string id) =>
        [.. (await GetAsync($"runs/{id}/cycles?limit=500&detail=false")).GetProperty("items").EnumerateArray()];

    public void Dispose()
    {
        if (!host.HasExited)
        {
            // SIGTERM lets the AppHost stop its servers before their folder goes.
            using var signal = Process.Start("sh", ["-c", $"kill {host.Id}"]);
        }

        host.WaitForExitAsync().Wait(TimeSpan.FromMinutes(1));
        host.Kill(entireProcessTree: true);
        host.Dispose();
        client.Dispose();
        data.Delete(recursive: true);
    }

    private async Task<string> CreateAsync(string route, object request)
    {
        using var response = await client.PostAsJsonAsync(route, request, TrafficJson.Compact);
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>()).GetProperty("id").GetString()!;
    }

    public static string RepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "global.json")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("This suite has to run inside the repository.");
        }

        return folder.FullName;
    }
}
