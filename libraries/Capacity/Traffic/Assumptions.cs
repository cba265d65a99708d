namespace TrafficPlatform.Capacity;

/// <summary>Where the method leaves a choice.</summary>
/// <param name="PeriodHours">How long the flows last, T.</param>
/// <param name="Sneakers">Turners in a lane of their own who wait in the junction, and leave when their permitted green ends.</param>
/// <param name="IsAsSimulated">Whether stated saturation flows count before the conditions, and no extra use of the yellow does.</param>
internal sealed record Assumptions(double PeriodHours, double Sneakers, bool IsAsSimulated)
{
    /// <summary>Those of the Highway Capacity Manual.</summary>
    public static Assumptions Manual { get; } = new(TurnVolumes.QuarterSeconds / 3600.0, Sneakers: 2, IsAsSimulated: false);
}
