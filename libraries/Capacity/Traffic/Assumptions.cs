namespace TrafficPlatform.Capacity;

/// <summary>Where the method leaves a choice.</summary>
/// <param name="PeriodHours">How long the flows last, T.</param>
/// <param name="Sneakers">Turners in a lane of their own who wait in the junction, and leave when their permitted green ends.</param>
/// <param name="PrefersStatedFlows">Whether a movement's stated saturation flow counts before its conditions, as in a simulation.</param>
internal sealed record Assumptions(double PeriodHours, double Sneakers, bool PrefersStatedFlows)
{
    /// <summary>Those of the Highway Capacity Manual.</summary>
    public static Assumptions Manual { get; } = new(TurnVolumes.QuarterSeconds / 3600.0, Sneakers: 2, PrefersStatedFlows: false);
}
