namespace TrafficPlatform.Model;

/// <summary>The usual measures of a movement, an approach or a junction.</summary>
public sealed record TrafficMeasures
{
    /// <summary>The highest delay of levels A to E, from the Highway Capacity Manual.</summary>
    private static readonly int[] SignalledLimitsSeconds = [10, 20, 35, 55, 80], UnsignalledLimitsSeconds = [10, 15, 25, 35, 50];

    /// <summary>Those that crossed the line. An approach and a junction also have those that were still on it at the end.</summary>
    public int Vehicles { get; init; }

    public double VehiclesPerHour { get; init; }

    /// <summary>Per vehicle: the time lost on the approach, in its queue farther back, and in the junction.</summary>
    public double DelaySeconds { get; init; }

    /// <summary>A to F. Null where no vehicle came, or where none ever has to stop or give way.</summary>
    public string? LevelOfService { get; init; }

    /// <summary>The share of the green shown in which its busiest lane was discharging or blocked. Null without a signal.</summary>
    public double? VolumeToCapacity { get; init; }

    public double StopsPerVehicle { get; init; }

    /// <summary>Stopped vehicles in all its lanes, averaged over the period.</summary>
    public double MeanQueueVehicles { get; init; }

    /// <summary>The queue that was not exceeded in 95 % of the period's seconds.</summary>
    public int Queue95Vehicles { get; init; }

    /// <summary>The share of its vehicles that arrived while it was green, from 0 to 1. Null without a signal or a vehicle.</summary>
    public double? ArrivalsOnGreen { get; init; }

    /// <summary>Greens that did not clear their queue. Null without a signal.</summary>
    public int? SplitFailures { get; init; }

    /// <summary>The level of service that goes with a delay per vehicle.</summary>
    public static string LevelOf(double delaySeconds, bool hasSignal) =>
        $"{(char)('A' + (hasSignal ? SignalledLimitsSeconds : UnsignalledLimitsSeconds).Count(limit => delaySeconds > limit))}";
}
