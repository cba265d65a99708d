using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

/// <summary>
/// The reach and the faults of roadside detection. No controller is told of the faults, and KPIs always come from the true traffic.
/// </summary>
public sealed record SensorSettings
{
    [Description("How far upstream of a stop line a junction sees single vehicles (m).")]
    [Range(10.0, 1000.0)]
    public double RangeMetres { get; init; } = 200;

    [Description("Share of HDVs that no detector sees. CAVs report themselves.")]
    [Range(0.0, 1.0)]
    public double MissedHdvShare { get; init; }

    [Description("Standard deviation of an HDV's measured position (m).")]
    [Range(0.0, 100.0)]
    public double PositionNoiseMetres { get; init; }

    [Description("Standard deviation of an HDV's measured speed (m/s).")]
    [Range(0.0, 20.0)]
    public double SpeedNoiseMetresPerSecond { get; init; }

    [Description("Links whose detectors see no HDV at all.")]
    public IReadOnlyList<string> DeadLinks { get; init; } = [];
}
