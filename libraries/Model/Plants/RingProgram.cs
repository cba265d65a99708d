namespace TrafficPlatform.Model;

/// <summary>Works out what the heads of a ring controller show in each second of its cycle.</summary>
internal sealed class RingProgram(NetworkSignal signal)
{
    private readonly int cycleSeconds = signal.FixedGreenSeconds.Sum() + signal.LostSeconds;

    private readonly (int StartSeconds, int GreenSeconds)[] greens =
        [.. signal.RingPhases.Select(ring => ring.Within(signal.Phases, signal.FixedGreenSeconds))];

    private enum Interval
    {
        Green,
        Yellow,
        AllRed,
        Off,
    }

    /// <param name="heads">The movement of each head.</param>
    public List<SignalStep> Steps(IReadOnlyList<NetworkMovement> heads)
    {
        string StateAt(int second) => string.Concat(heads.Select(movement => SignalLayout.Shown(movement, ColourAt(movement, second))));
        List<SignalStep> steps = [];
        var time = 0;
        foreach (var (index, (stage, green)) in signal.Phases.Zip(signal.FixedGreenSeconds).Index())
        {
            steps.Add(new SignalStep(StateAt(time), green, index));
            var changeSeconds = stage.YellowSeconds + stage.AllRedSeconds;
            steps.AddRange(SignalStep.OfChange(Enumerable.Range(time + green, changeSeconds).Select(StateAt)));
            time += green + changeSeconds;
        }

        return steps;
    }

    /// <summary>A protected turn gets its yellow and all-red even if it is permitted meanwhile, so that it clears the junction.</summary>
    private char ColourAt(NetworkMovement movement, int second) => IntervalAt(movement.ProtectedRingPhases, second) switch
    {
        Interval.Green => 'G',
        Interval.Yellow => 'y',
        Interval.AllRed => 'r',
        _ => IntervalAt(movement.PermittedRingPhases, second) switch
        {
            Interval.Green => 'g',
            Interval.Yellow when !HasJustCleared(movement, second) => 'y',
            _ => 'r',
        },
    };

    /// <summary>Whether a protected all-red has ended during this permitted yellow, which then has nobody left to stop.</summary>
    private bool HasJustCleared(NetworkMovement movement, int second) => Enumerable.Range(1, cycleSeconds).Select(back => second - back)
        .TakeWhile(earlier => IntervalAt(movement.PermittedRingPhases, earlier + 1) == Interval.Yellow)
        .Any(earlier => IntervalAt(movement.ProtectedRingPhases, earlier) == Interval.AllRed);

    /// <summary>A movement of several phases is an overlap: it keeps its green while one of them hands over to another.</summary>
    private Interval IntervalAt(IReadOnlyList<int> rings, int second)
    {
        bool HandsOver(int ring) => rings.Any(other => other != ring && IntervalAt(other, EndSeconds(ring)) == Interval.Green);
        Interval Shown(int ring) => IntervalAt(ring, second) != Interval.Off && HandsOver(ring) ? Interval.Green : IntervalAt(ring, second);
        return rings.Select(Shown).Append(Interval.Off).Min();
    }

    private Interval IntervalAt(int ring, int second)
    {
        var (phase, (start, green)) = (signal.RingPhases[ring], greens[ring]);
        var sinceGreen = SignalTiming.Wrap(second - start, cycleSeconds) - green;
        return sinceGreen < 0 ? Interval.Green
            : sinceGreen < phase.YellowSeconds ? Interval.Yellow
            : sinceGreen < phase.YellowSeconds + phase.AllRedSeconds ? Interval.AllRed
            : Interval.Off;
    }

    private int EndSeconds(int ring)
    {
        var (phase, (start, green)) = (signal.RingPhases[ring], greens[ring]);
        return start + green + phase.YellowSeconds + phase.AllRedSeconds;
    }
}
