namespace TrafficPlatform.Optimization;

/// <summary>Adds Weight * max(0, TargetSeconds - supply)^2 to the objective in each step.</summary>
internal sealed record DelayTerm(GreenSupply Supply, double TargetSeconds, double Weight);

/// <summary>
/// The queues that form and clear within a cycle, which a model with one step a cycle cannot see. Without them, every
/// split that serves the mean demand looks as good as any other. Both terms are mean queues, in vehicles.
/// </summary>
internal static class SignalDelay
{
    /// <summary>Spare capacity, in standard deviations of a cycle's arrivals, beyond which overflow is negligible.</summary>
    private static double SafeDeviations => Knob.Get("SAFE", 1.5);

    /// <summary>Fits 0.6 * sqrt(n) * (1.5 - spare)^2 to the mean overflow queue of n Poisson arrivals a cycle.</summary>
    private static double OverflowScale => Knob.Get("OVER", 0.6);

    private static double QueueShare => Knob.Get("QSHARE", 0.3);

    /// <param name="flows">Measured, by movement (veh/s).</param>
    public static List<DelayTerm> Terms(CycleProblem problem, double[] flows)
    {
        var (network, weight) = (problem.Network, problem.Weights.SignalDelay);
        List<DelayTerm> terms = [];
        foreach (var onLink in problem.Supplies.Where(supply => weight > 0 && supply.Group.Signal >= 0).GroupBy(supply => supply.Group.Link))
        {
            var link = onLink.Key;
            var headway = problem.MeanHeadway(problem.ExpectedCavShares[link]);

            // Counts at a stop line miss the demand that a standing queue holds back.
            var linkFlow = network.Outgoing(link).Sum(movement => flows[movement.Index]);
            var queued = problem.Commodities.OnLink[link].Sum(cell => problem.Cells[cell].Initial);
            var growth = linkFlow > 0 ? 1 + (QueueShare * queued / (linkFlow * network.StepSeconds)) : 1;
            foreach (var supply in onLink.Where(supply => supply.Most > supply.Least))
            {
                var movements = supply.Group.Movements;
                var load = growth * movements.Select((movement, index) => flows[movement] * supply.Equivalents[index]).Sum();
                if (load < 1e-6)
                {
                    continue;
                }

                // A movement waits for the green of the smallest group that holds it.
                var own = growth * movements.Where(movement => ReferenceEquals(supply, onLink.Where(other => other.Group.Movements.Contains(movement))
                    .MinBy(other => other.Group.Movements.Count))).Sum(movement => flows[movement]);
                var cycle = network.Signals[supply.Group.Signal].CycleSeconds;
                var steps = (double)network.StepSeconds / cycle;
                var perSecond = supply.PerGreenSecond.Max();

                // Webster's uniform delay: q r^2 / (2 C (1 - y)), with r the red time.
                var ratio = Math.Min(Knob.Get("YMAX", 0.7), load * headway * steps / perSecond);
                if (own > 0)
                {
                    terms.Add(new DelayTerm(supply, cycle * perSecond, weight * own / (2 * cycle * (1 - ratio) * perSecond * perSecond)));
                }

                var deviation = Math.Sqrt(load * cycle);
                var secondsPerDeviation = deviation * headway * steps;
                var target = (deviation + SafeDeviations) * secondsPerDeviation;
                if (target > supply.Least)
                {
                    terms.Add(new DelayTerm(supply, target, weight * OverflowScale * deviation / (secondsPerDeviation * secondsPerDeviation)));
                }
            }
        }

        return terms;
    }
}
