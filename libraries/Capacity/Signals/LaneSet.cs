namespace TrafficPlatform.Capacity;

/// <summary>The Highway Capacity Manual's lane group: the lanes of an approach that carry the same turns.</summary>
internal sealed class LaneSet
{
    /// <summary>Traffic that is never served would have no finite delay.</summary>
    private const double LeastVehPerHour = 1;

    private double cycleSeconds;

    /// <param name="flows">By turn (veh/h).</param>
    public LaneSet(SignalTurn[] turns, double[] flows, int[] lanes, double fullLanes)
    {
        (Turns, Lanes, FullLanes, VehPerHour) = (turns, lanes, fullLanes, flows.Sum());
        Shares = Array.ConvertAll(flows, flow => flow / VehPerHour);
        Busiest = turns[Array.IndexOf(flows, flows.Max())];
        FarShare = turns.Zip(Shares).Where(each => each.First.Turn.Kind == TurnKind.Far).Sum(each => each.Second);
        GivesWay = turns.Any(turn => turn.Opposing.Length > 0);
        Discharge = new Discharge(this);
    }

    public SignalTurn[] Turns { get; }

    /// <summary>By turn.</summary>
    public double[] Shares { get; }

    public int[] Lanes { get; }

    /// <summary>Its lanes, less what uneven use, parking and buses take.</summary>
    public double FullLanes { get; }

    public double VehPerHour { get; }

    public SignalTurn Busiest { get; }

    public double FarShare { get; }

    /// <summary>Whether its capacity depends on another group's queue.</summary>
    public bool GivesWay { get; }

    public Discharge Discharge { get; }

    public CyclicQueue Queue { get; } = new();

    /// <summary>When the main green of its busiest turn starts.</summary>
    public double OriginSeconds { get; private set; }

    /// <summary>How long from then its queue takes to leave.</summary>
    public double ClearingSeconds { get; set; }

    /// <summary>Its arrivals in the rest of that green, over their mean rate.</summary>
    public double DensityAfterQueue { get; set; } = 1;

    /// <summary>The length of the green that starts at <see cref="OriginSeconds"/>.</summary>
    public double FirstGreenSeconds { get; private set; }

    public double CapacityVehPerHour => Math.Max(LeastVehPerHour, 3600 * Discharge.Vehicles / cycleSeconds);

    public double VolumeToCapacity => VehPerHour / CapacityVehPerHour;

    /// <summary>With each turn protected if it ever is, and otherwise filtering.</summary>
    public double SaturationVehPerHour
    {
        get
        {
            var headway = 0.0;
            for (var turn = 0; turn < Turns.Length; turn++)
            {
                headway += Shares[turn] * Turns[turn].HeadwaySeconds(
                    Turns[turn].Protected.Phases.IsEmpty ? Passage.Filtering : Passage.Protected);
            }

            return 3600 * FullLanes / headway;
        }
    }

    /// <summary>Call it once its turns have their headways.</summary>
    public void Serve(MeanCycle cycle, double sneakers)
    {
        cycleSeconds = cycle.CycleSeconds;
        (OriginSeconds, FirstGreenSeconds) = Busiest.Main.Windows is [var first, ..] ? first : default;
        Discharge.Find(cycle, sneakers);
        ClearingSeconds = Math.Min(FirstGreenSeconds, SecondsToClear(OriginSeconds, FirstGreenSeconds));
        DensityAfterQueue = 1;
    }

    /// <summary>How much of a green its queue takes, if arrivals are even. It is more than the green if a queue is left.</summary>
    public double SecondsToClear(double startSeconds, double greenSeconds)
    {
        if (VolumeToCapacity >= 1)
        {
            return (greenSeconds * VolumeToCapacity) + 1;
        }

        // The first round only finds the queue that the cycle starts with, and the green may run on into a third.
        var (arrivals, queue) = (VehPerHour / 3600, 0.0);
        var from = cycleSeconds + ((((startSeconds - OriginSeconds) % cycleSeconds) + cycleSeconds + 1e-6) % cycleSeconds);
        var to = from + greenSeconds;
        for (var round = 0; round < 3; round++)
        {
            foreach (var stretch in Discharge.Stretches)
            {
                var (start, end) = (stretch.FromSeconds + (round * cycleSeconds), stretch.ToSeconds + (round * cycleSeconds));
                var shrinking = stretch.Rate - arrivals;
                if (end > from && shrinking > 0 && start + (queue / shrinking) <= Math.Min(end, to))
                {
                    return Math.Max(0, start + (queue / shrinking) - from);
                }

                if (end >= to - 1e-3)
                {
                    var left = Math.Max(0, queue - (shrinking * (to - start)));
                    return greenSeconds + (left * 3600 / SaturationVehPerHour);
                }

                queue = Math.Max(0, queue - (shrinking * stretch.Seconds) - stretch.Sneakers);
            }
        }

        return greenSeconds;
    }
}
