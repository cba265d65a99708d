using TrafficPlatform.Model;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Benchmarks;

/// <summary>The SUMO scenarios under <c>cities/</c> in the data folder, one to a subfolder.</summary>
internal static class Cities
{
    public static IEnumerable<Scenario> All(Bench bench) => bench.Data("cities") is not { } folder
        ? []
        : Directory.GetFiles(folder, "*.sumocfg", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(config => SumoImporter.Import(config).Scenario with { Name = Path.GetFileName(Path.GetDirectoryName(config)) ?? config });
}
