using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

/// <summary>What the roadside detects of HDVs.</summary>
public enum SensorKind
{
    /// <summary>The lane, position and speed of each one in range.</summary>
    Tracks,

    /// <summary>Only whether a loop is on, at each stop line and upstream of it.</summary>
    Loops,
}

/// <summary>
/// The kind, reach and faults of roadside detection. No controller is told of the faults, and KPIs always come from the true traffic.
/// </summary>
public sealed record SensorSettings
{
    [Description("tracks follows every vehicle in range. loops has a presence loop at each stop line and a counting loop upstream.")]
    public SensorKind Kind { get; init; }

    [Description("With loops, how far upstream of a stop line its counting loops lie, where the road is that long (m).")]
    [Range(10.0, 1000.0)]
    public double CountingMetres { get; init; } = 70;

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

    [Description("Links whose detectors see no HDV at all. Their loops stay on.")]
    public IReadOnlyList<string> DeadLinks { get; init; } = [];

    internal SensorSettings WithoutFaults() => new() { Kind = Kind, CountingMetres = CountingMetres, RangeMetres = RangeMetres };
}
