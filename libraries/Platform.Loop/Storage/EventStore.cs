using StackExchange.Redis;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>The events of a streaming session's last cycles, and its detectors. They lie among its measures, and go with them.</summary>
internal sealed class EventStore(IConnectionMultiplexer redis)
{
    private const string DetectorsField = "detectors";
    private const int CurrentVersion = 1;

    private readonly IDatabase database = redis.GetDatabase();

    /// <summary>It drops the events of the cycle that has become too old.</summary>
    public static void AddRecent(Writes writes, string id, CycleRecord cycle, int keptCycles)
    {
        if (cycle is { Events: { } events, Detectors: { } detectors })
        {
            writes.Add("HSET", Keys.Measures(id), EventsField(cycle.Cycle), Packed.Pack(new Stored<SignalEvent>(CurrentVersion, events)))
                .Add("HSET", Keys.Measures(id), DetectorsField, Packed.Pack(new Stored<LoggedDetector>(CurrentVersion, detectors)))
                .Add("HDEL", Keys.Measures(id), EventsField(cycle.Cycle - keptCycles));
        }
    }

    /// <returns>Null if no cycle has been recorded with its events.</returns>
    public async Task<(List<SignalEvent> Events, IReadOnlyList<LoggedDetector> Detectors)?> ReadAsync(string id, int first, int count)
    {
        var values = await database.HashGetAsync(
            Keys.Measures(id), [DetectorsField, .. Enumerable.Range(first, count).Select(cycle => (RedisValue)EventsField(cycle))]);
        return values[0].Unpack<Stored<LoggedDetector>>() is { } detectors
            ? ([.. values.Skip(1).UnpackAll<Stored<SignalEvent>>().SelectMany(cycle => cycle.Items)], detectors.Items)
            : null;
    }

    private static string EventsField(int cycle) => FormattableString.Invariant($"events:{cycle}");

    private sealed record Stored<T>(int Version, IReadOnlyList<T> Items);
}
