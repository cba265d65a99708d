namespace TrafficPlatform.Timing;

/// <summary>What the detectors saw over some time, as sums that can be added up and faded.</summary>
internal sealed class Survey(StopLines lines)
{
    /// <summary>Until it is measured, traffic drives at this share of the speed limit, turns and starts included.</summary>
    private const double UsualPace = 0.85;

    /// <summary>Until it is measured, the standard deviation of the time to drive a link is this share of the time.</summary>
    private const double UsualSpread = 0.1;

    /// <summary>An assumed value counts as this many measured ones.</summary>
    private const double PriorCount = 3;

    private readonly Network network = lines.Network;
    private readonly double[] seconds = new double[1];
    private readonly double[] cruiseCounts = new double[lines.Network.Links.Count];
    private readonly double[] cruiseSums = new double[lines.Network.Links.Count];
    private readonly double[] cruiseSquares = new double[lines.Network.Links.Count];
    private readonly double[] headwayCounts = new double[2];
    private readonly double[] headwaySums = new double[2];

    public StopLines Lines => lines;

    public double Seconds => seconds[0];

    /// <summary>Vehicles, by movement.</summary>
    public double[] Turned { get; } = new double[lines.Network.Movements.Count];

    /// <summary>By link, the trips that ended on it.</summary>
    public double[] Ended { get; } = new double[lines.Network.Links.Count];

    /// <summary>By way.</summary>
    public double[] Vehicles { get; } = new double[lines.Ways.Length];

    /// <summary>By way.</summary>
    public double[] Cavs { get; } = new double[lines.Ways.Length];

    /// <summary>By way, the people in buses and trams.</summary>
    public double[] TransitRiders { get; } = new double[lines.Ways.Length];

    /// <summary>By way, the seconds lost in its queue.</summary>
    public double[] Delays { get; } = new double[lines.Ways.Length];

    /// <summary>By part of the green and lane, the seconds in which somebody was waiting.</summary>
    public double[][] QueuedSeconds { get; } = ByPartAndLane(lines);

    /// <summary>By part of the green and lane, how many of those crossed.</summary>
    public double[][] QueuedVehicles { get; } = ByPartAndLane(lines);

    /// <summary>Every sum, for storing and fading it.</summary>
    public double[][] Parts =>
    [
        seconds, cruiseCounts, cruiseSums, cruiseSquares, headwayCounts, headwaySums, Turned, Ended, Vehicles, Cavs, Delays,
        TransitRiders, .. QueuedSeconds, .. QueuedVehicles,
    ];

    public static double[][] ByPartAndLane(StopLines lines) => [.. GreenUse.PartStartsSeconds.Select(_ => new double[lines.Lanes.Length])];

    public void Add(Measurement measurement, double elapsedSeconds)
    {
        seconds[0] += elapsedSeconds;
        foreach (var turn in measurement.Turns)
        {
            AddTurn(turn, knowsLanes: measurement.Lanes is not null);
        }

        foreach (var count in measurement.Lanes ?? [])
        {
            Spread(lines.WaysOf(Movement(count.From, count.To), count.Lane), count.Vehicles, count.Cavs, count.DelaySeconds);
        }

        foreach (var use in measurement.GreenUses ?? [])
        {
            if (lines.LaneAt(network.IndexOf(use.Link), use.Lane) is { } lane)
            {
                QueuedSeconds[GreenUse.PartAt(use.FromSeconds)][lane] += use.Seconds;
                QueuedVehicles[GreenUse.PartAt(use.FromSeconds)][lane] += use.Vehicles;
            }
        }

        foreach (var sample in measurement.CruiseTimes ?? [])
        {
            var link = network.IndexOf(sample.Link);
            cruiseCounts[link] += sample.Count;
            cruiseSums[link] += sample.Count * sample.MeanSeconds;
            cruiseSquares[link] += sample.Count * (Math.Pow(sample.MeanSeconds, 2) + Math.Pow(sample.DeviationSeconds, 2));
        }

        foreach (var sample in measurement.Discharges)
        {
            headwayCounts[(int)sample.Class] += sample.Count;
            headwaySums[(int)sample.Class] += sample.TotalSeconds;
        }
    }

    /// <summary>Adds another survey, as if it had been made some number of times.</summary>
    public void Add(Survey other, double times)
    {
        foreach (var (sums, more) in Parts.Zip(other.Parts))
        {
            for (var index = 0; index < sums.Length; index++)
            {
                sums[index] += times * more[index];
            }
        }
    }

    /// <summary>Makes some sums count for a share of what they did.</summary>
    public static void Fade(double[][] parts, double share)
    {
        foreach (var part in parts)
        {
            for (var index = 0; index < part.Length; index++)
            {
                part[index] *= share;
            }
        }
    }

    /// <summary>Vehicles a second.</summary>
    public double Flow(int movement) => Seconds > 0 ? Turned[movement] / Seconds : 0;

    /// <summary>The time to drive a link without queuing.</summary>
    public (double MeanSeconds, double DeviationSeconds) Cruise(int link)
    {
        var assumed = network.FreeFlowSeconds(link) / UsualPace;
        var (count, total) = (cruiseCounts[link], cruiseCounts[link] + PriorCount);
        var measuredSquares = count > 0 ? Math.Max(0, cruiseSquares[link] - (cruiseSums[link] * cruiseSums[link] / count)) : 0;
        var variance = (measuredSquares + (PriorCount * Math.Pow(UsualSpread * assumed, 2))) / total;
        return ((cruiseSums[link] + (PriorCount * assumed)) / total, Math.Sqrt(variance));
    }

    /// <summary>The saturation headway of a mix of traffic: the inverse of the paper's (3).</summary>
    public double HeadwaySeconds(double cavShare) =>
        (cavShare * HeadwayOf(VehicleClass.Cav, network.Control.CavHeadwaySeconds))
        + ((1 - cavShare) * HeadwayOf(VehicleClass.Hdv, network.Control.HdvHeadwaySeconds));

    private double HeadwayOf(VehicleClass kind, double stated) => network.Control.CalibrateHeadways
        ? (headwaySums[(int)kind] + (PriorCount * stated)) / (headwayCounts[(int)kind] + PriorCount)
        : stated;

    private void AddTurn(TurnCount turn, bool knowsLanes)
    {
        var vehicles = turn.Hdvs + turn.Cavs;
        if (turn.To is null)
        {
            Ended[network.IndexOf(turn.From)] += vehicles;
            return;
        }

        var movement = Movement(turn.From, turn.To);
        Turned[movement.Index] += vehicles;
        Spread(knowsLanes ? [] : lines.WaysOf(movement), vehicles, turn.Cavs, delaySeconds: 0);
        var ways = lines.WaysOf(movement);
        Array.ForEach(ways, way => TransitRiders[way] += turn.TransitRiders / ways.Length);
    }

    private void Spread(int[] ways, double vehicles, double cavs, double delaySeconds)
    {
        foreach (var way in ways)
        {
            Vehicles[way] += vehicles / ways.Length;
            Cavs[way] += cavs / ways.Length;
            Delays[way] += delaySeconds / ways.Length;
        }
    }

    private NetworkMovement Movement(string from, string to) => network.MovementBetween(network.IndexOf(from), network.IndexOf(to))
        ?? throw new InputException($"There is no turn from '{from}' to '{to}'.");
}
