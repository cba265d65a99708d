namespace TrafficPlatform.Capacity;

/// <summary>The traffic that comes to an approach from one signal, dispersed on its way by Robertson's recurrence.</summary>
/// <param name="sources">The lane groups that it leaves, each with its share of the platoon.</param>
/// <param name="share">Of the approach's traffic.</param>
internal sealed class Platoon(SignalModel from, (LaneSet Lanes, float Share)[] sources, double share, double seconds, double metres)
{
    /// <summary>
    /// From chapter 30 of the Highway Capacity Manual: how a platoon spreads with its running time, and how its head lags.
    /// </summary>
    private const double SpreadPerSecond = 0.138, LeastSpreadSeconds = 0.315, HeadLagSeconds = 1.25;

    /// <summary>What a platoon loses beyond the line, while it gathers speed.</summary>
    private const double GatheringSeconds = 3;

    /// <summary>By step of the signal that it leaves, what arrives then over its mean, less 1.</summary>
    private float[] surplus = [];

    public SignalModel From => from;

    public double Share => share;

    public double Metres => metres;

    /// <summary>That of the lane groups that it leaves.</summary>
    public double VolumeToCapacity => sources.Sum(source => source.Share * source.Lanes.VolumeToCapacity);

    /// <summary>Whether two signals keep the same cycle, or one of them half of it, so that a platoon always comes at one time.</summary>
    public static bool AreInStep(SignalModel first, SignalModel second)
    {
        var (own, other) = (first.Cycle.CycleSeconds, second.Cycle.CycleSeconds);
        return first == second
            || (!first.Layout.RunsFree && !second.Layout.RunsFree && (own == other || own == 2 * other || other == 2 * own));
    }

    /// <summary>Takes up the departures of its signal as they are now.</summary>
    public void Leave()
    {
        var steps = sources[0].Lanes.Queue.Departures.Length;
        surplus = surplus.Length == steps ? surplus : new float[steps];
        Span<float> leaving = stackalloc float[steps];
        foreach (var (lanes, part) in sources)
        {
            var departures = lanes.Queue.Departures;
            for (var step = 0; step < steps; step++)
            {
                leaving[step] += part * departures[step];
            }
        }

        var smoothing = (float)(1 / (1 + (SpreadPerSecond * seconds) + LeastSpreadSeconds));
        var lag = Math.Max(0, (int)Math.Round(seconds + GatheringSeconds - (1 / smoothing) + HeadLagSeconds));
        var (rate, arrival) = (1f, lag % steps);
        for (var round = 0; round < 2; round++)
        {
            for (var step = 0; step < steps; step++, arrival = arrival + 1 == steps ? 0 : arrival + 1)
            {
                rate += smoothing * (leaving[step] - rate);
                surplus[arrival] = rate - 1;
            }
        }
    }

    /// <summary>A signal on half the cycle meets the mean of the two halves.</summary>
    /// <param name="arrivals">By step of <paramref name="to"/>, over their mean.</param>
    public void AddTo(Span<float> arrivals, SignalModel to, int laterSeconds)
    {
        if (surplus.Length == 0 || !AreInStep(from, to))
        {
            return;
        }

        var steps = Math.Max(surplus.Length, arrivals.Length);
        var weight = (float)share * arrivals.Length / steps;
        var (source, target) = (0, SignalTiming.Wrap(from.ShiftSeconds + laterSeconds - to.ShiftSeconds, arrivals.Length));
        for (var step = 0; step < steps; step++)
        {
            arrivals[target] += weight * surplus[source];
            source = source + 1 == surplus.Length ? 0 : source + 1;
            target = target + 1 == arrivals.Length ? 0 : target + 1;
        }
    }
}
