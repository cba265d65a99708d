using StackExchange.Redis;
using TrafficPlatform.Contracts;

namespace TrafficPlatform.Platform;

/// <summary>One heartbeat for each replica of each service.</summary>
internal sealed class ReplicaStore(IConnectionMultiplexer redis)
{
    private readonly IDatabase database = redis.GetDatabase();
    private readonly Recent<Roster> roster = new();

    public Task<Roster> RosterAsync() => roster.ReadAsync(async () => new Roster(await AllAsync()));

    public async Task<List<Heartbeat>> AllAsync() => (await database.HashValuesAsync(Keys.Replicas)).UnpackAll<Heartbeat>();

    public async Task<Heartbeat?> FindAsync(string service, string instance) =>
        (await database.HashGetAsync(Keys.Replicas, Field(service, instance))).Unpack<Heartbeat>();

    /// <summary>A full Redis lets a script go on once it has begun with a deletion, so replicas do not seem to go offline then.</summary>
    public Task SaveAsync(Heartbeat heartbeat)
    {
        var field = Field(heartbeat.Service, heartbeat.Instance);
        return new Writes()
            .Add("HDEL", Keys.Replicas, field)
            .Add("HSET", Keys.Replicas, field, Packed.Pack(heartbeat))
            .CommitAsync(database);
    }

    public Task DeleteAsync(string service, string instance) => database.HashDeleteAsync(Keys.Replicas, Field(service, instance));

    private static string Field(string service, string instance) => $"{service}/{instance}";
}
