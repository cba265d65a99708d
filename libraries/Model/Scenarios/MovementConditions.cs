using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

/// <summary>What the Highway Capacity Manual asks about a movement. Only the capacity analysis reads it, and no simulator.</summary>
public sealed record MovementConditions
{
    public const double MostVehPerHour = 50_000;

    [Description("Its counted volume (veh/h). Default: what the demand sends over it.")]
    [Range(0.0, MostVehPerHour)]
    public double? VehPerHour { get; init; }

    [Description("The counted volume over the rate of the busiest 15 minutes. Default: 1.")]
    [Range(0.25, 1.0)]
    public double? PeakHourFactor { get; init; }

    [Description("Those of the volume that were counted turning on red (veh/h). Default: estimated from the gaps, if it may.")]
    [Range(0.0, MostVehPerHour)]
    public double? OnRedVehPerHour { get; init; }

    [Description("Base saturation flow (cars/h in each lane). With it, the saturation flow follows from the keys below.")]
    [Range(100.0, 5000.0)]
    public double? IdealVehPerHour { get; init; }

    [Description("Heavy vehicles (%). Default: 0.")]
    [Range(0.0, 100.0)]
    public double? HeavyPercent { get; init; }

    [Description("Grade of the approach, positive uphill (%). Default: 0.")]
    [Range(-15.0, 15.0)]
    public double? GradePercent { get; init; }

    [Description("Width of its lanes (m). Default: 3.7.")]
    [Range(1.0, 20.0)]
    public double? LaneWidthMetres { get; init; }

    [Description("True in a central business district.")]
    public bool? IsCentral { get; init; }

    [Description("Parking manoeuvres beside the kerb lane (per hour). Leave out where nobody may park.")]
    [Range(0.0, 180.0)]
    public double? ParkingPerHour { get; init; }

    [Description("Buses that stop in the kerb lane (per hour).")]
    [Range(0.0, 250.0)]
    public double? BusesPerHour { get; init; }

    [Description("A factor on the saturation flow for whatever else was measured. Default: 1.")]
    [Range(0.05, 5.0)]
    public double? LocalFactor { get; init; }

    [Description("People who cross the road that it turns into (per hour).")]
    [Range(0.0, 5000.0)]
    public double? PedestriansPerHour { get; init; }

    [Description("Cyclists whose path it turns across (per hour).")]
    [Range(0.0, 5000.0)]
    public double? BicyclesPerHour { get; init; }

    [Description("Lost time beyond its yellow and all-red (s). It is negative where drivers use more of the yellow. Default: 0.")]
    [Range(-20.0, 20.0)]
    public double? ExtraLostSeconds { get; init; }

    [Description("Its rate of arrivals on green over its mean rate. Default: from the platoons of the signals before it.")]
    [Range(0.0, 3.0)]
    public double? PlatoonRatio { get; init; }
}

/// <summary>What the capacity analysis and the reports need to know about a scenario as a whole.</summary>
public sealed record AnalysisSettings
{
    public const double MetresPerFoot = 0.3048, KmPerMile = 1.609344;

    [Description("True if reports give lengths in feet and speeds in mph. The scenario itself stays in metres.")]
    public bool UsesFeet { get; init; }

    [Description("The trips of the demand that was fitted to the counted volumes. Those count only while the demand has this total.")]
    [Range(0.0, DemandFlow.MostVehicles)]
    public double? FittedTrips { get; init; }

    [Description("The time of day at which the scenario starts (min after midnight). Reports then name periods by the clock.")]
    [Range(0.0, 1440.0)]
    public double? ClockStartMin { get; init; }

    /// <summary>The trips of a demand, as <see cref="FittedTrips"/> counts them.</summary>
    public static double TripsOf(IEnumerable<DemandFlow> demand) =>
        Math.Round(demand.Sum(flow => flow.VehiclesBetween(0, double.MaxValue)), 1);
}
