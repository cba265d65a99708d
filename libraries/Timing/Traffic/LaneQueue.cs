namespace TrafficPlatform.Timing;

/// <summary>What a lane's queue costs. Each figure is in vehicles, which is seconds of delay for each second.</summary>
/// <param name="Waiting">The mean queue if every cycle were the same.</param>
/// <param name="Overflow">What random arrivals and overload add to it.</param>
/// <param name="Stopping">What stopping and starting again takes beyond the wait.</param>
/// <param name="Blocking">What the part of the queue that reaches into the junction behind costs the traffic there.</param>
internal readonly record struct QueueCost(float Waiting, float Overflow, float Stopping, float Blocking)
{
    /// <summary>
    /// A queue that outlasts its green spreads out of its bay and over side roads, so each vehicle in one of this length counts twice.
    /// Otherwise an overloaded lane would be given up for any other that discharges faster.
    /// </summary>
    private const float SpreadingVehicles = 30;

    private float Spreading => Overflow * Overflow / SpreadingVehicles;

    /// <summary>All of it, with the lane's own vehicles weighed by the people in them.</summary>
    public float TotalIn(Lane lane) => (lane.Weight * (Waiting + Overflow + Stopping)) + Blocking + Spreading;
}

/// <summary>The queue of one lane over a period that repeats.</summary>
internal static class LaneQueue
{
    /// <summary>What a stop costs beyond the wait.</summary>
    private const float StopSeconds = 4;

    /// <summary>A vehicle for which the link has no room holds up this many others.</summary>
    private const float HeldUpPerBlocker = 1;

    /// <summary>How long an overload is taken to last.</summary>
    public const float OverloadSeconds = 1200;

    /// <summary>A shorter queue than this stops nobody.</summary>
    private const float LeastQueue = 0.05f;

    /// <summary>The constant of Miller's formula for the queue that a green leaves behind.</summary>
    private const float MillerDecay = 1.33f;

    /// <param name="arrivals">By second, for the whole approach.</param>
    /// <param name="departures">Receives what leaves in each second, unless it is empty.</param>
    public static QueueCost Run(
        Approach approach, Lane lane, int cycleSeconds, ReadOnlySpan<float> arrivals, ReadOnlySpan<float> capacity, Span<float> departures)
    {
        var period = capacity.Length;
        var meanCapacity = 1e-4f;
        foreach (var rate in capacity)
        {
            meanCapacity += rate / period;
        }

        // What exceeds the capacity goes into the overflow queue, and the rest repeats from cycle to cycle.
        var saturation = lane.Flow / meanCapacity;
        var overload = Math.Max(1, saturation);
        var share = lane.Flow / approach.Flow / overload;
        var overflow = Overflow(saturation, meanCapacity, cycleSeconds, lane.Burstiness);
        var queue = 0f;
        for (var second = 0; second < period; second++)
        {
            queue = float.MaxNative(0, queue + ((share * arrivals[second]) - capacity[second]));
        }

        var (waiting, stops, excess, room) = (0f, 0f, 0f, Math.Max(0, approach.StorageVehicles - overflow));
        for (var second = 0; second < period; second++)
        {
            var (before, arriving) = (queue, share * arrivals[second]);
            queue = float.MaxNative(0, queue + (arriving - capacity[second]));
            waiting += queue;
            stops += queue > LeastQueue || capacity[second] == 0 ? arriving : 0;
            excess += float.MaxNative(0, queue - room);
            if (!departures.IsEmpty)
            {
                departures[second] = (before + arriving - queue) * overload;
            }
        }

        var blockers = (excess / period) + Math.Max(0, overflow - approach.StorageVehicles);
        return new QueueCost(waiting * overload / period, overflow, StopSeconds * stops * overload / period, HeldUpPerBlocker * blockers);
    }

    /// <summary>
    /// The mean queue that greens leave behind, because arrivals are random or too many. It is Miller's steady-state formula, made
    /// to hold for a limited time by the transformation of Kimber and Hollis. Bursty traffic counts as random batches.
    /// </summary>
    private static float Overflow(float saturation, float capacity, int cycleSeconds, float burstiness)
    {
        var spareShare = Math.Max(0, (1 - saturation) / saturation);
        var surgesPerGreen = capacity * cycleSeconds / burstiness;
        var randomness = 0.5f * burstiness * MathF.Exp(-MillerDecay * MathF.Sqrt(surgesPerGreen) * spareShare);
        var (served, excess) = (capacity * OverloadSeconds, saturation - 1);
        return served / 4 * (excess + MathF.Sqrt((excess * excess) + (8 * randomness / served)));
    }
}
