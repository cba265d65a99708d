using StackExchange.Redis;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>What is kept of a run beyond its cycles: its measures, its signals' timelines and its vehicles' tracks.</summary>
internal sealed class MeasureLog(IConnectionMultiplexer redis)
{
    private const string MeasuresField = "measures";

    private readonly IDatabase database = redis.GetDatabase();

    public static void Add(Writes writes, string runId, RunMeasures measures) =>
        writes.Add("HSET", Keys.Measures(runId), MeasuresField, Packed.Pack(measures));

    public static void Add(Writes writes, string runId, SignalTimeline timeline) =>
        writes.Add("HSET", Keys.Measures(runId), TimelineField(timeline.Junction), Packed.Pack(timeline));

    public static void Add(Writes writes, string runId, int cycle, VehicleTracks tracks) =>
        writes.Add("HSET", Keys.Measures(runId), TracksField(cycle), Packed.Pack(tracks));

    public Task<RunMeasures?> MeasuresAsync(string runId) => ReadAsync<RunMeasures>(runId, MeasuresField);

    public Task<SignalTimeline?> TimelineAsync(string runId, string junction) => ReadAsync<SignalTimeline>(runId, TimelineField(junction));

    public Task<VehicleTracks?> TracksAsync(string runId, int cycle) => ReadAsync<VehicleTracks>(runId, TracksField(cycle));

    private static string TimelineField(string junction) => $"timeline:{junction}";

    private static string TracksField(int cycle) => $"tracks:{cycle}";

    private async Task<T?> ReadAsync<T>(string runId, string field)
        where T : class => (await database.HashGetAsync(Keys.Measures(runId), field)).Unpack<T>();
}
