namespace TrafficPlatform.Capacity;

/// <summary>The effective greens that some phases give a turn in the mean cycle. Phases that follow each other make one green.</summary>
internal sealed class Greens(IReadOnlyList<int> phases, double extraLostSeconds)
{
    /// <summary>Drivers lose this long as a green starts, and use as much of the yellow.</summary>
    public const double StartUpSeconds = 2;

    private readonly int[] phases = [.. phases];
    private readonly (double Start, double Seconds)[] windows = new (double, double)[phases.Count];
    private double cycleSeconds;
    private int count;

    public ReadOnlySpan<int> Phases => phases;

    public ReadOnlySpan<(double Start, double Seconds)> Windows => windows.AsSpan(0, count);

    public double Seconds { get; private set; }

    /// <summary>How far <see cref="Lead"/> has moved it.</summary>
    public double LaterSeconds { get; private set; }

    public void Find(MeanCycle cycle)
    {
        (cycleSeconds, count, Seconds, LaterSeconds) = (cycle.CycleSeconds, 0, 0, 0);
        foreach (var phase in phases)
        {
            if (!Continues(cycle, phase))
            {
                Add(cycle, phase);
            }
        }

        if (count == 0 && phases.Length > 0)
        {
            (windows[count++], Seconds) = ((0, cycleSeconds), cycleSeconds);
        }
    }

    /// <summary>
    /// The Manual's polygon has no pause between a leading arrow and the permitted green that follows, and counts that time to the red.
    /// So the arrow is moved up to where the turn is next permitted, which is never before the arrow has cleared.
    /// </summary>
    public void Lead(Greens permitted, MeanCycle cycle)
    {
        if (phases is not [var arrow] || permitted.Windows is not [var (next, _), ..])
        {
            return;
        }

        var (start, seconds) = windows[0];
        var cleared = start + SplitSeconds(cycle, arrow);
        LaterSeconds = permitted.Contains(cleared + PhaseTimes.RoundingSeconds) ? cleared - start - seconds
            : cycle.EndsBeside(arrow, next - StartUpSeconds) ? cycle.Wrap(next - start - seconds)
            : 0;
        windows[0].Start = cycle.Wrap(start + LaterSeconds);
    }

    public bool Contains(double time)
    {
        foreach (var (start, seconds) in Windows)
        {
            if (time - start - (cycleSeconds * Math.Floor((time - start) / cycleSeconds)) < seconds)
            {
                return true;
            }
        }

        return false;
    }

    private static double SplitSeconds(MeanCycle cycle, int phase) => cycle.GreenSeconds[phase] + cycle.ClearanceSeconds[phase];

    /// <summary>Whether it starts before another of the phases has cleared. Of two that start together, the first one leads.</summary>
    private bool Continues(MeanCycle cycle, int phase)
    {
        foreach (var other in phases)
        {
            var later = cycle.Wrap(cycle.StartSeconds[phase] - cycle.StartSeconds[other]);
            if (other != phase && (later == 0 ? other < phase : later <= SplitSeconds(cycle, other) + PhaseTimes.RoundingSeconds))
            {
                return true;
            }
        }

        return false;
    }

    private void Add(MeanCycle cycle, int first)
    {
        var (green, cleared) = (cycle.GreenSeconds[first], SplitSeconds(cycle, first));
        for (var pass = 1; pass < phases.Length; pass++)
        {
            foreach (var next in phases)
            {
                var later = cycle.Wrap(cycle.StartSeconds[next] - cycle.StartSeconds[first]);
                if (later <= cleared + PhaseTimes.RoundingSeconds)
                {
                    green = Math.Max(green, later + cycle.GreenSeconds[next]);
                    cleared = Math.Max(cleared, later + SplitSeconds(cycle, next));
                }
            }
        }

        var effective = Math.Clamp(green - (cycle.ServedShares[first] * extraLostSeconds), 0, Math.Min(cleared, cycleSeconds));
        windows[count++] = (cycle.Wrap(cycle.StartSeconds[first] + StartUpSeconds), effective);
        Seconds += effective;
    }
}
