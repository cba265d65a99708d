using TrafficPlatform.Model;

namespace TrafficPlatform.Estimation;

/// <summary>The latest estimate, and the memory needed for the next. Arrays follow the network's movements or links.</summary>
public sealed record EstimatorState
{
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    public required TrafficState Traffic { get; init; }

    public required TurningMemory Turning { get; init; }

    public required HeadwayMemory Headways { get; init; }

    /// <summary>Each link's smoothed travel time, of which routing is told only the large changes.</summary>
    public required double[] SmoothedTravelSeconds { get; init; }
}

/// <param name="TurningRates">By movement.</param>
/// <param name="ExitRates">By link.</param>
/// <param name="Through">By link, the discounted count of HDVs behind its turning rates.</param>
/// <param name="Left">By link, the discounted count of HDVs behind its exit rate.</param>
public sealed record TurningMemory(double[] TurningRates, double[] ExitRates, double[] Through, double[] Left);

/// <param name="CavCount">The discounted count of crossings behind the CAV headway.</param>
/// <param name="HdvCount">The same for HDVs.</param>
/// <param name="ExpectedSeconds">By link, the discounted time that its queues would have needed at normal headways.</param>
/// <param name="MeasuredSeconds">By link, the discounted time that they took.</param>
public sealed record HeadwayMemory(double CavSeconds, double CavCount, double HdvSeconds, double HdvCount, double[] ExpectedSeconds, double[] MeasuredSeconds);
