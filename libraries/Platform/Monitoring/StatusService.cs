using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using StackExchange.Redis;
using TrafficPlatform.Contracts;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Which services and solvers are online, and how they are doing.</summary>
public sealed class StatusService(
    IServiceProvider services, IConnectionMultiplexer redis, IBusControl bus, IConfiguration configuration, IOptions<PlatformOptions> options)
{
    private const int RecentSolves = 20;

    private readonly ReplicaRegistry replicas = services.GetRequiredService<ReplicaRegistry>();
    private readonly IDatabase database = redis.GetDatabase();

    /// <summary>Answers even while the store or the broker is away.</summary>
    public async Task<PlatformStatus> PlatformAsync()
    {
        var mode = configuration.HasBroker() ? "distributed" : "single-process";
        var broker = bus.CheckHealth().Status == BusHealthStatus.Healthy;
        try
        {
            var online = (await replicas.OnlineAsync()).ToLookup(heartbeat => heartbeat.Service, Replica);
            return new(
                mode,
                broker,
                Store: true,
                (int)await database.SortedSetLengthAsync(Keys.Queued),
                (int)await database.SortedSetLengthAsync(Keys.Leased),
                [.. ServiceNames.All.Select(name => new ServiceStatus(name, [.. online[name]]))]);
        }
        catch (Exception error) when (StoreConnection.IsOutage(error))
        {
            return new(mode, broker, Store: false, 0, 0, [.. ServiceNames.All.Select(name => new ServiceStatus(name, []))]);
        }
    }

    /// <summary>The solvers that are online, by name.</summary>
    public async Task<IReadOnlyList<SolverStatus>> SolversAsync()
    {
        var hosted = (await replicas.OnlineAsync())
            .SelectMany(heartbeat => heartbeat.Solvers, (heartbeat, solver) => (Heartbeat: heartbeat, Solver: solver))
            .GroupBy(pair => pair.Solver.Name)
            .OrderBy(group => group.Key, StringComparer.Ordinal);
        return await Task.WhenAll(hosted.Select(async group =>
        {
            var samples = (await database.ListRangeAsync(Keys.Solves(group.Key))).UnpackAll<SolveSample>();
            var solver = group.First().Solver;
            return new SolverStatus(
                solver.Name,
                string.Join(", ", group.Select(pair => pair.Solver.Version).Distinct()),
                solver.Description,
                solver.Options,
                [.. group.Select(pair => Replica(pair.Heartbeat))],
                Summarise([.. samples.Where(sample => !sample.Shadow)]),
                Summarise([.. samples.Where(sample => sample.Shadow)]),
                [.. samples.Take(RecentSolves).Select(sample => sample with { TraceUrl = options.Value.LinkTo(sample.TraceId) })]);
        }));
    }

    internal static SolveStatistics Summarise(IReadOnlyList<SolveSample> samples)
    {
        double[] sorted = [.. samples.Select(sample => sample.Milliseconds).Order()];
        return new(samples.Count, samples.Count(sample => sample.Error is not null), Percentile(50), Percentile(95), Percentile(99), Percentile(100));

        double? Percentile(int percent) => sorted.Length == 0 ? null : sorted[((percent * sorted.Length) + 99) / 100 - 1];
    }

    private static ReplicaStatus Replica(Heartbeat heartbeat) =>
        new(heartbeat.Instance, heartbeat.SentAt, heartbeat.Cycles, heartbeat.MemoryBytes, heartbeat.HeapBytes);
}
