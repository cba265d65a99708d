using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

public enum IncidentKind
{
    /// <summary>No vehicle enters the link.</summary>
    Closure,

    /// <summary>The link discharges at <see cref="Incident.Factor"/> of its capacity.</summary>
    Capacity,

    /// <summary>Demand is multiplied by <see cref="Incident.Factor"/>.</summary>
    Surge,
}

/// <summary>A disturbance in the plant that the demand forecast does not include.</summary>
public sealed record Incident
{
    [Description("closure, capacity or surge.")]
    public required IncidentKind Kind { get; init; }

    [Description("The link affected. A surge without one raises every origin.")]
    public string? Link { get; init; }

    [Description("Start (min).")]
    [Range(0.0, 10_080.0)]
    public double FromMin { get; init; }

    [Description("End (min).")]
    [Range(0.0, 10_080.0)]
    public required double ToMin { get; init; }

    [Description("For capacity, the share that is left (above 0, up to 1). For a surge, the multiple of demand (1 or more).")]
    [Range(0.0, 100.0)]
    public double Factor { get; init; } = 1;

    public bool IsActive(double timeSeconds) => timeSeconds >= FromMin * 60 && timeSeconds < ToMin * 60;
}
