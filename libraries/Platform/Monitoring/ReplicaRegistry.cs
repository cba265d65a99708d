using MassTransit;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Keeps the last heartbeat of every replica.</summary>
internal sealed class ReplicaRegistry(ReplicaStore store) : IConsumer<Heartbeat>
{
    private DateTimeOffset nextPruning;

    public async Task Consume(ConsumeContext<Heartbeat> context)
    {
        var (heartbeat, now) = (context.Message, DateTimeOffset.UtcNow);
        if (!heartbeat.Solvers.Concat(heartbeat.JunctionControllers).All(IsComplete))
        {
            throw new InputException("A solver needs a version, a description, options, and a name of lower-case letters, digits and hyphens.");
        }

        heartbeat = heartbeat with { SentAt = heartbeat.SentAt < now ? heartbeat.SentAt : now };
        if (IsStale(heartbeat) || (await store.FindAsync(heartbeat.Service, heartbeat.Instance))?.SentAt > heartbeat.SentAt)
        {
            return;
        }

        // A farewell is kept too, so that a heartbeat that it overtook cannot bring the replica back.
        await store.SaveAsync(heartbeat);
        if (now > nextPruning)
        {
            nextPruning = now + Heartbeat.Lifetime;
            foreach (var stale in (await store.AllAsync()).Where(IsStale))
            {
                await store.DeleteAsync(stale.Service, stale.Instance);
            }
        }
    }

    public async Task<List<Heartbeat>> OnlineAsync() =>
    [
        .. (await store.AllAsync())
            .Where(heartbeat => !heartbeat.Leaving && !IsStale(heartbeat))
            .OrderBy(heartbeat => heartbeat.Instance, StringComparer.Ordinal),
    ];

    /// <summary>Those that are online, by name, and once for each version.</summary>
    public async Task<List<SolverInfo>> JunctionControllersAsync() =>
    [
        .. (await OnlineAsync()).SelectMany(replica => replica.JunctionControllers)
            .DistinctBy(controller => (controller.Name, controller.FullVersion))
            .OrderBy(controller => controller.Name, StringComparer.Ordinal),
    ];

    private static bool IsComplete(SolverInfo? solver) =>
        solver is { Name: { } name, Version: not null, Description: not null, Options: not null } && Queues.IsSolverName(name);

    private static bool IsStale(Heartbeat heartbeat) => DateTimeOffset.UtcNow - heartbeat.SentAt > Heartbeat.Lifetime;
}
