using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>The built-in solvers.</summary>
public static class Solvers
{
    /// <summary>The name of the solver that sets cycles and offsets.</summary>
    public const string Coordinated = "coordinated";

    private static readonly ConvexSolver Headway = new(
        "headway",
        "Each vehicle that leaves uses its own class's headway of green; a convex QP.",
        problem => Headways.Uniform(problem, problem.CavHeadwaySeconds, problem.HdvHeadwaySeconds),
        "cavHeadwaySeconds",
        "hdvHeadwaySeconds");

    public static IReadOnlyList<ISolver> All { get; } =
    [
        Headway,
        new ConvexSolver(
            "constant-sf",
            "One saturation flow for every link; a convex QP.",
            problem => Headways.Uniform(problem, 3600 / problem.Network.Control.SaturationFlow, 3600 / problem.Network.Control.SaturationFlow),
            "saturationFlow"),
        new MilpSolver(),
        new FastDynamicSolver(),
        new CoordinatedSolver(Headway),
    ];

    /// <returns>Null if no built-in solver has that name.</returns>
    public static ISolver? Find(string name) => All.FirstOrDefault(solver => solver.Info.Name == name);

    /// <summary>Whether a run with a solver takes minutes where the others take seconds.</summary>
    public static bool IsSlow(ISolver solver) => solver is MilpSolver;
}
