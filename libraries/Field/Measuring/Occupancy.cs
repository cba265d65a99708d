namespace TrafficPlatform.Field;

/// <summary>
/// The shares of a green, and of the first seconds of the red after it, in which the stop line was occupied. Both are high when the
/// green did not clear its queue: Purdue's split failure (Freije, Hainen, Stevens, Li, Smith, Summers, Day, Sturdevant and Bullock, 2014).
/// </summary>
/// <param name="Time">The end of those seconds of red, by which the cycle is put into its bin.</param>
internal readonly record struct Occupancy(long Time, double OfGreen, double OfRed)
{
    public const double FailingShare = 0.8;

    public const long FirstRed = 5 * LogTime.Second;

    public bool IsSplitFailure => OfGreen >= FailingShare && OfRed >= FailingShare;

    /// <param name="timelineEnd">The last event of the green's timeline.</param>
    /// <returns>Null if the green or those seconds of red are not wholly known.</returns>
    public static Occupancy? Of(Green green, Zone stopLine, long timelineEnd)
    {
        if (!green.IsWhole || !(stopLine.KnownFrom < green.Start) || green.Red + FirstRed > (green.Next ?? timelineEnd))
        {
            return null;
        }

        var (shown, red) = (new Stretch(green.Start, green.Yellow!.Value), new Stretch(green.Red!.Value, green.Red.Value + FirstRed));
        return new(red.To, stopLine.Within(shown) / (double)shown.Length, stopLine.Within(red) / (double)red.Length);
    }
}
