using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

/// <summary>Vehicle parameters. The defaults are those of the paper's appendix.</summary>
public sealed record VehicleSettings
{
    [Description("Vehicle length (m).")]
    [Range(1.0, 30.0)]
    public double LengthMetres { get; init; } = 4;

    [Description("Gap between standing vehicles (m).")]
    [Range(0.1, 10.0)]
    public double StandstillGapMetres { get; init; } = 1;

    [Description("Greatest acceleration (m/s²).")]
    [Range(0.5, 10.0)]
    public double Acceleration { get; init; } = 3;

    [Description("Normal deceleration (m/s²).")]
    [Range(1.0, 10.0)]
    public double Deceleration { get; init; } = 4;

    [Description("Greatest deceleration (m/s²).")]
    [Range(1.0, 12.0)]
    public double MaxDeceleration { get; init; } = 6;

    [Description("Reaction time of an HDV in the Gipps model (s).")]
    [Range(0.3, 5.0)]
    public double HdvReactionSeconds { get; init; } = 1.8;

    [Description("Time gap that a CAV keeps under CACC (s).")]
    [Range(0.3, 3.0)]
    public double CavTimeGapSeconds { get; init; } = 0.9;

    [Description("CACC gain on the gap error, per 0.1 s step (1/s).")]
    [Range(0.01, 0.6)]
    public double CaccDistanceGain { get; init; } = 0.5;

    [Description("CACC gain on the gap error's rate of change.")]
    [Range(0.0, 0.25)]
    public double CaccSpeedGain { get; init; } = 0.0125;
}
