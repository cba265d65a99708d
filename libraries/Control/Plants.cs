using TrafficPlatform.Model;
using TrafficPlatform.Simulation;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Control;

/// <summary>The simulators that a run can use.</summary>
public static class Plants
{
    private static readonly OrderedDictionary<string, Func<Network, PlantOptions, IPlant>> Factories = new()
    {
        ["builtin"] = (network, options) => new MicroSimulator(network, options),
        ["sumo"] = (network, options) => new SumoPlant(network, options),
    };

    public static IReadOnlyList<string> Names { get; } = [.. Factories.Keys];

    /// <summary>The plant that a run uses: the one it names, else SUMO for a scenario imported from SUMO.</summary>
    public static string NameFor(Scenario scenario, RunOptions options) => options.Plant ?? (scenario.SumoConfig is null ? "builtin" : "sumo");

    internal static IPlant Create(string name, Network network, PlantOptions options) => Factories.TryGetValue(name, out var create)
        ? create(network, options)
        : throw new InputException($"There is no plant '{name}'. Choose from: {string.Join(", ", Names)}.");
}
