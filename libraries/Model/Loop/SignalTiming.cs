namespace TrafficPlatform.Model;

/// <summary>A signal's fixed-time plan.</summary>
/// <param name="OffsetSeconds">The time, modulo the cycle, at which the first phase turns green.</param>
/// <param name="GreenSeconds">By phase. With the yellows and all-reds they fill the cycle.</param>
public sealed record SignalTiming(int CycleSeconds, int OffsetSeconds, IReadOnlyList<int> GreenSeconds)
{
    /// <summary>The most that a signal lengthens or shortens a cycle on its way to a new offset, as a share of that cycle.</summary>
    private const double MostCycleChange = 0.2;

    public IReadOnlyList<int> GreenSeconds { get; init => field = new ValueList<int>(value); } = new ValueList<int>(GreenSeconds);

    public static SignalTiming Of(TimedPlan plan) => new(plan.CycleSeconds, plan.OffsetSeconds, plan.GreenSeconds);

    /// <summary>Where in a cycle a time lies, also a time before 0.</summary>
    public static int Wrap(int timeSeconds, int cycleSeconds) => ((timeSeconds % cycleSeconds) + cycleSeconds) % cycleSeconds;

    /// <summary>
    /// How much longer and shorter than a new cycle those on the way to it may be. Any length between the old and the new is smooth too.
    /// </summary>
    /// <param name="spareSeconds">What the new cycle's greens have above their minimums.</param>
    public static (int Longer, int Shorter) LargestSteps(int cycleSeconds, int previousSeconds, int spareSeconds)
    {
        var step = Math.Max(1, (int)(MostCycleChange * cycleSeconds));
        return (Math.Max(step, previousSeconds - cycleSeconds), Math.Min(Math.Max(step, cycleSeconds - previousSeconds), spareSeconds));
    }

    /// <summary>The scenario with these timings, by junction id, in place of its own and of their timetables.</summary>
    public static Scenario Apply(Scenario scenario, IReadOnlyDictionary<string, SignalTiming> timings) => scenario with
    {
        Junctions =
        [
            .. scenario.Junctions.Select(junction => junction.Signal is { } signal && timings.TryGetValue(junction.Id, out var timing)
                ? junction with { Signal = timing.AppliedTo(signal) }
                : junction),
        ],
    };

    private Signal AppliedTo(Signal signal) => signal with
    {
        CycleSeconds = CycleSeconds,
        OffsetSeconds = OffsetSeconds,
        Phases = [.. signal.Phases.Zip(GreenSeconds, (phase, seconds) => phase with { GreenSeconds = seconds })],
        Timetable = null,
    };
}
