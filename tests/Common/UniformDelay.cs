namespace TrafficPlatform.Testing;

/// <summary>Webster's first term, for even arrivals at a fixed-time signal.</summary>
/// <param name="HeadwaySeconds">Between the vehicles of a discharging queue.</param>
/// <param name="VehiclesPerGreen">What a green lets through of a queue that never ends.</param>
internal sealed record UniformDelay(double CycleSeconds, double HeadwaySeconds, double VehiclesPerGreen)
{
    /// <summary>The first vehicles of a green are still getting going.</summary>
    private const int StartUpVehicles = 4;

    /// <summary>Calibrates it as in the field, from the times at which such a queue crossed the line.</summary>
    public static UniformDelay Of(double cycleSeconds, IEnumerable<double> crossings)
    {
        double[][] greens =
            [.. crossings.GroupBy(time => (int)(time / cycleSeconds)).Skip(2).SkipLast(1).Select(green => green.ToArray())];
        var headway = greens.Average(green => (green[^1] - green[StartUpVehicles]) / (green.Length - 1 - StartUpVehicles));
        return new(cycleSeconds, headway, greens.Average(green => green.Length));
    }

    public double VolumeToCapacity(double gapSeconds) => CycleSeconds / gapSeconds / VehiclesPerGreen;

    public double Seconds(double gapSeconds)
    {
        var greenShare = VehiclesPerGreen * HeadwaySeconds / CycleSeconds;
        return 0.5 * CycleSeconds * Math.Pow(1 - greenShare, 2) / (1 - (VolumeToCapacity(gapSeconds) * greenShare));
    }
}
