using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

public enum VehicleClass
{
    /// <summary>Human-driven: its route is unknown to the controller.</summary>
    Hdv,

    /// <summary>Connected and automated: it reports its destination and follows guidance.</summary>
    Cav,
}

/// <summary>Poisson arrivals at a steady rate over an interval: one row of a demand table.</summary>
public sealed record DemandFlow
{
    /// <summary>The expected vehicles of all flows that one run can hold, surges included.</summary>
    public const int MostVehicles = 5_000_000;

    [Description("cav or hdv.")]
    public required VehicleClass Class { get; init; }

    [Description("Link on which the vehicles enter.")]
    public required string Origin { get; init; }

    [Description("Link at whose end they leave. Default: an exit drawn evenly from those they can reach.")]
    public string? Destination { get; init; }

    [Description("Links that they pass in order on the way to the destination, by the quickest way from each to the next.")]
    public IReadOnlyList<string>? Via { get; init => field = value is null ? null : new ValueList<string>(value); }

    [Description("Start of the interval (min).")]
    [Range(0.0, 10_080.0)]
    public double FromMin { get; init; }

    [Description("End of the interval (min).")]
    [Range(0.0, 10_080.0)]
    public required double ToMin { get; init; }

    [Description("Arrival rate (veh/h).")]
    [Range(0.0, 100_000.0)]
    public required double VehPerHour { get; init; }

    [Description("True for buses and other vehicles that cavShare leaves as they are.")]
    public bool KeepsClass { get; init; }

    /// <summary>The vehicles expected between two times.</summary>
    public double VehiclesBetween(double fromSeconds, double toSeconds) =>
        VehPerHour / 3600 * Math.Max(0, Math.Min(toSeconds, ToMin * 60) - Math.Max(fromSeconds, FromMin * 60));
}
