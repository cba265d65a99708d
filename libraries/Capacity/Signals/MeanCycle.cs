namespace TrafficPlatform.Capacity;

/// <summary>
/// A signal's average cycle. Each ring runs its phases for as long as they are wanted, and the rings cross each barrier together. In
/// coordination, phases end by their force-offs, and what they leave goes on to the coordinated ones. Each list is by phase.
/// </summary>
internal sealed class MeanCycle(IReadOnlyList<SignalPhase> phases)
{
    private const double ShortestCycleSeconds = 10;

    private readonly double[] clearances = [.. phases.Select(phase => phase.ClearanceSeconds)];

    public double CycleSeconds { get; private set; }

    public double[] StartSeconds { get; } = new double[phases.Count];

    /// <summary>The cycles that skip a phase count as 0, here and in <see cref="ClearanceSeconds"/>.</summary>
    public double[] GreenSeconds { get; } = new double[phases.Count];

    public double[] ClearanceSeconds { get; } = new double[phases.Count];

    /// <summary>The longest green that it could have had.</summary>
    public double[] AvailableSeconds { get; } = new double[phases.Count];

    /// <summary>The green that its traffic asks for when it is served. <see cref="Actuate"/> reads it.</summary>
    public double[] WantedSeconds { get; } = new double[phases.Count];

    /// <summary>The share of cycles in which it is served. <see cref="Actuate"/> reads it.</summary>
    public double[] ServedShares { get; } = new double[phases.Count];

    public double Wrap(double seconds) => seconds - (CycleSeconds * Math.Floor(seconds / CycleSeconds));

    /// <summary>Whether a phase that runs beside one ends at a time.</summary>
    public bool EndsBeside(int phase, double seconds)
    {
        for (var other = 0; other < phases.Count; other++)
        {
            if (Math.Abs(Math.IEEERemainder(EndSeconds(other) - seconds, CycleSeconds)) <= PhaseTimes.RoundingSeconds
                && phases[other].RunsBeside(phases[phase]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Runs every split in full.</summary>
    public void Plan(PhaseLayout layout)
    {
        CycleSeconds = layout.CycleSeconds;
        layout.StartSeconds.CopyTo(StartSeconds, 0);
        layout.GreenSeconds.CopyTo(GreenSeconds, 0);
        layout.GreenSeconds.CopyTo(AvailableSeconds, 0);
        layout.GreenSeconds.CopyTo(WantedSeconds, 0);
        clearances.CopyTo(ClearanceSeconds, 0);
        Array.Fill(ServedShares, 1);
    }

    public void Actuate(PhaseLayout layout)
    {
        var sides = layout.Sides;
        if (layout.RunsFree)
        {
            CycleSeconds = Math.Max(ShortestCycleSeconds, sides.Aggregate(0.0, (barrier, side) => Run(layout, side, barrier, null)));
            return;
        }

        // The coordinated phases end on time whenever they start, so their side runs once to fix that end, and again to find its start.
        var main = Math.Max(0, Array.FindIndex(sides, side => side.Any(ring => ring.Any(layout.IsCoordinated))));
        var origin = PlannedStartSeconds(layout, sides[main]);
        var reached = origin;
        for (var turn = 0; turn <= sides.Length; turn++)
        {
            reached = Run(layout, sides[(main + turn) % sides.Length], reached, turn < sides.Length ? origin : origin + CycleSeconds);
        }
    }

    /// <summary>A ring may start late, so it is the start of whichever comes first.</summary>
    private static double PlannedStartSeconds(PhaseLayout layout, int[][] side)
    {
        var first = layout.StartSeconds[side[0][0]];
        return first + side.Min(ring => Math.IEEERemainder(layout.StartSeconds[ring[0]] - first, layout.CycleSeconds));
    }

    /// <param name="originSeconds">The planned start of this round of the cycle. Null if there are no force-offs.</param>
    /// <returns>When the rings cross the next barrier.</returns>
    private double Run(PhaseLayout layout, int[][] side, double fromSeconds, double? originSeconds)
    {
        var barrier = fromSeconds;
        foreach (var ring in side)
        {
            var now = fromSeconds;
            foreach (var phase in ring)
            {
                var plannedStart = originSeconds + Wrap(layout.StartSeconds[phase] - (originSeconds ?? 0) + PhaseTimes.RoundingSeconds)
                    - PhaseTimes.RoundingSeconds;
                var untilForceOff = Math.Max(0, plannedStart + layout.GreenSeconds[phase] - now ?? double.PositiveInfinity);
                var isHeld = layout.IsCoordinated(phase);
                AvailableSeconds[phase] = isHeld ? untilForceOff : Math.Min(untilForceOff, layout.MaxGreenSeconds[phase]);
                StartSeconds[phase] = now;
                GreenSeconds[phase] =
                    isHeld ? untilForceOff : ServedShares[phase] * Math.Min(WantedSeconds[phase], AvailableSeconds[phase]);
                ClearanceSeconds[phase] = ServedShares[phase] * clearances[phase];
                now = EndSeconds(phase);
            }

            barrier = Math.Max(barrier, now);
        }

        foreach (var ring in side)
        {
            Dwell(ring, barrier - EndSeconds(ring[^1]));
        }

        return barrier;
    }

    /// <summary>A ring that is early at the barrier stays in its last phase, or in the one before when that is skipped.</summary>
    private void Dwell(int[] ring, double seconds)
    {
        var last = ring[^1];
        var own = ServedShares[last] * seconds;
        GreenSeconds[last] += own;
        StartSeconds[last] += seconds - own;
        if (ring is [.., var before, _])
        {
            GreenSeconds[before] += ServedShares[before] * (seconds - own);
        }
    }

    private double EndSeconds(int phase) => StartSeconds[phase] + GreenSeconds[phase] + ClearanceSeconds[phase];
}
