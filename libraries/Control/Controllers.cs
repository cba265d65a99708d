using TrafficPlatform.Model;
using TrafficPlatform.Optimization;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>A controller is a kind of junction control and, for most, a solver that steers it.</summary>
public static class Controllers
{
    public const string Default = "lookahead";

    /// <summary>The built-in controllers, baselines first. The name of any other solver is a controller too.</summary>
    public static IReadOnlyList<string> Names { get; } =
        ["fixed", "actuated", "fully-actuated", "max-pressure", .. Solvers.All.Select(solver => solver.Info.Name), Default];

    /// <summary>The solver that a controller asks each cycle, or null if it needs none.</summary>
    public static string? SolverOf(string controller) => controller switch
    {
        "fixed" or "actuated" or "fully-actuated" or "max-pressure" => null,
        "lookahead" => "headway",
        _ => controller,
    };

    internal static (JunctionControl Junctions, SignalMode Mode) SignalsOf(string controller) => controller switch
    {
        "fixed" => (JunctionControl.Splits, SignalMode.Shipped),
        "actuated" => (JunctionControl.Actuated, SignalMode.Actuated),
        "fully-actuated" => (JunctionControl.Actuated, SignalMode.Commanded),
        "max-pressure" => (JunctionControl.MaxPressure, SignalMode.Commanded),
        "lookahead" => (JunctionControl.Lookahead, SignalMode.Commanded),
        _ => (JunctionControl.Splits, SignalMode.Commanded),
    };
}
