namespace TrafficPlatform.Timing;

/// <summary>A signal's timing, and the period after which its traffic repeats. Signals with the same period can be coordinated.</summary>
/// <param name="PeriodSeconds">Its cycle, or twice that if it runs two cycles to each of its neighbours'.</param>
internal sealed record CycleSetting(int PeriodSeconds, int CycleSeconds, int OffsetSeconds, int[] GreenSeconds)
{
    public SignalTiming Timing => new(CycleSeconds, SignalTiming.Wrap(OffsetSeconds, CycleSeconds), GreenSeconds);

    public static CycleSetting Of(SignalTiming timing, int periodSeconds) =>
        new(periodSeconds, timing.CycleSeconds, timing.OffsetSeconds, [.. timing.GreenSeconds]);

    /// <summary>A cycle counts as a half one if some signal runs twice as long a cycle.</summary>
    public static CycleSetting[] Of(IReadOnlyList<SignalTiming> timings)
    {
        var cycles = timings.Select(timing => timing.CycleSeconds).ToHashSet();
        int PeriodOf(int cycle) => cycles.Contains(2 * cycle) ? 2 * cycle : cycle;
        return [.. timings.Select(timing => Of(timing, PeriodOf(timing.CycleSeconds)))];
    }

    public CycleSetting Shifted(int seconds) => this with { OffsetSeconds = SignalTiming.Wrap(OffsetSeconds + seconds, CycleSeconds) };
}
