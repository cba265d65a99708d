using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>A phase of a <see cref="ControllerTiming"/>, with the times that a technician keys in.</summary>
public sealed record ControllerPhase
{
    [Description("That of its ring phase.")]
    [Range(1, 999)]
    public required int Number { get; init; }

    [Description("When its green starts on the system clock, modulo the cycle (s).")]
    [Range(0.0, 3600.0)]
    public required double StartSeconds { get; init; }

    [Description("Its green, which is the longest green if it is actuated (s).")]
    [Range(0.0, 3600.0)]
    public required double GreenSeconds { get; init; }

    [Description("Yellow after the green (s).")]
    [Range(0.0, 120.0)]
    public required double YellowSeconds { get; init; }

    [Description("Clearance after the yellow (s).")]
    [Range(0.0, 600.0)]
    public required double AllRedSeconds { get; init; }

    [Description("Shortest green for vehicles (s).")]
    [Range(0.0, 3600.0)]
    public double? MinGreenSeconds { get; init; }

    [Description("Walk (s).")]
    [Range(0.0, 3600.0)]
    public double? WalkSeconds { get; init; }

    [Description("Flashing don't walk, the pedestrians' clearance (s).")]
    [Range(0.0, 3600.0)]
    public double? DontWalkSeconds { get; init; }

    [Description("Shortest split that a new plan may give it (s).")]
    [Range(0.0, 3600.0)]
    public double MinSplitSeconds { get; init; }

    [Description("How long before its yellow it yields, as a Type 170 controller does when don't walk starts to flash (s).")]
    [Range(0.0, 3600.0)]
    public double EarlyYieldSeconds { get; init; }

    [JsonIgnore]
    public double ClearanceSeconds => DecimalSeconds.Exact(YellowSeconds + AllRedSeconds);

    [JsonIgnore]
    public double SplitSeconds => DecimalSeconds.Exact(GreenSeconds + ClearanceSeconds);

    /// <summary>The clearance as it is simulated. It is rounded up, and so never shorter.</summary>
    [JsonIgnore]
    public int WholeClearanceSeconds => (int)Math.Ceiling(ClearanceSeconds);
}
