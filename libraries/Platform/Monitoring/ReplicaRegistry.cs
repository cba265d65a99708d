using MassTransit;
using StackExchange.Redis;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Keeps the last heartbeat of every replica.</summary>
internal sealed class ReplicaRegistry(IConnectionMultiplexer redis) : IConsumer<Heartbeat>
{
    private readonly IDatabase database = redis.GetDatabase();
    private DateTimeOffset nextPruning;

    public async Task Consume(ConsumeContext<Heartbeat> context)
    {
        var (heartbeat, now) = (context.Message, DateTimeOffset.UtcNow);
        if (heartbeat.Solvers.Any(solver => solver is not { Name: { } name, Version: not null, Description: not null, Options: not null } || !Queues.IsSolverName(name)))
        {
            throw new InputException("A solver needs a version, a description, options, and a name of lower-case letters, digits and hyphens.");
        }

        var field = $"{heartbeat.Service}/{heartbeat.Instance}";
        heartbeat = heartbeat with { SentAt = heartbeat.SentAt < now ? heartbeat.SentAt : now };
        if (IsStale(heartbeat) || (await database.HashGetAsync(Keys.Replicas, field)).Unpack<Heartbeat>()?.SentAt > heartbeat.SentAt)
        {
            return;
        }

        // A farewell is kept too, so that a heartbeat that it overtook cannot bring the replica back.
        await database.HashSetAsync(Keys.Replicas, field, Packed.Pack(heartbeat));
        if (now > nextPruning)
        {
            nextPruning = now + Heartbeat.Lifetime;
            foreach (var entry in (await database.HashGetAllAsync(Keys.Replicas)).Where(entry => IsStale(entry.Value.Unpack<Heartbeat>()!)))
            {
                await database.HashDeleteAsync(Keys.Replicas, entry.Name);
            }
        }
    }

    public async Task<List<Heartbeat>> OnlineAsync() =>
    [
        .. (await database.HashValuesAsync(Keys.Replicas)).UnpackAll<Heartbeat>()
            .Where(heartbeat => !heartbeat.Leaving && !IsStale(heartbeat))
            .OrderBy(heartbeat => heartbeat.Instance, StringComparer.Ordinal),
    ];

    private static bool IsStale(Heartbeat heartbeat) => DateTimeOffset.UtcNow - heartbeat.SentAt > Heartbeat.Lifetime;
}
