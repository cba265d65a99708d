using System.Collections.Concurrent;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Experiments;

/// <summary>
/// Submits runs to the platform, which spreads them over its workers. Runs carry their keys as labels, so after an
/// interruption those that the server already has are collected, not submitted again.
/// </summary>
public sealed class ServerExecutor : IRunExecutor
{
    private const int PageSize = 200;

    /// <summary>A plan that waits in a long queue must not become a fallback, or results would depend on the load.</summary>
    private const int DeadlineSeconds = 3600;

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(4);

    private readonly ServerClient server;
    private readonly Dictionary<string, string> submitted = [];
    private readonly ConcurrentDictionary<string, Lazy<Task<Created>>> uploads = [];

    private ServerExecutor(HttpClient http, string group) => (server, Group) = (new ServerClient(http), group);

    /// <summary>Runs wait in the server's queue, so this only has to exceed its workers.</summary>
    public int Concurrency => 256;

    /// <summary>The server's name for the experiment's runs together.</summary>
    public string Group { get; }

    /// <param name="http">With the server as its base address, and any key as its Authorization header.</param>
    /// <exception cref="InputException">The server refuses the key, or is not a TrafficPlatform server.</exception>
    /// <exception cref="HttpRequestException">It cannot be reached.</exception>
    public static async Task<ServerExecutor> ConnectAsync(HttpClient http, Experiment experiment, CancellationToken cancellation)
    {
        var keys = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', experiment.Runs.Select(run => run.Key))));
        var executor = new ServerExecutor(http, $"experiment-{Convert.ToHexStringLower(keys)[..16]}");
        foreach (var run in await executor.ListAsync<RunInfo>($"runs?group={executor.Group}&", cancellation))
        {
            if (run is { Status: "queued" or "running" or "completed", Label: { } key })
            {
                executor.submitted[key] = run.Id;
            }
        }

        return executor;
    }

    public async Task<RunOutcome> RunAsync(ExperimentRun run, CancellationToken cancellation)
    {
        try
        {
            var id = Uri.EscapeDataString(submitted.GetValueOrDefault(run.Key) ?? await SubmitAsync(run, cancellation));
            for (var pause = TimeSpan.FromSeconds(0.25); ; pause = pause * 1.5 < LongestPause ? pause * 1.5 : LongestPause)
            {
                var info = await server.GetAsync<RunInfo>($"runs/{id}", cancellation);
                if (info.Status is not ("queued" or "running"))
                {
                    return info.Result is { } result
                        ? run.Completed(result, (await ListAsync<CycleInfo>($"runs/{id}/cycles?", cancellation)).Select(cycle => cycle.Record))
                        : run.Failed(info.Error ?? $"The run was {info.Status} on the server.");
                }

                await Task.Delay(pause, cancellation);
            }
        }
        catch (RefusedException refusal)
        {
            return run.Failed(refusal.Message);
        }
    }

    private async Task<string> SubmitAsync(ExperimentRun run, CancellationToken cancellation)
    {
        // A city goes up once as its SUMO files, and the server imports it. Any other scenario travels inside the request.
        var city = run.Scenario.SumoConfig is { } config ? await uploads.GetOrAdd(config, _ => new(() => UploadAsync(config, cancellation))).Value : null;
        var request = new
        {
            Scenario = city?.Id ?? (object)run.Scenario,
            Settings = city is null ? null : ScenarioSettings.All.ToDictionary(setting => setting.Path, setting => ScenarioSettings.Get(run.Scenario, setting.Path)),
            run.Options.Controller,
            run.Options.Plant,
            run.Options.Seed,
            Group,
            Label = run.Key,
            DeadlineSeconds,
        };
        return (await server.SendAsync<Created>(HttpMethod.Post, "runs", () => JsonContent.Create(request, options: TrafficJson.Compact), cancellation)).Id;
    }

    private Task<Created> UploadAsync(string config, CancellationToken cancellation)
    {
        using var zip = new MemoryStream();
        SumoPackage.Pack(config, zip);
        var (bytes, name) = (zip.ToArray(), Uri.EscapeDataString(Path.GetFileNameWithoutExtension(config)));
        return server.SendAsync<Created>(HttpMethod.Post, $"scenarios?name={name}.zip", () => new ByteArrayContent(bytes) { Headers = { ContentType = new("application/zip") } }, cancellation);
    }

    private async Task<List<T>> ListAsync<T>(string query, CancellationToken cancellation)
    {
        List<T> items = [];
        Page<T> page;
        do
        {
            page = await server.GetAsync<Page<T>>($"{query}offset={items.Count}&limit={PageSize}", cancellation);
            items.AddRange(page.Items);
        }
        while (page.Items.Count > 0 && items.Count < page.Total);

        return items;
    }

    private sealed record Created(string Id);

    private sealed record Page<T>(IReadOnlyList<T> Items, int Total);

    private sealed record RunInfo(string Id, string Status, string? Label, RunResult? Result, string? Error);

    private sealed record CycleInfo(CycleRecord Record);
}
