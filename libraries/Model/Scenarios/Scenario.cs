using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>A network, its demand and every setting of a run: the content of a scenario file.</summary>
public sealed record Scenario
{
    /// <summary>The version of a file in which no signal has a <see cref="Signal.Design"/>.</summary>
    public const int CurrentVersion = 1;

    /// <summary>The version that added designs and plans, and the newest that is read.</summary>
    public const int DesignVersion = 2;

    [Description("Version of the file format.")]
    public int Version { get; init; } = CurrentVersion;

    [Description("Name shown in results.")]
    public required string Name { get; init; }

    [Description("What the scenario is, and where its data comes from.")]
    public string? Description { get; init; }

    [Description("Whom its data has to be credited to. Maps, results and reports show it.")]
    public string? Credit { get; init; }

    [Description("Period over which queues are averaged (s). Vehicles still travelling at its end are run to their exit.")]
    [Range(1, 604_800)]
    public int DurationSeconds { get; init; } = 3600;

    [Description("True if traffic keeps to the left. Lanes are numbered from the kerb on either side.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool LeftHand { get; init; }

    [Description("Junctions, with or without signals.")]
    public required IReadOnlyList<Junction> Junctions { get; init; }

    [Description("One-way roads. A two-way street is two links.")]
    public required IReadOnlyList<Link> Links { get; init; }

    [Description("Vehicles entering the network. Flows that overlap add up.")]
    public IReadOnlyList<DemandFlow> Demand { get; init; } = [];

    [Description("Bus and tram lines. Only the SUMO plant runs them.")]
    public IReadOnlyList<TransitLine> Transit { get; init; } = [];

    [Description("Makes this share of every flow CAVs and the rest HDVs, with origins and destinations unchanged.")]
    [Range(0.0, 1.0)]
    public double? CavShare { get; init; }

    [Description("Closures, lost capacity and demand surges. The controller has no notice of them.")]
    public IReadOnlyList<Incident> Incidents { get; init; } = [];

    [Description("What the detectors see and miss.")]
    public SensorSettings Sensors { get; init; } = new();

    [Description("Settings of the controllers.")]
    public ControlSettings Control { get; init; } = new();

    [Description("Vehicles of the built-in simulator, and of a scenario exported to SUMO.")]
    public VehicleSettings Vehicles { get; init; } = new();

    [Description("People in a vehicle of each mode, by which delay is weighed.")]
    public RiderSettings Riders { get; init; } = new();

    [Description("Settings of the capacity analysis and of reports.")]
    public AnalysisSettings? Analysis { get; init; }

    [Description("The .sumocfg file that this scenario was imported from, which the SUMO plant then runs.")]
    public string? SumoConfig { get; init; }

    [Description("The Synchro file that this scenario was imported from. Retiming writes its plan into a copy of it.")]
    public string? SynchroFile { get; init; }

    [Description("A hash of the SUMO files. It is worked out whenever they are read, so a file need not give it.")]
    public string? SumoHash { get; init; }

    [Description("What was guessed or left out when the scenario was read. Every result repeats these; delete those that are settled.")]
    public IReadOnlyList<RunWarning> Warnings { get; init; } = [];

    /// <summary>The scenario without what only the plant knows: its incidents, and the faults of its detectors.</summary>
    public Scenario AsKnownToControl()
    {
        var hasFaults = Sensors is not { MissedHdvShare: 0, PositionNoiseMetres: 0, SpeedNoiseMetresPerSecond: 0, DeadLinks: [] };
        return hasFaults || Incidents is not [] ? this with { Incidents = [], Sensors = Sensors.WithoutFaults() } : this;
    }
}
