namespace TrafficPlatform.Capacity;

/// <summary>What a driver who gives way needs of a stream.</summary>
/// <param name="CriticalSeconds">The shortest gap that is taken.</param>
/// <param name="FollowUpSeconds">What each further driver needs of the same gap.</param>
internal readonly record struct Gaps(double CriticalSeconds, double FollowUpSeconds)
{
    public static Gaps PermittedTurn => new(4.5, 2.5);

    /// <summary>As for a turn round the kerb at a stop sign.</summary>
    public static Gaps TurnOnRed => new(6.2, 3.3);

    /// <summary>How many can cross or join a stream of random arrivals, by Harders's formula.</summary>
    public double VehPerHour(double opposingVehPerHour)
    {
        var rate = opposingVehPerHour / 3600;
        return rate < 1e-6
            ? 3600 / FollowUpSeconds
            : opposingVehPerHour * Math.Exp(-rate * CriticalSeconds) / (1 - Math.Exp(-rate * FollowUpSeconds));
    }
}
