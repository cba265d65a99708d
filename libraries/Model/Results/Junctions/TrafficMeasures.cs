namespace TrafficPlatform.Model;

/// <summary>The usual measures of a movement, an approach or a junction.</summary>
public sealed record TrafficMeasures
{
    public const string WorstLevel = "F";

    /// <summary>The highest delay of levels A to E, from the Highway Capacity Manual.</summary>
    private static readonly int[] SignalledLimitsSeconds = [10, 20, 35, 55, 80], UnsignalledLimitsSeconds = [10, 15, 25, 35, 50];

    /// <summary>Those that crossed the line. An approach and a junction also have those still waiting for it at the end.</summary>
    public int Vehicles { get; init; }

    public double VehiclesPerHour { get; init; }

    /// <summary>
    /// Per vehicle: the time lost on the approach, in its queue farther back or outside the network, and in the junction.
    /// </summary>
    public double DelaySeconds { get; init; }

    /// <summary>
    /// A to F. Null where no vehicle came, where none ever has to stop or give way, and for a junction whose main road never does.
    /// </summary>
    public string? LevelOfService { get; init; }

    /// <summary>What its busiest lane needed of the green shown. Over 1 if it did not keep up. Null without a signal.</summary>
    public double? VolumeToCapacity { get; init; }

    public double StopsPerVehicle { get; init; }

    /// <summary>Stopped vehicles in all its lanes, averaged over the period.</summary>
    public double MeanQueueVehicles { get; init; }

    /// <summary>The back of the queue in its worst lane that 95 % of the period's cycles did not exceed.</summary>
    public int Queue95Vehicles { get; init; }

    /// <summary>The share of its vehicles that arrived while it was green, from 0 to 1. Null without a signal or a vehicle.</summary>
    public double? ArrivalsOnGreen { get; init; }

    /// <summary>Greens of the period that did not clear their queue. Null without a signal.</summary>
    public int? SplitFailures { get; init; }

    /// <summary>The level of service that goes with a delay per vehicle.</summary>
    public static string LevelOf(double delaySeconds, bool hasSignal) =>
        $"{(char)('A' + (hasSignal ? SignalledLimitsSeconds : UnsignalledLimitsSeconds).Count(limit => delaySeconds > limit))}";
}
