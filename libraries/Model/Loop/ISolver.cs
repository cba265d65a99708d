using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>Plans greens and CAV routes for one cycle. It keeps nothing between calls, which may be concurrent.</summary>
public interface ISolver
{
    SolverInfo Info { get; }

    /// <summary>Answers within <see cref="ControlSettings.TimeLimitSeconds"/>, or throws if it has no valid plan.</summary>
    ControlPlan Solve(SolveRequest request, CancellationToken cancellation);
}

/// <param name="Name">Lower-case letters, digits and hyphens. It is also the controller's name and part of its queue's.</param>
/// <param name="Options">The control settings that it reads.</param>
public sealed record SolverInfo(string Name, string Version, string Description, IReadOnlyList<string> Options)
{
    private const int BuildDigits = 12;

    /// <summary>Changes with every edit of the solver's code, such as a hash of it. Its host sets it for a solver in .NET.</summary>
    public string? Build { get; init; }

    /// <summary>The version, and after a plus the build if there is one.</summary>
    [JsonIgnore]
    public string FullVersion => Build is null ? Version : $"{Version}+{Build}";

    /// <summary>A solver's own description, with the identity of its compiled assembly unless it states a build.</summary>
    public static SolverInfo Of(ISolver solver) => solver.Info.BuiltAs(solver);

    /// <inheritdoc cref="Of(ISolver)"/>
    public static SolverInfo OfJunctions(IPhaseController controller) => controller.Info.BuiltAs(controller);

    private SolverInfo BuiltAs(object code) =>
        this with { Build = Build ?? code.GetType().Module.ModuleVersionId.ToString("N")[..BuildDigits] };
}

public sealed record SolveRequest(Network Network, TrafficState State, RouteCosts Costs)
{
    /// <summary>Whatever network is given, this one has neither its incidents nor the faults of its detectors.</summary>
    public Network Network { get; init => field = value.AsKnownToControl(); } = Network.AsKnownToControl();

    /// <summary>
    /// The <see cref="ControlPlan.WarmStart"/> of this solver's plan for the cycle just before. It is null in the first cycle, and after
    /// a cycle without a plan. It may change which of several equally good plans is found, so a replay has to pass the same one.
    /// </summary>
    public string? WarmStart { get; init; }
}

/// <summary>What the network layer hands to the junctions for one cycle.</summary>
/// <param name="Plan">Null if the solver failed or was late.</param>
/// <param name="SolveMilliseconds">Includes building the model.</param>
/// <param name="Error">Why there is no plan.</param>
public sealed record CycleDecision(string Solver, TrafficState State, ControlPlan? Plan, double SolveMilliseconds, string? Error = null)
{
    /// <summary>The solver's <see cref="SolverInfo.FullVersion"/>, if it is known.</summary>
    public string? SolverVersion { get; init; }

    /// <summary>Null unless the solver is a plugin.</summary>
    public SolveOverhead? Overhead { get; init; }
}
