using TrafficPlatform.Model;
using TrafficPlatform.Simulation;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Control;

/// <summary>A simulator that a run can use.</summary>
/// <param name="Title">What pages call it.</param>
public sealed record PlantDefinition(string Name, string Title, Func<Network, PlantOptions, IPlant> Create)
{
    /// <summary>Whether it has a window of its own, which <see cref="PlantOptions.Gui"/> opens.</summary>
    public bool HasWindow { get; init; }
}

/// <summary>The registry of plants. The command line, the API, the dashboard and the experiments all offer what is listed here.</summary>
public static class Plants
{
    public const string BuiltIn = "builtin";
    public const string Sumo = "sumo";

    public static IReadOnlyList<PlantDefinition> All { get; } =
    [
        new(BuiltIn, "Built-in simulator", (network, options) => new MicroSimulator(network, options)),
        new(Sumo, "SUMO", (network, options) => new SumoPlant(network, options)) { HasWindow = true },
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(plant => plant.Name)];

    /// <summary>The plant that a run uses: the one it names, else SUMO for a scenario imported from SUMO.</summary>
    public static string NameFor(Scenario scenario, RunOptions options) => options.Plant ?? (scenario.SumoConfig is null ? BuiltIn : Sumo);

    /// <returns>Null if there is no such plant.</returns>
    public static PlantDefinition? Find(string name) => All.FirstOrDefault(plant => plant.Name == name);

    internal static IPlant Create(string name, Network network, PlantOptions options) =>
        Find(name)?.Create(network, options)
            ?? throw new InputException($"There is no plant '{name}'. Choose from: {string.Join(", ", Names)}.");
}
