using System.Text.Json;

namespace TrafficPlatform.Sumo;

/// <summary>Refuses edits to an imported scenario that SUMO's own files would silently overrule.</summary>
internal static class ScenarioEdits
{
    /// <returns>The import that the scenario was edited from. One that has no specification may come from release 0.1.0.</returns>
    public static CityImport Check(Scenario scenario, City city)
    {
        var mayBeOld = !ReferenceEquals(scenario.Junctions, city.Scenario.Junctions)
            && scenario.Junctions.All(junction => junction.Signal?.Specification is null);
        CityImport[] imports = mayBeOld ? [city.FirstRelease, city.Current] : [city.Current];
        var (import, differences) = imports.Select(each => (each, Places: Differences(scenario, each.Scenario).ToList()))
            .MinBy(each => each.Places.Count);
        var problems = differences.Take(5).Select(place => new InputProblem(
            scenario.Name,
            place,
            $"This differs from {Path.GetFileName(city.Config.Path)}, whose roads, stages, intergreens and vehicles are what SUMO runs. Change the SUMO files "
            + "and import them again, use --plant builtin, or remove 'sumoConfig' to run the scenario as it is written.")).ToList();
        return problems.Count > 0 ? throw new InputException(problems) : import;
    }

    private static IEnumerable<string> Differences(Scenario edited, Scenario shipped) =>
        Compare("links", edited.Links, shipped.Links, link => link with { StorageVehicles = null, Shape = null, ClosedToCavs = false })
            .Concat(Compare("junctions", edited.Junctions, shipped.Junctions, WithoutTiming))
            .Concat(Compare("demand", edited.Demand, shipped.Demand, flow => flow))
            .Concat(edited.Vehicles with { CavTimeGapSeconds = shipped.Vehicles.CavTimeGapSeconds } == shipped.Vehicles ? [] : ["vehicles"]);

    private static string WithoutTiming(Junction junction) => JsonSerializer.Serialize(
        (object?[])
        [
            junction.Id,
            junction.Movements,
            junction.Signal?.Phases.Select(phase => phase with { Name = null, GreenSeconds = null, MinGreenSeconds = null }).ToArray(),
        ],
        TrafficJson.Compact);

    private static IEnumerable<string> Compare<T, TPart>(string name, IReadOnlyList<T> edited, IReadOnlyList<T> shipped, Func<T, TPart> fixedPart) =>
        ReferenceEquals(edited, shipped) ? []
        : edited.Count != shipped.Count ? [name]
        : Enumerable.Range(0, edited.Count).Where(index => !Equals(fixedPart(edited[index]), fixedPart(shipped[index]))).Select(index => $"{name}[{index}]");
}
