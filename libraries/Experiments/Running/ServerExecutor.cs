using System.Collections.Concurrent;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;
using TrafficPlatform.Reports;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Experiments;

/// <summary>
/// Submits runs to the platform, which spreads them over its workers. Runs carry their keys in labels, so after an
/// interruption those that the server already has are collected, not submitted again.
/// </summary>
public sealed class ServerExecutor : IRunExecutor
{
    /// <summary>With its key, a label of this length stays within what a server allows.</summary>
    private const int MostLabelLetters = 150;

    private const int PageSize = 200;

    /// <summary>A plan that waits in a long queue must not become a fallback, or results would depend on the load.</summary>
    private const int DeadlineSeconds = 3600;

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(4);

    private readonly ServerClient server;
    private readonly Dictionary<string, string> submitted = [];
    private readonly ConcurrentDictionary<string, Lazy<Task<Created>>> uploads = [];
    private readonly Makers makers;

    private ServerExecutor(ServerClient server, string group, Makers makers) =>
        (this.server, Group, this.makers) = (server, group, makers);

    /// <summary>Runs wait in the server's queue, so this only has to exceed its workers.</summary>
    public int Concurrency => 256;

    /// <summary>The server's name for the experiment's runs together.</summary>
    public string Group { get; }

    /// <param name="http">With the server as its base address, and any key as its Authorization header.</param>
    /// <exception cref="InputException">The server refuses the key, or is not a TrafficPlatform server.</exception>
    /// <exception cref="HttpRequestException">It cannot be reached.</exception>
    public static Task<ServerExecutor> ConnectAsync(HttpClient http, Experiment experiment, CancellationToken cancellation) =>
        ConnectAsync(http, experiment.Runs.Select(run => run.Key), cancellation);

    /// <summary>For work whose runs are not known beforehand.</summary>
    /// <param name="inputs">What identifies the work. The same inputs give the same <see cref="Group"/>.</param>
    /// <inheritdoc cref="ConnectAsync(HttpClient, Experiment, CancellationToken)"/>
    public static async Task<ServerExecutor> ConnectAsync(HttpClient http, IEnumerable<string> inputs, CancellationToken cancellation)
    {
        var keys = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', inputs)));
        var server = new ServerClient(http);
        var group = $"experiment-{Convert.ToHexStringLower(keys)[..16]}";
        var executor = new ServerExecutor(server, group, await MakersAsync(server, cancellation));
        foreach (var run in await executor.ListAsync<RunInfo>($"runs?group={executor.Group}&", cancellation))
        {
            var isGood = run.Result is { } result ? ExperimentRun.FaultOf(result) is null && executor.IsCurrent(result) : run.IsUnderWay;
            if (isGood && run.Label is { } label)
            {
                executor.submitted[KeyedLabel.KeyIn(label)] = run.Id;
            }
        }

        return executor;
    }

    public bool IsCurrent(RunResult result) => makers.CouldHaveMade(result);

    public async Task<RunOutcome> RunAsync(ExperimentRun run, CancellationToken cancellation)
    {
        try
        {
            var id = Uri.EscapeDataString(submitted.GetValueOrDefault(run.Key) ?? await SubmitAsync(run, cancellation));
            for (var pause = TimeSpan.FromSeconds(0.25); ; pause = pause * 1.5 < LongestPause ? pause * 1.5 : LongestPause)
            {
                var info = await server.GetAsync<RunInfo>($"runs/{id}", cancellation);
                if (!info.IsUnderWay)
                {
                    var measures = info.Result is null || run.Options.Detail == RunDetail.Totals
                        ? null
                        : await server.GetAsync<RunMeasures>($"runs/{id}/measures", cancellation);
                    return info.Result is { } result
                        ? run.Completed(
                            result with { Measures = measures },
                            (await ListAsync<CycleInfo>($"runs/{id}/cycles?", cancellation)).Select(cycle => cycle.Record))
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

    private static async Task<Makers> MakersAsync(ServerClient server, CancellationToken cancellation)
    {
        var (services, junctionControllers) = await server.GetAsync<Status>("status", cancellation);
        var workers = services.Where(service => service.Name == "simulation").SelectMany(service => service.Replicas).ToList();
        var solvers = (await server.GetAsync<IReadOnlyList<Solver>>("solvers", cancellation))
            .SelectMany(solver => solver.FullVersions ?? [], (solver, version) => (solver.Name, Version: version))
            .Concat(junctionControllers?.Select(controller => (controller.Name, Version: controller.FullVersion)) ?? []);
        return new Makers(
            [.. workers.Select(worker => worker.ProgramVersion)],
            [.. workers.Select(worker => worker.SumoVersion)],
            solvers.ToLookup(solver => solver.Name, solver => solver.Version));
    }

    private async Task<string> SubmitAsync(ExperimentRun run, CancellationToken cancellation)
    {
        // A scenario travels whole, with all its edits. A city's SUMO files go up once, and it names their upload in their place.
        var config = run.Scenario.SumoConfig;
        var city = config is null ? null : await uploads.GetOrAdd(config, _ => new(() => UploadAsync(config, cancellation))).Value;
        var request = new
        {
            Scenario = run.Scenario with { SumoConfig = city?.Id },
            run.Options.Controller,
            run.Options.Plant,
            run.Options.Seed,
            run.Options.UntilSeconds,
            Group,
            Label = KeyedLabel.Of(Svg.Shorten(run.Label, MostLabelLetters), run.Key),
            DeadlineSeconds,
        };
        return (await server.SendAsync<Created>(HttpMethod.Post, "runs", () => JsonContent.Create(request, options: TrafficJson.Compact), cancellation)).Id;
    }

    private Task<Created> UploadAsync(string config, CancellationToken cancellation)
    {
        using var zip = new MemoryStream();
        try
        {
            SumoPackage.Pack(config, zip);
        }
        catch (InputException error)
        {
            throw new RefusedException(error.Message);
        }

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

    private sealed record RunInfo(string Id, string Status, string? Label, RunResult? Result, string? Error)
    {
        public bool IsUnderWay => Status is "queued" or "running";
    }

    private sealed record Status(IReadOnlyList<Service> Services, IReadOnlyList<SolverInfo>? JunctionControllers);

    private sealed record Service(string Name, IReadOnlyList<Replica> Replicas);

    private sealed record Replica(string? ProgramVersion, string? SumoVersion);

    private sealed record Solver(string Name, IReadOnlyList<string>? FullVersions);

    private sealed record CycleInfo(CycleRecord Record);
}
