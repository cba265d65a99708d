using TrafficPlatform.Contracts;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>What the last heartbeats say: who is online, and what may be sent to them.</summary>
internal sealed class Roster(IReadOnlyList<Heartbeat> heartbeats)
{
    /// <summary>Less than a heartbeat's lifetime, so that a silence of all is noticed before any seems offline.</summary>
    private static readonly TimeSpan LongestSilence = 2 * Heartbeat.Interval;

    private readonly DateTimeOffset now = DateTimeOffset.UtcNow;

    /// <summary>Silent replicas are among them, since they may only be unheard.</summary>
    private readonly List<Heartbeat> listed = [.. heartbeats.Where(heartbeat => !heartbeat.Leaving)];

    /// <summary>Whether the platform's own services all read compressed messages. During an upgrade they may not.</summary>
    public bool ServicesReadGzip => AllHave(listed.FindAll(replica => replica.Service != ServiceNames.Optimization), Abilities.Gzip);

    /// <summary>Heartbeats come through the broker and a web replica. Without those, silence says nothing about their senders.</summary>
    private bool IsHeard => listed.Exists(replica => now - replica.SentAt <= LongestSilence);

    private IEnumerable<Heartbeat> Online => listed.Where(replica => now - replica.SentAt <= Heartbeat.Lifetime);

    public bool Lists(string solver) => listed.Exists(replica => Hosts(replica, solver));

    public bool SolverHas(string solver, string ability) => AllHave(listed.FindAll(replica => Hosts(replica, solver)), ability);

    /// <returns>Null if none of that name is online.</returns>
    public SolverInfo? JunctionController(string name) =>
        Online.SelectMany(replica => replica.JunctionControllers).FirstOrDefault(controller => controller.Name == name);

    public bool IsOffline(string service) => IsHeard && Online.All(replica => replica.Service != service);

    /// <summary>Says what is offline of the services that make a run's plans, or is null if none is known to be.</summary>
    public string? MissingFor(RunInfo run) => run switch
    {
        { JunctionController: not null } when IsHeard && JunctionController(run.Controller) is null =>
            $"The junction controller '{run.Controller}' is offline.",
        { Solver: null, Shadows: [] } => null,
        _ when IsOffline(ServiceNames.Estimation) => "No Estimation replica is online.",
        { Solver: null } => null,
        _ when IsOffline(ServiceNames.Routing) => "No Routing replica is online.",
        _ when IsHeard && !Online.Any(replica => Hosts(replica, run.Solver)) => $"The solver '{run.Solver}' is offline.",
        _ => null,
    };

    private static bool Hosts(Heartbeat replica, string solver) => replica.Solvers.Any(hosted => hosted.Name == solver);

    private static bool AllHave(List<Heartbeat> replicas, string ability) =>
        replicas.Count > 0 && replicas.TrueForAll(replica => replica.Abilities.Contains(ability));
}
