namespace TrafficPlatform.Capacity;

/// <summary>
/// The Manual's queue accumulation polygon, in steps of about a second so that arrivals can come in platoons. What exceeds the capacity
/// is left to <see cref="ControlDelay"/>, and the rest repeats from cycle to cycle.
/// </summary>
internal sealed class CyclicQueue
{
    /// <summary>A shorter queue than this stops nobody.</summary>
    private const float LeastVehicles = 1e-3f;

    private float[] capacity = [];
    private double stepSeconds, originSeconds;
    private int originStep;

    /// <summary>The mean arrivals of a step, as far as they can be served.</summary>
    private float perStep;

    /// <summary>By step, what leaves, over its mean.</summary>
    public float[] Departures { get; private set; } = [];

    /// <summary>The uniform delay per vehicle, d1.</summary>
    public double DelaySeconds { get; private set; }

    /// <summary>The most vehicles that join one queue before it has gone.</summary>
    public double JoiningVehicles { get; private set; }

    public double LongestVehicles { get; private set; }

    /// <summary>The share of the vehicles that meet a queue or a red.</summary>
    public double StoppedShare { get; private set; }

    public static int StepsOf(double cycleSeconds) => Math.Max(1, (int)Math.Round(cycleSeconds));

    /// <summary>Takes up a lane group's stretches.</summary>
    public void Open(LaneSet lanes, double cycleSeconds)
    {
        var steps = StepsOf(cycleSeconds);
        if (capacity.Length != steps)
        {
            (capacity, Departures) = (new float[steps], new float[steps]);
        }

        Array.Clear(capacity);
        (stepSeconds, originSeconds) = (cycleSeconds / steps, lanes.OriginSeconds);
        originStep = (int)(originSeconds / stepSeconds) % steps;
        perStep = (float)(Math.Min(lanes.VehPerHour, lanes.CapacityVehPerHour) / 3600 * stepSeconds);
        foreach (var stretch in lanes.Discharge.Stretches)
        {
            var (from, to) = ((originSeconds + stretch.FromSeconds) / stepSeconds, (originSeconds + stretch.ToSeconds) / stepSeconds);
            for (var step = (int)from; stretch.Rate > 0 && step < to; step++)
            {
                capacity[step % steps] += (float)(stretch.Rate * stepSeconds * (Math.Min(to, step + 1) - Math.Max(from, step)));
            }

            capacity[(int)to % steps] += (float)stretch.Sneakers;
        }
    }

    /// <param name="arrivals">By step, over their mean.</param>
    public void Run(ReadOnlySpan<float> arrivals, LaneSet lanes)
    {
        var (steps, queue) = (capacity.Length, QueueAt(originStep, arrivals));
        var (waiting, stopped, joining, mostJoining, longest) = (0f, 0f, queue, 0f, 0f);
        var (cleared, greenSteps, afterQueue) = (-1, (int)(lanes.FirstGreenSeconds / stepSeconds), 0f);
        for (var (age, step) = (0, originStep); age < steps; age++, step = step + 1 == steps ? 0 : step + 1)
        {
            var (before, arriving) = (queue, perStep * arrivals[step]);
            queue = float.MaxNative(0, queue + arriving - capacity[step]);
            Departures[step] = (before + arriving - queue) / perStep;
            (waiting, longest) = (waiting + queue, float.MaxNative(longest, queue));
            stopped += queue > LeastVehicles ? arriving : 0;
            joining = queue > LeastVehicles ? joining + arriving : 0;
            mostJoining = float.MaxNative(mostJoining, joining);
            afterQueue += cleared >= 0 && age <= greenSteps ? arrivals[step] : 0;
            if (cleared < 0 && queue == 0 && capacity[step] > 0)
            {
                cleared = age;
                var seconds = (originStep + age + (before / Math.Max(LeastVehicles, capacity[step] - arriving))) * stepSeconds;
                lanes.ClearingSeconds = Math.Clamp(seconds - (originSeconds % (steps * stepSeconds)), 0, lanes.FirstGreenSeconds);
            }
        }

        lanes.ClearingSeconds = cleared < 0 ? lanes.FirstGreenSeconds : lanes.ClearingSeconds;
        lanes.DensityAfterQueue = cleared >= 0 && cleared < greenSteps ? afterQueue / (greenSteps - cleared) : 1;
        var served = perStep * steps;
        (DelaySeconds, StoppedShare) = (waiting * stepSeconds / served, stopped / served);
        (JoiningVehicles, LongestVehicles) = (Math.Min(mostJoining, served), longest);
    }

    /// <summary>The delay, the share of stops and the longest queue that some arrivals would have. It changes nothing.</summary>
    public (float DelaySeconds, float StoppedShare, float LongestVehicles) Try(ReadOnlySpan<float> arrivals)
    {
        var (queue, waiting, stopped, longest) = (QueueAt(0, arrivals), 0f, 0f, 0f);
        for (var step = 0; step < capacity.Length; step++)
        {
            queue = float.MaxNative(0, queue + ((perStep * arrivals[step]) - capacity[step]));
            (waiting, longest) = (waiting + queue, float.MaxNative(longest, queue));
            stopped += queue > LeastVehicles ? arrivals[step] : 0;
        }

        return (waiting * (float)stepSeconds / (perStep * capacity.Length), stopped / capacity.Length, longest);
    }

    /// <summary>The queue empties once in every cycle, so one round from nothing finds it.</summary>
    private float QueueAt(int first, ReadOnlySpan<float> arrivals)
    {
        var (steps, queue) = (capacity.Length, 0f);
        for (var (age, step) = (0, first); age < steps; age++, step = step + 1 == steps ? 0 : step + 1)
        {
            queue = float.MaxNative(0, queue + ((perStep * arrivals[step]) - capacity[step]));
        }

        return queue;
    }
}
