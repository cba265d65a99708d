using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>What calls a phase when no detector does, in the order of Synchro's numbers.</summary>
public enum Recall
{
    None,
    Minimum,
    Pedestrian,
    Maximum,
    RestInWalk,
}

/// <summary>One green of one ring with its clearance, such as NEMA's phase 2. Its times are those that a technician keys in.</summary>
public sealed record SignalPhase
{
    [Description("Its number in the controller.")]
    [Range(1, 999)]
    public required int Number { get; init; }

    [Description("Label for sheets.")]
    public string? Name { get; init; }

    [Description("The ring that runs it. A ring runs one phase at a time.")]
    [Range(1, 9)]
    public int Ring { get; init; } = 1;

    [Description("The side of the barriers that it is on. Only phases on the same side can be green together.")]
    [Range(1, 64)]
    public int Barrier { get; init; } = 1;

    [Description("Incoming links or movements (from>to) with a protected green. One that several phases serve is an overlap.")]
    public IReadOnlyList<string> Serves { get; init => field = new ValueList<string>(value); } = new ValueList<string>([]);

    [Description("Incoming links or movements (from>to) that may go but give way, unless another phase serves them meanwhile.")]
    public IReadOnlyList<string> Permits { get; init => field = new ValueList<string>(value); } = new ValueList<string>([]);

    [Description("Phases that may not run beside it, although their rings and barriers would let them.")]
    public IReadOnlyList<int> ConflictsWith { get; init => field = new ValueList<int>(value); } = new ValueList<int>([]);

    [Description("Shortest green for vehicles (s). Default: 5.")]
    [Range(0.0, 3600.0)]
    public double? MinGreenSeconds { get; init; }

    [Description("Yellow after the green (s).")]
    [Range(0.0, 120.0)]
    public required double YellowSeconds { get; init; }

    [Description("Clearance after the yellow (s).")]
    [Range(0.0, 600.0)]
    public required double AllRedSeconds { get; init; }

    [Description("Shortest split that a new plan may give it (s).")]
    [Range(0.0, 3600.0)]
    public double? MinSplitSeconds { get; init; }

    [Description("How long each actuation extends the green (s).")]
    [Range(0.0, 3600.0)]
    public double? PassageSeconds { get; init; }

    [Description("What gap reduction brings the passage time down to (s).")]
    [Range(0.0, 3600.0)]
    public double? MinGapSeconds { get; init; }

    [Description("The time before gap reduction starts (s).")]
    [Range(0.0, 3600.0)]
    public double BeforeReductionSeconds { get; init; }

    [Description("The time that gap reduction takes (s).")]
    [Range(0.0, 3600.0)]
    public double ReductionSeconds { get; init; }

    [Description("What calls it when no detector does: none, minimum, pedestrian, maximum or restInWalk.")]
    public Recall Recall { get; init; }

    [Description("True if it comes on without a call when another ring crosses the barrier.")]
    public bool DualEntry { get; init; }

    [Description("Whether a gap-out is final. Otherwise a phase that waits at the barrier can be extended again.")]
    public bool StaysGappedOut { get; init; }

    [Description("Walk (s).")]
    [Range(0.0, 3600.0)]
    public double? WalkSeconds { get; init; }

    [Description("Flashing don't walk, the pedestrians' clearance (s).")]
    [Range(0.0, 3600.0)]
    public double? DontWalkSeconds { get; init; }

    [Description("How often its push buttons are pressed (per hour).")]
    [Range(0.0, 100_000.0)]
    public double? PedestrianCallsPerHour { get; init; }

    [Description("True if no controller may skip it, since nothing detects the pedestrians or the trains that wait for it.")]
    public bool EveryCycle { get; init; }

    [Description("True if no controller may give it less green than its plan does, as where a train passes.")]
    public bool KeepsItsGreen { get; init; }

    [JsonIgnore]
    public double ClearanceSeconds => DecimalSeconds.Exact(YellowSeconds + AllRedSeconds);

    /// <summary>The yellow as it is simulated. It is rounded up, and so never shorter.</summary>
    [JsonIgnore]
    public int WholeYellowSeconds => (int)Math.Ceiling(YellowSeconds);

    /// <summary>The clearance as it is simulated. It is rounded up, and so never shorter.</summary>
    [JsonIgnore]
    public int WholeClearanceSeconds => (int)Math.Ceiling(ClearanceSeconds);

    /// <summary>What its pedestrians need of its green.</summary>
    [JsonIgnore]
    public double CrossingSeconds => (WalkSeconds ?? 0) + (DontWalkSeconds ?? 0);

    /// <summary>The green that holds its minimum green and its pedestrians' time.</summary>
    [JsonIgnore]
    public double NeededGreenSeconds =>
        DecimalSeconds.Exact(Math.Max(MinGreenSeconds ?? ControlSettings.DefaultMinGreenSeconds, CrossingSeconds));

    [JsonIgnore]
    public double NeededSplitSeconds => DecimalSeconds.Exact(NeededGreenSeconds + ClearanceSeconds);

    /// <summary>The split that keeps all its minimums.</summary>
    [JsonIgnore]
    public double ShortestSplitSeconds => Math.Max(MinSplitSeconds ?? 0, NeededSplitSeconds);

    /// <summary>Whether the two may be green together. No phase runs beside itself.</summary>
    public bool RunsBeside(SignalPhase other) =>
        other.Barrier == Barrier && other.Ring != Ring && !ConflictsWith.Contains(other.Number) && !other.ConflictsWith.Contains(Number);
}
