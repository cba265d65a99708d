namespace TrafficPlatform.Capacity;

/// <summary>A link that ends at a signal: its lane groups, and when in the cycle their traffic arrives.</summary>
internal sealed class Approach(SignalModel signal, int link, LaneSet[] laneSets)
{
    /// <summary>A signal that is farther away than this no longer evens out the arrivals.</summary>
    private const double FilteringMetres = 1000;

    private float[] arrivals = [];

    public SignalModel Signal => signal;

    public int Link => link;

    public LaneSet[] LaneSets => laneSets;

    public double VehPerHour { get; } = laneSets.Sum(lanes => lanes.VehPerHour);

    /// <summary>Whatever they leave of its traffic arrives evenly.</summary>
    public Platoon[] Platoons { get; set; } = [];

    /// <summary>The factor I, by which the signals before it lessen its random delay.</summary>
    public double Filtering
    {
        get
        {
            var factor = 1.0;
            foreach (var platoon in Platoons)
            {
                factor -= platoon.Metres <= FilteringMetres ? platoon.Share * (1 - ControlDelay.Filtering(platoon.VolumeToCapacity)) : 0;
            }

            return factor;
        }
    }

    /// <summary>Adds up its platoons as they last left their signals.</summary>
    public void Gather()
    {
        var steps = CyclicQueue.StepsOf(signal.Cycle.CycleSeconds);
        arrivals = arrivals.Length == steps ? arrivals : new float[steps];
        Gather(arrivals, moved: null, 0);
    }

    /// <summary>The same into another array, as if one signal before it ran so much later.</summary>
    public void Gather(Span<float> sum, SignalModel? moved, int laterSeconds)
    {
        sum.Fill(1);
        foreach (var platoon in Platoons)
        {
            platoon.AddTo(sum, signal, platoon.From == moved ? laterSeconds : 0);
        }
    }

    /// <param name="givingWay">Which of its lane groups.</param>
    public void Queue(bool givingWay)
    {
        foreach (var lanes in laneSets)
        {
            if (lanes.GivesWay == givingWay)
            {
                var isStated = lanes.Busiest.Turn.Conditions.PlatoonRatio is not null;
                lanes.Queue.Run(ArrivalsAt(lanes), lanes);
                lanes.DensityAfterQueue = isStated ? 1 : lanes.DensityAfterQueue;
            }
        }
    }

    public double ArrivalsOnGreen(LaneSet lanes) => ArrivalsAt(lanes).Select((rate, step) => rate * GreenShare(lanes, step)).Average();

    /// <summary>A stated platoon ratio gives one rate for the green and another for the red.</summary>
    private float[] ArrivalsAt(LaneSet lanes)
    {
        if (lanes.Busiest.Turn.Conditions.PlatoonRatio is not { } ratio)
        {
            return arrivals;
        }

        double[] green = [.. arrivals.Select((_, step) => GreenShare(lanes, step) == 1 ? 1.0 : 0)];
        var (greenShare, onGreen) = (green.Average(), Math.Min(1, ratio * green.Average()));
        return greenShare is 0 or 1
            ? arrivals
            : Array.ConvertAll(green, isGreen => (float)double.Lerp((1 - onGreen) / (1 - greenShare), onGreen / greenShare, isGreen));
    }

    /// <summary>By the two ends of the step.</summary>
    private double GreenShare(LaneSet lanes, int step)
    {
        const double Inside = 0.01;
        double At(double steps) =>
            lanes.Busiest.At(steps * signal.Cycle.CycleSeconds / arrivals.Length) is Passage.Red or Passage.OnRed ? 0 : 1;
        return (At(step + Inside) + At(step + 1 - Inside)) / 2;
    }
}
