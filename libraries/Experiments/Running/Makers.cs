using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Optimization;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Experiments;

/// <summary>The versions that would make a run now. Replicas may differ, and of a part that is offline nothing is known.</summary>
/// <param name="SolverVersions">By name, each <see cref="SolverInfo.FullVersion"/>.</param>
internal sealed record Makers(IReadOnlyList<string?> Programs, IReadOnlyList<string?> Sumos, ILookup<string, string> SolverVersions)
{
    public static Makers Here(IEnumerable<SolverInfo> plugins) => new(
        [Provenance.ThisProgram],
        [SumoPlant.InstalledVersion],
        Solvers.All.Select(SolverInfo.Of).Concat(plugins).ToLookup(solver => solver.Name, solver => solver.FullVersion));

    /// <summary>False if a result names a version that has since been replaced.</summary>
    public bool CouldHaveMade(RunResult result) => result.Provenance is not { } made
        || (Fits(made.ProgramVersion, Programs)
            && Fits(made.SumoVersion, Sumos)
            && Fits(made.SolverVersion, SolverVersions[Controllers.SolverOf(result.Controller) ?? ""]));

    private static bool Fits(string? used, IEnumerable<string?> present) =>
        used is null || present.All(version => version is null) || present.Contains(used);
}
