using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>A phase of a <see cref="SynchroPlan"/>.</summary>
/// <param name="Brp">Three digits: its barrier, its ring, and its position in both. 0 if the file does not say.</param>
/// <param name="EndSeconds">When its all-red is over.</param>
internal sealed record SynchroPhase(
    int Number, int Brp, double StartSeconds, double GreenSeconds, double EndSeconds, double YellowSeconds, double AllRedSeconds)
{
    public const int HighestBrp = 999;

    /// <summary>The longer of its minimum green, and its walk with the flashing don't walk.</summary>
    public double NeededGreenSeconds { get; init; }

    /// <summary>The shortest split that the file allows a plan: its minimum split, and at least the needed green.</summary>
    public double MinSplitSeconds { get; init; }

    public bool HasWalk { get; init; }

    /// <summary>Whether the file has people calling it, or recalls it for them.</summary>
    public bool HasPedestrians { get; init; }

    public string Column => Invariant($"D{Number}");

    public int Ring => Math.Max(1, Brp / 10 % 10);

    public double ClearanceSeconds => SynchroPlan.Exact(YellowSeconds + AllRedSeconds);

    public double SplitSeconds => SynchroPlan.Exact(GreenSeconds + ClearanceSeconds);

    /// <summary>Rounded up, so that no simulated clearance is shorter than the file's.</summary>
    public int WholeClearanceSeconds => (int)Math.Ceiling(ClearanceSeconds);

    /// <summary>A phase that the file itself gives less than its minimum split may not get any shorter.</summary>
    public double LeastSplitSeconds => Math.Min(MinSplitSeconds, SplitSeconds);

    /// <summary>The whole green that keeps <see cref="NeededGreenSeconds"/>, or else the file's own green.</summary>
    public int WholeNeededSeconds => WholeGreenOf(Math.Min(NeededGreenSeconds + ClearanceSeconds, SplitSeconds));

    /// <summary>The whole green that keeps <see cref="LeastSplitSeconds"/>.</summary>
    public int WholeMinSeconds => WholeGreenOf(LeastSplitSeconds);

    private int WholeGreenOf(double splitSeconds) =>
        Math.Max(1, (int)Math.Ceiling(SynchroPlan.Exact(splitSeconds)) - WholeClearanceSeconds);
}
