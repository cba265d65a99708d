using TrafficPlatform.Model;

namespace TrafficPlatform.Experiments;

/// <summary>A phase as a timing sheet lists it. A ring controller has its own phases there, and not its stages.</summary>
/// <param name="StartSeconds">When its green starts, counted from that of the signal's first phase or stage.</param>
/// <param name="ProtectedIn">Whether a movement has right of way in it.</param>
/// <param name="PermittedIn">Whether a movement may go in it, but gives way.</param>
internal sealed record SheetPhase(
    int Number, int StartSeconds, int GreenSeconds, int YellowSeconds, int AllRedSeconds, int MinGreenSeconds,
    Func<NetworkMovement, bool> ProtectedIn, Func<NetworkMovement, bool> PermittedIn)
{
    public string? Name { get; init; }

    public int Ring { get; init; } = 1;

    public int SplitSeconds => GreenSeconds + YellowSeconds + AllRedSeconds;

    public static IReadOnlyList<SheetPhase> Of(NetworkSignal signal, SignalTiming timing) => signal.RingPhases.Count > 0
        ? [.. signal.RingPhases.Select((ring, index) => OfRing(signal, timing, ring, index))]
        : [.. signal.Phases.Select((phase, index) => OfStage(signal, timing, phase, index))];

    /// <summary>When its green starts on the clock that all signals share, modulo the cycle.</summary>
    public int ClockSeconds(SignalTiming timing) => SignalTiming.Wrap(timing.OffsetSeconds + StartSeconds, timing.CycleSeconds);

    private static SheetPhase OfRing(NetworkSignal signal, SignalTiming timing, RingPhase ring, int index)
    {
        var (start, green) = ring.Within(signal.Phases, timing.GreenSeconds);
        return new SheetPhase(
            ring.Number, start, green, ring.YellowSeconds, ring.AllRedSeconds, ring.MinGreenSeconds,
            movement => movement.ProtectedRingPhases.Contains(index), movement => movement.PermittedRingPhases.Contains(index))
        {
            Ring = ring.Ring,
        };
    }

    private static SheetPhase OfStage(NetworkSignal signal, SignalTiming timing, Phase phase, int index)
    {
        var start = signal.Phases.Zip(timing.GreenSeconds, (before, green) => green + before.YellowSeconds + before.AllRedSeconds)
            .Take(index).Sum();
        return new SheetPhase(
            index + 1, start, timing.GreenSeconds[index], phase.YellowSeconds, phase.AllRedSeconds, signal.MinGreenSeconds[index],
            movement => movement.ProtectedPhases.Contains(index), movement => movement.PermittedPhases.Contains(index))
        {
            Name = phase.Name,
        };
    }
}
