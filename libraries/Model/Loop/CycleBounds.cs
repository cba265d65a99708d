namespace TrafficPlatform.Model;

/// <summary>The cycles that a plan may give a signal. Its shipped cycle is always allowed too.</summary>
public sealed record CycleBounds(int ShortestSeconds, int LongestSeconds)
{
    /// <summary>Where the scenario sets no limit. It is the longest that most authorities allow where people walk.</summary>
    public const int UsualLongestSeconds = 120;

    /// <summary>From the scenario's limits and the signal's minimum greens. A locked signal has only its shipped cycle.</summary>
    public static CycleBounds Of(Network network, NetworkSignal signal) => network.Control.LockedSignals.Contains(signal.Id)
        ? new(signal.CycleSeconds, signal.CycleSeconds)
        : new(
            Math.Max(network.Control.MinCycleSeconds, signal.LostSeconds + signal.MinGreenSeconds.Sum()),
            network.Control.MaxCycleSeconds ?? Math.Max(UsualLongestSeconds, signal.CycleSeconds));

    public bool Contains(int cycleSeconds) => cycleSeconds >= ShortestSeconds && cycleSeconds <= LongestSeconds;
}
