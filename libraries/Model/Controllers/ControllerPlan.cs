namespace TrafficPlatform.Model;

/// <summary>
/// Turns the whole seconds of a simulated plan back into what its controllers are to be given. Splits are whole and clearances stay
/// the controller's own, so whatever was added in rounding these goes back to the greens.
/// </summary>
public static class ControllerPlan
{
    /// <summary>What rounding can take from the phases of one ring together.</summary>
    private const int MostLackingSeconds = 3;

    /// <summary>A free signal that is retimed to the cycle of another has to be coordinated, or it would not keep that cycle.</summary>
    /// <param name="timings">One for each of the signals.</param>
    /// <returns>By signal. Null for one that has no <see cref="NetworkSignal.Controller"/>.</returns>
    public static IReadOnlyList<ControllerTiming?> Of(IReadOnlyList<NetworkSignal> signals, IReadOnlyList<SignalTiming> timings)
    {
        var onCycle = timings.CountBy(timing => timing.CycleSeconds).ToDictionary();
        bool IsShared(int cycle) => onCycle[cycle] > 1 || onCycle.Keys.Any(other => other == 2 * cycle || 2 * other == cycle);
        ControllerTiming? InPlan(NetworkSignal signal, SignalTiming timing)
        {
            var joins = signal.Controller is { RunsFree: true } own && timing != own.SimulatedAs && IsShared(timing.CycleSeconds);
            return joins ? Of(signal, timing)! with { Type = ControlType.Coordinated } : Of(signal, timing);
        }

        return [.. signals.Zip(timings, InPlan)];
    }

    /// <summary>Where the greens are still those that it was rounded to, the controller keeps its own splits.</summary>
    /// <returns>Null if the signal has no <see cref="NetworkSignal.Controller"/>.</returns>
    public static ControllerTiming? Of(NetworkSignal signal, SignalTiming timing)
    {
        if (signal.Controller is not { } own)
        {
            return null;
        }

        var planned = timing.GreenSeconds.SequenceEqual(own.SimulatedAs.GreenSeconds)
            ? own.Shifted(timing.OffsetSeconds - own.SimulatedAs.OffsetSeconds)
            : WithSplits(own, signal, timing);

        // Whole seconds can bring a master no nearer to 0 than a part of one.
        var fromZero = DecimalSeconds.Lead(planned.OffsetSeconds, 0, planned.CycleSeconds);
        var isNudged = own.Master && timing != own.SimulatedAs && Math.Abs(fromZero) < 1;
        return (isNudged ? planned.Shifted(-fromZero) : planned) with { SimulatedAs = timing };
    }

    /// <summary>The timing, moved so that its controller's offset is as near to a given one as whole seconds allow.</summary>
    public static SignalTiming WithOffset(NetworkSignal signal, SignalTiming timing, double offsetSeconds)
    {
        var now = Of(signal, timing)?.OffsetSeconds ?? timing.OffsetSeconds;
        var shift = (int)Math.Round(DecimalSeconds.Lead(offsetSeconds, now, timing.CycleSeconds));
        return timing with { OffsetSeconds = SignalTiming.Wrap(timing.OffsetSeconds + shift, timing.CycleSeconds) };
    }

    private static ControllerTiming WithSplits(ControllerTiming own, NetworkSignal signal, SignalTiming timing)
    {
        ControllerPhase Retimed(ControllerPhase phase)
        {
            var (start, green) = signal.RingPhases.First(ring => ring.Number == phase.Number).Within(signal.Phases, timing.GreenSeconds);
            return phase with
            {
                StartSeconds = SignalTiming.Wrap(timing.OffsetSeconds + start, timing.CycleSeconds),
                GreenSeconds = DecimalSeconds.Exact(green + phase.WholeClearanceSeconds - phase.ClearanceSeconds),
            };
        }

        ControllerPhase[] whole = [.. own.Phases.Select(Retimed)];
        return own with { CycleSeconds = timing.CycleSeconds, Phases = WithMinimumSplits(whole, timing.CycleSeconds) ?? whole };
    }

    /// <summary>
    /// A whole split may lack a part of a second of its minimum. It then starts that much earlier, and the phases before it give way.
    /// </summary>
    /// <returns>Null if the cycle has no room for the minimums.</returns>
    private static ControllerPhase[]? WithMinimumSplits(ControllerPhase[] phases, int cycleSeconds)
    {
        static double Lacking(ControllerPhase phase) => DecimalSeconds.Exact(phase.MinSplitSeconds - phase.SplitSeconds);

        // Each move passes the lack on to a phase before, so one that has gone all the way round cannot be made up.
        for (var moves = 0; moves <= phases.Length * phases.Length; moves++)
        {
            var worst = phases.MaxBy(Lacking)!;
            var lackSeconds = Lacking(worst);
            if (lackSeconds is <= 0 or >= MostLackingSeconds)
            {
                return lackSeconds <= 0 ? phases : null;
            }

            double Moved(double time) => DecimalSeconds.Wrap(time, cycleSeconds) == worst.StartSeconds ? lackSeconds : 0;
            phases = Array.ConvertAll(phases, phase =>
            {
                var (atStart, atEnd) = (Moved(phase.StartSeconds), Moved(phase.StartSeconds + phase.SplitSeconds));
                return phase with
                {
                    StartSeconds = DecimalSeconds.Wrap(phase.StartSeconds - atStart, cycleSeconds),
                    GreenSeconds = DecimalSeconds.Exact(phase.GreenSeconds + atStart - atEnd),
                };
            });
        }

        return null;
    }
}
