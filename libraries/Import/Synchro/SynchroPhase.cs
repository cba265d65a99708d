using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>A phase of a <see cref="SynchroPlan"/>.</summary>
/// <param name="Stated">Its times. The minimum split there is the file's, also where the file's own plan gives it less.</param>
/// <param name="Brp">Three digits: its barrier, its ring, and its position in both. 0 if the file does not say.</param>
/// <param name="EndSeconds">When its all-red is over.</param>
internal sealed record SynchroPhase(ControllerPhase Stated, int Brp, double EndSeconds)
{
    public const int HighestBrp = 999;

    public int Number => Stated.Number;

    public double StartSeconds => Stated.StartSeconds;

    public double CrossingSeconds => (Stated.WalkSeconds ?? 0) + (Stated.DontWalkSeconds ?? 0);

    public bool HasWalk => CrossingSeconds > 0;

    /// <summary>Whether the file has people calling it, or recalls it for them.</summary>
    public bool HasPedestrians { get; init; }

    public string Column => ColumnOf(Number);

    public int Ring => RingOf(Brp);

    /// <summary>The shortest split that the file allows a plan: its minimum split, and at least the needed green.</summary>
    public double MinSplitSeconds => Math.Max(Stated.MinSplitSeconds, NeededSplitSeconds);

    /// <summary>A phase that the file itself gives less than its minimum split may not get any shorter.</summary>
    public double LeastSplitSeconds => Math.Min(MinSplitSeconds, Stated.SplitSeconds);

    /// <summary>The whole green that keeps its minimum green and its pedestrians' time, or else the file's own green.</summary>
    public int WholeNeededSeconds => WholeGreenOf(Math.Min(NeededSplitSeconds, Stated.SplitSeconds));

    /// <summary>The whole green that keeps <see cref="LeastSplitSeconds"/>.</summary>
    public int WholeMinSeconds => WholeGreenOf(LeastSplitSeconds);

    private double NeededSplitSeconds =>
        DecimalSeconds.Exact(Math.Max(Stated.MinGreenSeconds ?? 0, CrossingSeconds) + Stated.ClearanceSeconds);

    public static string ColumnOf(int number) => Invariant($"D{number}");

    public static int BarrierOf(int brp) => brp / 100;

    public static int RingOf(int brp) => Math.Max(1, brp / 10 % 10);

    private int WholeGreenOf(double splitSeconds) => Math.Max(1, (int)Math.Ceiling(splitSeconds) - Stated.WholeClearanceSeconds);
}
