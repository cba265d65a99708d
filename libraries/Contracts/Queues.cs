using System.Text.RegularExpressions;

namespace TrafficPlatform.Contracts;

/// <summary>Each name is that of a queue, and of the fanout exchange in front of it that senders publish to.</summary>
public static partial class Queues
{
    /// <summary>Carries <see cref="TrafficMeasured"/>.</summary>
    public const string Estimation = "traffic.estimation";

    /// <summary>Carries <see cref="StateEstimated"/>.</summary>
    public const string Routing = "traffic.routing";

    /// <summary>Carries <see cref="PlanComputed"/>.</summary>
    public const string Plans = "traffic.plans";

    /// <summary>Carries <see cref="Heartbeat"/>.</summary>
    public const string Heartbeats = "traffic.heartbeats";

    /// <summary>Carries <see cref="SolvesCancelled"/>. It is only an exchange, to which each solver replica binds a queue.</summary>
    public const string Cancellations = "traffic.cancellations";

    /// <summary>Carries <see cref="PhasesChosen"/>. It is only an exchange, to which each replica with plants binds a queue.</summary>
    public const string Phases = "traffic.phases";

    private const string ChoosePrefix = "traffic.choose.";

    /// <summary>Carries <see cref="SolveCycle"/>.</summary>
    public static string Solve(string solver) => $"traffic.solve.{Checked(solver)}";

    /// <summary>Carries <see cref="ChoosePhases"/>.</summary>
    public static string Choose(string controller) => ChoosePrefix + Checked(controller);

    /// <summary>Whether one replica takes all its messages while the others stand by, as a controller may remember its runs.</summary>
    public static bool HasOneActiveConsumer(string queue) => queue.StartsWith(ChoosePrefix, StringComparison.Ordinal);

    /// <summary>Where the messages of a queue go that cannot be handled.</summary>
    public static string Errors(string queue) => $"{queue}_error";

    public static bool IsSolverName(string name) => SolverName().IsMatch(name);

    private static string Checked(string solver) => IsSolverName(solver)
        ? solver
        : throw new ArgumentException(
            $"'{solver}' is not a solver name: use up to 64 lower-case letters, digits and hyphens.", nameof(solver));

    [GeneratedRegex(@"\A[a-z0-9][a-z0-9-]{0,63}\z")]
    private static partial Regex SolverName();
}
