using TrafficPlatform.Capacity;
using TrafficPlatform.Model;
using static TrafficPlatform.Model.DecimalSeconds;

namespace TrafficPlatform.Retiming;

/// <summary>Moves for rings that fill each side of the barriers. Each ring has its own splits and its own order.</summary>
internal sealed class RingMoves : ISplitMoves
{
    private readonly double[] leastSeconds;
    private readonly PhaseOrders orders;

    /// <param name="leastSeconds">By phase.</param>
    public RingMoves(SignalDesign design, SignalPlan plan, double[] leastSeconds, PhaseOrders orders)
    {
        (this.leastSeconds, this.orders) = (leastSeconds, orders);
        var sides = PhaseLayout.SidesOf(design, plan);
        double[] seconds = [.. design.Phases.Zip(leastSeconds, (phase, least) => Math.Max(least, plan.SplitOf(phase.Number).Seconds))];
        foreach (var side in sides)
        {
            var longest = side.Max(ring => ring.Sum(phase => seconds[phase]));
            Array.ForEach(side, ring => seconds[ring.MaxBy(phase => seconds[phase])] += longest - ring.Sum(phase => seconds[phase]));
        }

        Start = LaidOut(sides, seconds);
    }

    public Splits Start { get; }

    /// <summary>Whether a plan is no more than its rings' splits, one after another, with no ring idle.</summary>
    public static bool Fit(SignalDesign design, SignalPlan plan)
    {
        double Seconds(int[] ring) => ring.Sum(phase => plan.SplitOf(design.Phases[phase].Number).Seconds);
        return plan.Splits.All(split => split is { StartSeconds: null, MaxGreenSeconds: null })
            && design.Phases.All(phase => phase.ConflictsWith.Count == 0)
            && PhaseLayout.SidesOf(design, plan).All(side => side.Max(Seconds) - side.Min(Seconds) <= PhaseTimes.RoundingSeconds);
    }

    public IEnumerable<Splits> Resized(Splits splits, double seconds, double[] loads)
    {
        foreach (var side in splits.Sides)
        {
            var change = Math.Max(seconds, -Room(splits, side));
            if (change != 0)
            {
                yield return LaidOut(splits.Sides, Changed([.. splits.Seconds], side, change, loads));
            }
        }
    }

    public IEnumerable<Splits> Traded(Splits splits, double seconds, double[] loads)
    {
        foreach (var giving in splits.Sides)
        {
            var change = Math.Min(seconds, Room(splits, giving));
            foreach (var taking in splits.Sides.Where(side => side != giving && change > 0))
            {
                yield return LaidOut(splits.Sides, Changed(Changed([.. splits.Seconds], giving, -change, loads), taking, change, loads));
            }

            foreach (var (ring, from) in giving.SelectMany(ring => ring, (ring, phase) => (ring, phase)))
            {
                var given = Math.Min(seconds, Exact(splits.Seconds[from] - leastSeconds[from]));
                foreach (var to in ring.Where(phase => phase != from && given > 0))
                {
                    double[] traded = [.. splits.Seconds];
                    (traded[from], traded[to]) = (traded[from] - given, traded[to] + given);
                    yield return LaidOut(splits.Sides, traded);
                }
            }
        }
    }

    public IEnumerable<Splits> Resequenced(Splits splits) =>
        orders.Neighbours(splits.Sides).Select(sides => LaidOut(sides, splits.Seconds));

    private static Splits LaidOut(int[][][] sides, double[] seconds)
    {
        var (starts, barrier) = (new double[seconds.Length], 0.0);
        foreach (var side in sides)
        {
            var now = barrier;
            foreach (var ring in side)
            {
                now = barrier;
                foreach (var phase in ring)
                {
                    (starts[phase], now) = (now, Exact(now + seconds[phase]));
                }
            }

            barrier = now;
        }

        return new Splits(barrier, sides, starts, Array.ConvertAll(seconds, Exact));
    }

    private double Room(Splits splits, int[][] side) =>
        Exact(side.Min(ring => ring.Sum(phase => splits.Seconds[phase] - leastSeconds[phase])));

    /// <summary>In each ring, time goes to the phase that needs it most, and comes from those that need it least.</summary>
    private double[] Changed(double[] seconds, int[][] side, double change, double[] loads)
    {
        foreach (var ring in side)
        {
            var left = change;
            foreach (var phase in ring.OrderBy(phase => -change * loads[phase]))
            {
                var own = Math.Max(left, leastSeconds[phase] - seconds[phase]);
                (seconds[phase], left) = (seconds[phase] + own, Exact(left - own));
            }
        }

        return seconds;
    }
}
