using System.Text.RegularExpressions;
using TrafficPlatform.Model;
using TrafficPlatform.Signals;
using static System.FormattableString;

namespace TrafficPlatform.Control;

/// <summary>Gathers the warnings of scenarios and of runs. Every command, route and page gets them from here.</summary>
public static partial class RunWarnings
{
    /// <summary>What can be said of a scenario before a controller is chosen, the signals that none could control included.</summary>
    /// <param name="plant">Null for the scenario's own.</param>
    public static IReadOnlyList<RunWarning> OfScenario(Network network, string? plant = null) =>
    [
        .. BeforeRun(network.Scenario, plant),
        .. network.Scenario.SumoConfig is null ? network.Signals.SelectMany(signal => OfSignal(network, signal))
            : network.Scenario.Warnings.Where(IsOfControl),
    ];

    /// <summary>Those that hold under every controller. A result's warnings start with them.</summary>
    /// <param name="plant">Null for the scenario's own.</param>
    public static IReadOnlyList<RunWarning> BeforeRun(Scenario scenario, string? plant = null) =>
    [
        .. scenario.Warnings.Where(warning => !IsOfControl(warning)),
        .. ScenarioDoubts.Of(scenario),
        .. scenario.SumoConfig is not null && plant == Plants.BuiltIn ? [CityOnBuiltIn] : Array.Empty<RunWarning>(),
        .. Plants.NameFor(scenario, new RunOptions { Plant = plant }) == Plants.BuiltIn ? IgnoredByBuiltIn(scenario) : [],
        .. plant == Plants.Sumo && scenario.Junctions.Any(HasSaturationFlows) ? [SaturationOnSumo] : Array.Empty<RunWarning>(),
    ];

    /// <summary>
    /// The warnings of several runs as one list. Those that differ only in their figures are given once, and a warning that not
    /// every controller has names in its place those that do.
    /// </summary>
    public static IReadOnlyList<RunWarning> Together(IEnumerable<(string Controller, IReadOnlyList<RunWarning> Warnings)> runs)
    {
        var all = runs.ToList();
        var controllers = all.DistinctBy(run => run.Controller).Count();
        var alike = all.SelectMany(run => run.Warnings.Select(warning => (run.Controller, Warning: warning)))
            .GroupBy(entry => (entry.Warning.Code, entry.Warning.Place, Figures().Replace(entry.Warning.Message, "")));
        return
        [
            .. from same in alike
               let first = same.First().Warning
               let names = same.Select(entry => entry.Controller).Distinct().ToList()
               select first with
               {
                   Place = names.Count == controllers ? first.Place : $"{string.Join(", ", names)}: {first.Place}",
                   Message = same.All(entry => entry.Warning == first) && same.Count() == all.Count(run => names.Contains(run.Controller))
                       ? first.Message
                       : $"{first.Message} (From {same.First().Controller}; {same.Count()} of {all.Count} runs have this warning.)",
               },
        ];
    }

    /// <inheritdoc cref="Together(IEnumerable{ValueTuple{string, IReadOnlyList{RunWarning}}})"/>
    public static IReadOnlyList<RunWarning> Together(IEnumerable<RunResult> runs) =>
        Together(runs.Select(run => (run.Controller, run.Warnings)));

    /// <summary>Those that depend on the controller. Where a file's stages overrule an actuated design, none can run it.</summary>
    internal static IEnumerable<RunWarning> OfController(Network network, string controller)
    {
        bool IsOverruled(NetworkSignal signal) => !JunctionControllers.IsActuated(network, signal)
            && network.Scenario.Junctions[signal.Junction].Signal?.HasActuatedPlan() == true;
        return controller == Controllers.Fixed || network.Signals.Any(IsOverruled) ? ScenarioDoubts.UnderFixedTime(network.Scenario) : [];
    }

    /// <param name="ranToClear">Whether the plant waited for traffic to clear. At a set end, vehicles on their way are no fault.</param>
    internal static IEnumerable<RunWarning> OfVehicles(VehicleCounts vehicles, bool ranToClear)
    {
        (string Code, int Count, string What)[] faults =
        [
            (WarningCodes.VehiclesStuck, ranToClear ? vehicles.Running + vehicles.Waiting : 0,
                "vehicles never arrived, so their delay is only counted so far. Look for a gridlock, or for too much demand."),
            (WarningCodes.VehiclesTeleported, vehicles.Teleported,
                "vehicles were teleported, which hides some delay. Look for a jam or a wrong lane, or run with --no-teleport."),
            (WarningCodes.VehiclesCollided, vehicles.Collisions,
                "collisions were reported. SUMO's own warnings say where; check those junctions and the vehicles' time gaps."),
        ];
        return faults.Where(fault => fault.Count > 0)
            .Select(fault => new RunWarning(fault.Code, Invariant($"{fault.Count:N0} {fault.What}"), "vehicles"));
    }

    private static RunWarning CityOnBuiltIn => new(
        WarningCodes.PlantMismatch,
        "The built-in simulator runs a simplified copy of this city, without lane changes or SUMO's drivers, and may show less than "
            + "half of SUMO's delay. It has no pedestrians or stops, and takes every vehicle for a car. "
            + "Use the plant sumo for figures to quote.",
        "plant");

    private static RunWarning SaturationOnSumo => new(
        WarningCodes.PlantIgnores,
        "SUMO does not use the movements' own saturation flows. Its drivers all have vehicles.hdvReactionSeconds, and slow down to turn.",
        "saturationVehPerHour");

    private static bool HasSaturationFlows(Junction junction) =>
        junction.Movements?.Any(movement => movement.SaturationVehPerHour is not null) == true;

    private static IEnumerable<RunWarning> IgnoredByBuiltIn(Scenario scenario)
    {
        const string Advice = "Use the plant sumo to simulate and count them.";
        if (scenario.Junctions.Any(junction => junction.Signal?.Crossings is [_, ..]))
        {
            yield return new(
                WarningCodes.PlantIgnores,
                $"The built-in simulator has no pedestrians. Crossings show walk and keep their clearances, but nobody uses them. {Advice}",
                "crossings");
        }

        if (scenario.Transit.Count > 0)
        {
            yield return new(WarningCodes.PlantIgnores, $"The built-in simulator does not run the buses and trams. {Advice}", "transit");
        }
    }

    /// <summary>A run gives its own account of these, since under fixed time no signal is meant to be controlled.</summary>
    private static bool IsOfControl(RunWarning warning) => warning.Code == WarningCodes.SignalUncontrolled;

    private static IEnumerable<RunWarning> OfSignal(Network network, NetworkSignal signal)
    {
        var setup = new SignalSetup(network, signal, SignalLayout.Of(network, signal), isAdaptive: false);
        var warnings = setup.Warnings.Concat(TimetableWarnings.OfSignal(signal.Id, setup));
        return setup.LeftAloneBecause is { } reason ? warnings.Prepend(SignalSetup.LeftAlone(signal.Id, reason)) : warnings;
    }

    /// <summary>Numbers, and the examples that SUMO's warnings give in brackets.</summary>
    [GeneratedRegex(@"\d[\d,.]*|\(.*\)")]
    private static partial Regex Figures();
}
