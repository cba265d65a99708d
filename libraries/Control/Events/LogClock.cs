namespace TrafficPlatform.Control;

/// <summary>Times detectors' events in tenths of a second, as a controller does, within the second just simulated.</summary>
internal static class LogClock
{
    private const double TickSeconds = 0.1;

    /// <summary>The tick of a detector's off.</summary>
    /// <param name="hasOnBefore">Whether to leave room for an on in the same second.</param>
    public static double Within(int endSeconds, double timeSeconds, bool hasOnBefore = true) =>
        Math.Round(Math.Clamp(timeSeconds, endSeconds - 1 + (hasOnBefore ? TickSeconds : 0), endSeconds), 1);

    public static double Before(double timeSeconds) => Math.Round(timeSeconds - TickSeconds, 1);
}
