using StackExchange.Redis;
using TrafficPlatform.Contracts;

namespace TrafficPlatform.Platform;

/// <summary>One heartbeat for each replica of each service.</summary>
internal sealed class ReplicaStore(IConnectionMultiplexer redis)
{
    private readonly IDatabase database = redis.GetDatabase();

    public async Task<List<Heartbeat>> AllAsync() => (await database.HashValuesAsync(Keys.Replicas)).UnpackAll<Heartbeat>();

    public async Task<Heartbeat?> FindAsync(string service, string instance) =>
        (await database.HashGetAsync(Keys.Replicas, Field(service, instance))).Unpack<Heartbeat>();

    public Task SaveAsync(Heartbeat heartbeat) =>
        database.HashSetAsync(Keys.Replicas, Field(heartbeat.Service, heartbeat.Instance), Packed.Pack(heartbeat));

    public Task DeleteAsync(string service, string instance) => database.HashDeleteAsync(Keys.Replicas, Field(service, instance));

    private static string Field(string service, string instance) => $"{service}/{instance}";
}
