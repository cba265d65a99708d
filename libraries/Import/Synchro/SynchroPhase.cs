using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>A phase of a <see cref="SynchroPlan"/>.</summary>
/// <param name="Brp">Three digits: its barrier, its ring, and its position in both. 0 if the file does not say.</param>
/// <param name="EndSeconds">When its all-red is over.</param>
internal sealed record SynchroPhase(
    int Number, int Brp, double StartSeconds, double GreenSeconds, double EndSeconds, double YellowSeconds, double AllRedSeconds)
{
    public const int HighestBrp = 999;

    /// <summary>The longest of its minimum green, its walk with the flashing don't walk, and what its minimum split leaves.</summary>
    public double StatedMinSeconds { get; init; }

    public bool HasWalk { get; init; }

    /// <summary>Whether the file has people calling it, or recalls it for them.</summary>
    public bool HasPedestrians { get; init; }

    public string Column => Invariant($"D{Number}");

    public int Ring => Math.Max(1, Brp / 10 % 10);

    public double ClearanceSeconds => SynchroPlan.Exact(YellowSeconds + AllRedSeconds);

    public double SplitSeconds => SynchroPlan.Exact(GreenSeconds + ClearanceSeconds);

    /// <summary>Rounded up, so that no simulated clearance is shorter than the file's.</summary>
    public int WholeClearanceSeconds => (int)Math.Ceiling(ClearanceSeconds);

    /// <summary>
    /// The shortest whole green whose split, written back with the file's own clearance, keeps the minimum. A phase that the file
    /// itself gives less than that may not get any shorter.
    /// </summary>
    public int WholeMinSeconds => Math.Max(
        1, (int)Math.Ceiling(SynchroPlan.Exact(Math.Min(StatedMinSeconds, GreenSeconds) + ClearanceSeconds)) - WholeClearanceSeconds);
}
