namespace TrafficPlatform.Timing;

/// <summary>
/// Learns how unevenly each lane's traffic comes, as the multiple of the variance of random arrivals that explains the delay measured
/// in it. Real demand comes in surges, so a lane needs more spare capacity than its mean flow suggests.
/// </summary>
internal sealed class Burstiness(StopLines lines)
{
    /// <summary>Until anything is measured.</summary>
    private const double Usual = 1.5;

    private const double Most = 16;

    /// <summary>The values tried, evenly spaced in the logarithm from 1 to the most.</summary>
    private const int Trials = 13;

    /// <summary>An assumed value counts as this many measured vehicles.</summary>
    private const double PriorVehicles = 30;

    /// <summary>What a measured delay has beyond the wait in the queue, from slowing down for it.</summary>
    private const double BrakingSeconds = 2;

    private static readonly double[] Logarithms = [.. Enumerable.Range(0, Trials).Select(trial => trial * Math.Log(Most) / (Trials - 1))];

    /// <summary>By lane, the weighted sum of the logarithms found.</summary>
    private readonly double[] sums = new double[lines.Lanes.Length];

    private readonly double[] weights = new double[lines.Lanes.Length];

    public double[][] Parts => [sums, weights];

    /// <summary>A lane with few measurements is taken to be like the others.</summary>
    public float[] ByLane()
    {
        var overall = Blend(sums.Sum(), weights.Sum(), Math.Log(Usual));
        return [.. sums.Zip(weights, (sum, weight) => (float)Math.Exp(Blend(sum, weight, overall)))];
    }

    public void Learn(Survey survey, CycleModel model)
    {
        foreach (var lane in model.Traffic.Lanes)
        {
            var ways = lines.Lanes[lane.Index];
            var (vehicles, delay) = (ways.Sum(way => survey.Vehicles[way]), ways.Sum(way => survey.Delays[way]));
            if (vehicles > 0 && delay > 0)
            {
                double[] modelled =
                    [.. Logarithms.Select(logarithm => DelaySeconds(model, lane with { Burstiness = (float)Math.Exp(logarithm) }))];
                var best = Enumerable.Range(0, Trials).MinBy(trial => Math.Abs(modelled[trial] - (delay / vehicles)));

                // Where surges would hardly change the delay, the delay says nothing of them.
                var sensitivity = Math.Min(1, Math.Log(modelled[^1] / modelled[0]));
                var weight = vehicles * sensitivity * sensitivity;
                sums[lane.Index] += weight * Logarithms[best];
                weights[lane.Index] += weight;
            }
        }
    }

    private static double DelaySeconds(CycleModel model, Lane lane)
    {
        var queue = model.QueueIn(lane);
        return ((queue.Waiting + queue.Overflow) / lane.Flow) + BrakingSeconds;
    }

    private static double Blend(double sum, double weight, double assumed) => (sum + (PriorVehicles * assumed)) / (weight + PriorVehicles);
}
