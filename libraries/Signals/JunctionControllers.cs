using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>A junction controller as it is offered, and what its cabinet has to provide.</summary>
/// <param name="Description">One or two sentences for someone who chooses between controllers.</param>
/// <param name="Make">Makes the controller of one junction.</param>
internal sealed record JunctionKind(string Name, string Description, Func<JunctionSite, IJunctionController> Make)
{
    /// <summary>Whether it decides by the detectors. Only then are they scanned, and then the red limit binds it.</summary>
    public bool ReadsDetectors { get; init; } = true;

    /// <summary>Whether it keeps to the plan that it is given, so that the network layer may take that timing to be running.</summary>
    public bool FollowsPlan { get; init; }

    /// <summary>Whether it serves the push buttons of crossings. Otherwise only the red limit does.</summary>
    public bool HasButtons { get; init; }

    /// <summary>Whether a signal with an actuated plan is run by the detectors of its design, as on the street.</summary>
    public bool RunsAsBuilt { get; init; }

    /// <summary>Whether it leaves a signal to the plant's own program where that is actuated.</summary>
    public bool KeepsPlantsActuation { get; init; }

    /// <summary>The solver that is asked each cycle beside it, or null if it needs none.</summary>
    public string? Solver { get; init; }

    /// <summary>What a plant that has signal programs of its own is to do with them.</summary>
    public SignalMode Mode { get; init; } = SignalMode.Commanded;
}

/// <summary>The registry of junction controllers. Each is offered under its name wherever a controller can be chosen.</summary>
internal static class JunctionControllers
{
    public const string Fixed = "fixed";
    public const string AsBuilt = "as-built";
    public const string FullyActuated = "fully-actuated";
    public const string MaxPressure = "max-pressure";
    public const string Lookahead = "lookahead";

    public static IReadOnlyList<JunctionKind> All { get; } =
    [
        new(Fixed, "The scenario's own programs, and a Synchro file's as fixed time.", site => new SplitSchedule(site.Program))
        {
            ReadsDetectors = false,
            FollowsPlan = true,
            Mode = SignalMode.Shipped,
        },
        new(AsBuilt, "Each signal as its file says: pretimed, free or actuated-coordinated. The usual baseline.", ActuatedRings.For)
        {
            ReadsDetectors = false,
            FollowsPlan = true,
            RunsAsBuilt = true,
            Mode = SignalMode.Shipped,
        },
        new("actuated", "Extends a green while vehicles keep coming.", site => new GapActuated(site)) { Mode = SignalMode.Actuated },
        new(FullyActuated, "Actuated control that skips stages, on SUMO too.", site => new GapActuated(site)),
        new(MaxPressure, "Serves the stage with the largest queue imbalance.", site => new MaxPressure(site)),
        new(Lookahead, "Recommended. Junctions plan ahead each second, and CAVs are routed.", site => new Lookahead(site))
        {
            HasButtons = true,
            Solver = "headway",
        },
    ];

    /// <summary>Whether a signal has a design with a plan that its detectors run.</summary>
    public static bool IsActuated(Network network, NetworkSignal signal) => signal is { HasRings: true, View.HasOwnLimits: false }
        && network.Scenario.Junctions[signal.Junction].Signal?.HasActuatedPlan() == true;

    public static JunctionKind Named(string name) => All.First(kind => kind.Name == name);
}
