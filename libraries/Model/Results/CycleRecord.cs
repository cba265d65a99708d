using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

public enum PlanSource
{
    /// <summary>The controller uses no solver.</summary>
    None,

    /// <summary>This cycle's plan.</summary>
    Solver,

    /// <summary>The last valid plan, because this cycle had none.</summary>
    LastPlan,

    /// <summary>Fixed time, or the junction layer on its own: there is no recent plan, or queues are too short to apply one.</summary>
    FixedTime,
}

/// <summary>What happened during one cycle of a run.</summary>
public sealed record CycleRecord
{
    /// <summary>Counted from 0.</summary>
    public required int Cycle { get; init; }

    public required int StartSeconds { get; init; }

    public required int EndSeconds { get; init; }

    /// <summary>The share of the run that is done, from 0 to 1. It is an estimate, which allows for the last vehicles to leave.</summary>
    public double Progress { get; init; }

    public string? Solver { get; init; }

    /// <summary>Whether the controller was timing the signals, by activation rule (13).</summary>
    public bool Active { get; init; }

    public PlanSource Source { get; init; }

    /// <summary>Why this cycle counts as a fallback, if it does.</summary>
    public string? Fallback { get; init; }

    public double? SolveMilliseconds { get; init; }

    /// <inheritdoc cref="CycleDecision.Overhead"/>
    public SolveOverhead? Overhead { get; init; }

    public double? Objective { get; init; }

    public double? CavHeadwaySeconds { get; init; }

    public double? HdvHeadwaySeconds { get; init; }

    /// <summary>Stopped vehicles in the whole network, averaged over the cycle.</summary>
    public double QueueVehicles { get; init; }

    /// <summary>Of those, the ones that waited to enter it. Null in a cycle that was stored without telling them apart.</summary>
    public double? WaitingVehicles { get; init; }

    /// <summary>Counts since the start of the run; <see cref="VehicleCounts.Arrived"/> is the cumulative outflow.</summary>
    public required VehicleCounts Vehicles { get; init; }

    /// <summary>KPIs so far, from the vehicles' speeds second by second. The run's result has the plant's own accounts.</summary>
    public required Kpis Kpis { get; init; }

    /// <summary>In the scenario's order of links.</summary>
    public IReadOnlyList<LinkRecord> Links { get; init; } = [];

    public IReadOnlyList<SignalRecord> Signals { get; init; } = [];

    /// <summary>The CAV shares in force, at links that offer a choice.</summary>
    public IReadOnlyList<RouteShare> Routing { get; init; } = [];

    /// <summary>What the detectors saw, if <see cref="ControlSettings.KeepMeasurements"/> is set.</summary>
    public Measurement? Measurement { get; init; }

    /// <summary>Those of all signals in order of time, if <see cref="RunOptions.Events"/> asks for them. They are not stored.</summary>
    [JsonIgnore]
    public IReadOnlyList<SignalEvent>? Events { get; init; }

    /// <summary>What the channels of those events are. It is the same in every cycle.</summary>
    [JsonIgnore]
    public IReadOnlyList<LoggedDetector>? Detectors { get; init; }
}

/// <param name="CavQueue">Stopped CAVs, averaged over the cycle.</param>
/// <param name="HdvQueue">Stopped HDVs, averaged over the cycle.</param>
/// <param name="Outflow">Vehicles that left it.</param>
/// <param name="ModelledSaturationFlow">What the plan assumed (veh/h per lane).</param>
/// <param name="MeasuredSaturationFlow">From the headways of discharging queues (veh/h per lane), if there were any.</param>
public sealed record LinkRecord(
    string Link, double CavQueue, double HdvQueue, int Outflow, double? ModelledSaturationFlow, double? MeasuredSaturationFlow)
{
    /// <summary>The part of <see cref="CavQueue"/> that was not on the link, but waited to enter the network there. Null for 0.</summary>
    public double? CavWaiting { get; init; }

    /// <summary>The same part of <see cref="HdvQueue"/>.</summary>
    public double? HdvWaiting { get; init; }
}

/// <param name="GreenSeconds">How long each stage was green during the cycle.</param>
/// <param name="Changes">The stage at the cycle's start, and every change after it.</param>
public sealed record SignalRecord(string Junction, IReadOnlyList<int> GreenSeconds, IReadOnlyList<PhaseChange> Changes)
{
    /// <summary>The cycle that it ran or was moving to, if a plan set cycles or offsets.</summary>
    public int? CycleSeconds { get; init; }

    /// <summary>The offset that goes with <see cref="CycleSeconds"/>.</summary>
    public int? OffsetSeconds { get; init; }

    /// <summary>
    /// What its approaches showed at the cycle's start, and every change after it. Null with one ring, where the stages tell that.
    /// </summary>
    public IReadOnlyList<ApproachColours>? Approaches { get; init; }
}

/// <param name="Colours">For each of the signal's <see cref="LinksOf"/>, the best colour of its movements: G, y or r.</param>
public sealed record ApproachColours(int TimeSeconds, string Colours)
{
    /// <summary>The links whose movements a signal controls, in the scenario's order.</summary>
    public static IEnumerable<int> LinksOf(Network network, NetworkSignal signal) =>
        signal.Movements.Select(movement => network.Movements[movement].From).Distinct().Order();
}

/// <param name="Phase">Counted from 0, and -1 during yellow and clearance or a stage that is not in the plan.</param>
public sealed record PhaseChange(int TimeSeconds, int Phase)
{
    /// <summary>The numbers of the phases that are green in a stage that is not in the plan. Null at any other time.</summary>
    public IReadOnlyList<int>? Numbers { get; init => field = value is null ? null : new ValueList<int>(value); }
}
