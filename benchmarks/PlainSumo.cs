using TrafficPlatform.Model;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Benchmarks;

/// <summary>
/// Runs a city in SUMO alone, from the plant's own copy of the configuration, since a city's own may write into its folder.
/// </summary>
internal static class PlainSumo
{
    /// <param name="programs">An additional file to load after the city's own, as a full path.</param>
    /// <param name="arguments">Further ones for SUMO.</param>
    public static PlantTotals Run(Network network, int seed, string? programs = null, params string[] arguments)
    {
        using var folder = new ScratchFolder();
        var options = new PlantOptions(seed, SignalMode.Shipped);
        var setup = CitySetup.Prepare(network, options, folder.Path);
        if (programs is not null)
        {
            setup.AddFile(programs);
        }

        RunFiles.Write(folder.Path, setup, network.Scenario, options);
        using var sumo = new SumoProcess("sumo", folder.Path, ["-c", RunFiles.Config, .. arguments]);
        sumo.WaitForSuccess();
        return RunFiles.ReadTotals(folder.Path, discarded: (0, 0));
    }
}
