namespace TrafficPlatform.Timing;

/// <summary>
/// Learns how much of its theoretical capacity each lane has, from the delay measured in it. This takes in what the model leaves
/// out, such as lane changes, short bays and people crossing. It is a Kalman filter on the logarithm of that share.
/// </summary>
internal sealed class Calibration(StopLines lines)
{
    /// <summary>How far a lane is expected to differ from theory, as the standard deviation of the logarithm.</summary>
    private static readonly double PriorDeviation = Tune.Get("PRIOR", 0.3f);

    /// <summary>How far the model's delay is from the truth with the right capacity, likewise.</summary>
    private static readonly double ModelDeviation = Tune.Get("MODEL", 0.15f);

    /// <summary>How far the delay of one vehicle is from the mean, likewise. Those in one queue are not independent.</summary>
    private static readonly double VehicleDeviation = Tune.Get("VEH", 1f);

    /// <summary>Added to both delays before they are compared, so that short ones, which say little of capacity, count little.</summary>
    private const double DelayFloorSeconds = 8;

    private static readonly double Bias = Tune.Get("BIAS", 0);
    private const double LeastLogShare = -1.2;
    private const double MostLogShare = 0.4;
    private const double LogStep = 0.04;

    /// <summary>By lane.</summary>
    private readonly double[] logShares = new double[lines.Lanes.Length];

    /// <summary>By lane, what measurements have added to the inverse of the variance.</summary>
    private readonly double[] evidence = new double[lines.Lanes.Length];

    /// <summary>Every figure, for storing it.</summary>
    public double[][] Parts => [logShares, evidence];

    public double CapacityShare(int lane) => Math.Exp(logShares[lane]);

    /// <summary>Makes all that is known so far count for a share of what it did.</summary>
    public void Fade(double share)
    {
        for (var lane = 0; lane < evidence.Length; lane++)
        {
            var before = Precision(lane);
            evidence[lane] *= share;
            logShares[lane] *= share * before / Precision(lane);
        }
    }

    /// <param name="survey">Of a time in which the signals ran <paramref name="timings"/>.</param>
    public void Learn(Survey survey, IReadOnlyList<SignalTiming> timings)
    {
        var model = new CycleModel(new TrafficModel(survey, this), CycleSetting.Of(timings));
        foreach (var lane in model.Traffic.Lanes)
        {
            var ways = lines.Lanes[lane.Index];
            var (vehicles, delay) = (ways.Sum(way => survey.Vehicles[way]), ways.Sum(way => survey.Delays[way]));
            if (vehicles > 0 && delay > 0)
            {
                Update(lane.Index, share => model.DelaySeconds(lane, share), vehicles, delay / vehicles);
            }
        }
    }

    private double Precision(int lane) => evidence[lane] + (1 / (PriorDeviation * PriorDeviation));

    /// <param name="modelled">The delay of a vehicle if the lane had some multiple of its present capacity.</param>
    private void Update(int lane, Func<double, double> modelled, double vehicles, double measuredSeconds)
    {
        var variance = (ModelDeviation * ModelDeviation) + (VehicleDeviation * VehicleDeviation / vehicles);
        double Error(double change) => Math.Log((modelled(Math.Exp(change)) + DelayFloorSeconds) / (Math.Max(0, measuredSeconds - Bias) + DelayFloorSeconds));
        double Misfit(double change) => (Math.Pow(Error(change), 2) / variance) + (change * change * Precision(lane));

        // Delay falls as capacity grows, so the best share lies on one side.
        var step = Error(0) > 0 ? LogStep : -LogStep;
        var (best, least) = (0.0, Misfit(0));
        for (var change = step; logShares[lane] + change is >= LeastLogShare and <= MostLogShare; change += step)
        {
            if (change * change * Precision(lane) > least)
            {
                break;
            }

            (best, least) = Misfit(change) is var misfit && misfit < least ? (change, misfit) : (best, least);
        }

        var slope = (Error(best + LogStep) - Error(best - LogStep)) / (2 * LogStep);
        logShares[lane] += best;
        evidence[lane] += slope * slope / variance;
    }
}
