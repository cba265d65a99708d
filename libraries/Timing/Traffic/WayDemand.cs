namespace TrafficPlatform.Timing;

/// <summary>How much more than was counted a plan provides for.</summary>
/// <param name="StandardErrors">Too little green costs more than too much, so a lane's count is raised by so many of its errors.</param>
/// <param name="ClearingSeconds">Those who are queuing now are to be served within this time, on top of those who come.</param>
/// <param name="UsualWaitSeconds">A queue that comes of everybody waiting this long is the signal's doing, and no backlog.</param>
internal sealed record Margin(double StandardErrors, double ClearingSeconds, double UsualWaitSeconds);

/// <summary>Estimates how much traffic wants each way. A count alone cannot: it never exceeds what the green let through.</summary>
internal static class WayDemand
{
    /// <summary>Every way is taken to have had this many more vehicles than were seen, so that none has no traffic at all.</summary>
    private const double UnseenVehicles = 0.1;

    /// <summary>By way, what was counted (veh/s).</summary>
    public static double[] Counted(Survey survey) =>
        [.. survey.Vehicles.Select(vehicles => (vehicles + UnseenVehicles) / Math.Max(1, survey.Seconds))];

    /// <summary>By way, what to plan for (veh/s).</summary>
    /// <param name="queues">By link, the vehicles that stand there now.</param>
    public static double[] Expected(Survey survey, double[] queues, Margin margin)
    {
        var (lines, flows) = (survey.Lines, Counted(survey));
        foreach (var ways in lines.Lanes)
        {
            var standardError = Math.Sqrt(ways.Sum(way => survey.Vehicles[way]) + 1) / Math.Max(1, survey.Seconds);
            Add(flows, ways, margin.StandardErrors * standardError, way => flows[way]);
        }

        var waysOn = Enumerable.Range(0, flows.Length).ToLookup(way => lines.Ways[way].Movement.From);
        var waiting = from queue in queues.Index()
                      where queue.Item > 0
                      from path in Paths.From(survey, queue.Index)
                      group path.Share * queue.Item by path.Link;
        foreach (var approach in waiting)
        {
            // The backlog stands in the lanes whose vehicles have been delayed.
            int[] ways = [.. waysOn[approach.Key]];
            var backlog = Math.Max(0, approach.Sum() - (margin.UsualWaitSeconds * ways.Sum(way => flows[way])));
            Add(flows, ways, backlog / margin.ClearingSeconds, way => survey.Delays[way] + flows[way]);
        }

        return flows;
    }

    private static void Add(double[] flows, int[] ways, double flow, Func<int, double> weightOf)
    {
        double[] weights = [.. ways.Select(weightOf)];
        var total = weights.Sum();
        foreach (var (way, weight) in ways.Zip(weights))
        {
            flows[way] += flow * weight / total;
        }
    }
}
