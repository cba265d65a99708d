namespace TrafficPlatform.Capacity;

/// <summary>What random arrivals and overload add to a signal's uniform delay and queue, by the Highway Capacity Manual.</summary>
internal static class ControlDelay
{
    /// <summary>The factor k of a green that traffic cannot lengthen.</summary>
    public const double FixedGreen = 0.5;

    private const double LeastActuated = 0.04;

    /// <summary>The 95th percentile of the normal distribution, and the most that it may add to a mean queue.</summary>
    private const double Deviations95 = 1.64, MostPercentileFactor = 1.8;

    /// <summary>In m/s and m/s². A vehicle that keeps above that speed has not joined the queue.</summary>
    private const double StoppedSpeed = 2.2, Acceleration = 1.07, Deceleration = 1.22;

    /// <summary>The incremental delay, d2.</summary>
    /// <param name="randomness">The factor k for the kind of control, times the factor I for the signals before.</param>
    public static double IncrementalSeconds(double volumeToCapacity, double capacityVehPerHour, double randomness, double periodHours)
    {
        var excess = volumeToCapacity - 1;
        var spread = 8 * randomness * volumeToCapacity / (capacityVehPerHour * periodHours);
        return 900 * periodHours * (excess + Math.Sqrt((excess * excess) + spread));
    }

    /// <summary>The factor k of an actuated green, which rises to that of a fixed one as its traffic nears what it could serve.</summary>
    public static double ActuatedGreen(double passageSeconds, double volumeToAvailable)
    {
        // The Manual's curve through its table of least factors.
        var curve = -0.375 + (passageSeconds * (0.354 + (passageSeconds * (-0.0910 + (passageSeconds * 0.00889)))));
        var least = Math.Clamp(curve, LeastActuated, FixedGreen);
        return Math.Clamp(least + ((1 - (2 * least)) * (volumeToAvailable - 0.5)), least, FixedGreen);
    }

    /// <summary>The factor I: a busy signal evens out what it lets through.</summary>
    public static double Filtering(double upstreamVolumeToCapacity) => 1 - (0.91 * Math.Pow(Math.Min(1, upstreamVolumeToCapacity), 2.68));

    /// <summary>The back of the queue in one lane that 95 % of cycles do not exceed.</summary>
    public static double Queue95Vehicles(
        LaneSet lanes, double uniformSeconds, double incrementalSeconds, double filtering, double redSeconds, double speedKmh)
    {
        var speed = Math.Max(StoppedSpeed, speedKmh / 3.6);
        var slowingSeconds = (speed - StoppedSpeed) * (speed - StoppedSpeed) / (2 * speed) * ((1 / Acceleration) + (1 / Deceleration));
        var fullStops = lanes.Queue.JoiningVehicles * (1 - (slowingSeconds / Math.Max(slowingSeconds, redSeconds + 1e-6)));
        var overflow = lanes.CapacityVehPerHour * incrementalSeconds / 3600;
        var waiting = Math.Max(lanes.Queue.LongestVehicles, lanes.VehPerHour * uniformSeconds / 3600);
        var mean = (Math.Max(fullStops, waiting) + overflow) / lanes.Lanes.Length;
        return mean > 0 ? mean * Math.Min(MostPercentileFactor, 1 + (Deviations95 * Math.Sqrt(filtering / mean))) : 0;
    }
}
