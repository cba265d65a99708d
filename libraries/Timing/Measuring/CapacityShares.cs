namespace TrafficPlatform.Timing;

/// <summary>
/// Learns what share of its theoretical capacity each lane delivers in each part of a green. This takes in what theory leaves out:
/// start-up losses, short bays, lane changes and people crossing. A lane with few measurements is taken to be like the others.
/// </summary>
internal sealed class CapacityShares(StopLines lines)
{
    /// <summary>An assumed share counts as this many measured vehicles.</summary>
    private const double PriorVehicles = 10;

    private const double LeastShare = 0.1;
    private const double MostShare = 3;

    /// <summary>By part of the green, until anything is measured.</summary>
    private static readonly double[] UsualShares = [0.85, 0.9, 0.8, 0.7];

    private static readonly int LastPart = UsualShares.Length - 1;

    /// <summary>By part and lane, the vehicles that left a queue.</summary>
    private readonly double[][] discharged = Survey.ByPartAndLane(lines);

    /// <summary>By part and lane, how many theory would have let go in the same seconds.</summary>
    private readonly double[][] expected = Survey.ByPartAndLane(lines);

    public double[][] Parts => [.. discharged, .. expected];

    /// <returns>By lane and part of the green.</returns>
    public float[][] ByLane()
    {
        double[] overall = [.. UsualShares.Select((usual, part) => Blend(discharged[part].Sum(), expected[part].Sum(), usual))];
        float ShareOf(int lane, int part) =>
            (float)Math.Clamp(Blend(discharged[part][lane], expected[part][lane], Assumed(lane, part)), LeastShare, MostShare);

        // Few greens reach the last part, and a lane that has thinned before it does not recover.
        double Assumed(int lane, int part) => part < LastPart
            ? overall[part]
            : Math.Min(overall[part], ShareOf(lane, part - 1) * UsualShares[part] / UsualShares[part - 1]);
        return [.. lines.Lanes.Select((_, lane) => overall.Select((_, part) => ShareOf(lane, part)).ToArray())];
    }

    /// <param name="theory">A model without calibration.</param>
    public void Learn(Survey survey, CycleModel theory)
    {
        foreach (var lane in theory.Traffic.Lanes)
        {
            foreach (var (part, capacity) in theory.CapacityByPart(lane).Index().Where(part => part.Item > 0))
            {
                discharged[part][lane.Index] += survey.QueuedVehicles[part][lane.Index];
                expected[part][lane.Index] += capacity * survey.QueuedSeconds[part][lane.Index];
            }
        }
    }

    private static double Blend(double vehicles, double expectedVehicles, double assumedShare) =>
        (vehicles + (PriorVehicles * assumedShare)) / (expectedVehicles + PriorVehicles);
}
