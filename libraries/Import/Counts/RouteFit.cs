using System.Diagnostics;

namespace TrafficPlatform.Import;

/// <summary>Finds a demand whose routes give a list of counts.</summary>
public static class RouteFit
{
    /// <summary>More than any road carries.</summary>
    internal const int MostVehPerHour = 50_000;

    /// <summary>The routes that are traced over all periods, though each period gets at least <see cref="FewestRoutes"/>.</summary>
    private const int AimedRoutes = 10_000;

    private const int FewestRoutes = 500;

    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(2);

    /// <param name="scenario">Its roads have to be valid and final, since a flow names only the links that its quickest way lacks.</param>
    /// <param name="counts">A turn that nobody makes needs a count of 0. One without any count may get traffic.</param>
    /// <exception cref="InputException">A count is not on the scenario's roads or is impossible, or there are too many to fit.</exception>
    public static FittedDemand Fit(Scenario scenario, IReadOnlyList<Count> counts) => Fit(scenario, counts, signalled: null);

    /// <param name="signalled">The same links with their signals, if the scenario lacks those.</param>
    internal static FittedDemand Fit(Scenario scenario, IReadOnlyList<Count> counts, Network? signalled)
    {
        var started = Stopwatch.GetTimestamp();
        var roads = new Network(scenario with { Demand = [] });
        var placed = counts.Select(count => (Place: PlaceOf(count, roads), Count: count)).ToList();
        var places = placed.Select(each => each.Place).ToHashSet();
        var periods = CountPeriods.Of(placed);
        var ways = new QuickestWays(roads);
        using var program = new FlowProgram(roads, signalled ?? roads, places);
        List<(int[] Route, DemandFlow Flow)> fitted = [];
        foreach (var period in periods)
        {
            var timeLeft = TimeLimit - Stopwatch.GetElapsedTime(started);
            var flows = (timeLeft > TimeSpan.Zero ? program.Solve(period, timeLeft) : null) ?? throw new InputException(
                $"The counts could not be fitted within {TimeLimit.TotalMinutes} minutes. Keep fewer hours, or use a smaller network.");
            var routes = new RouteTracer(roads, ways, places, flows).Trace(Math.Max(FewestRoutes, AimedRoutes / periods.Count));
            fitted.AddRange(
                from route in routes
                orderby route.Links[0], route.Links[^1]
                let flow = new RoutedFlow(route.Links, period.FromMin, period.ToMin, route.Steps * period.StepVehPerHour)
                select (route.Links, flow.ToFlow(roads, ways)));
        }

        return new FittedDemand([.. fitted.Select(each => each.Flow)], Compare(placed, fitted, roads))
        {
            FilledGaps = periods.Sum(period => period.Filled),
            FilledVehicles = periods.Sum(period => period.FilledVehicles),
            Routes = [.. fitted.Select(each => each.Route)],
        };
    }

    private static CountedPlace PlaceOf(Count count, Network roads)
    {
        if (!(count.FromMin >= 0 && count.ToMin > count.FromMin && count.VehPerHour is >= 0 and <= MostVehPerHour))
        {
            throw new InputException(
                $"The count on link '{count.From}' has to end after its start, and lie between 0 and {MostVehPerHour:N0} veh/h.");
        }

        var link = roads.IndexOf(count.From);
        var movement = count.To is null ? -1 : roads.MovementBetween(link, roads.IndexOf(count.To))?.Index;
        return new(link, movement ?? throw new InputException($"No movement leads from link '{count.From}' to '{count.To}'."));
    }

    /// <summary>Works from the routes, and so shows what was lost in making them.</summary>
    private static FittedCount[] Compare(
        List<(CountedPlace Place, Count Count)> counts, List<(int[] Route, DemandFlow Flow)> fitted, Network roads)
    {
        var passing = counts.Select(each => each.Place).Distinct().ToDictionary(place => place, _ => new List<DemandFlow>());
        foreach (var (route, flow) in fitted)
        {
            var turns = route.Zip(route.Skip(1), (from, to) => new CountedPlace(from, roads.MovementBetween(from, to)!.Index));
            foreach (var place in turns.Concat(route.Select(link => new CountedPlace(link, -1))))
            {
                passing.GetValueOrDefault(place)?.Add(flow);
            }
        }

        double VehPerHour(CountedPlace place, Count count) => (count with
        {
            Vehicles = passing[place].Sum(flow => flow.VehiclesBetween(count.FromMin * 60, count.ToMin * 60)),
        }).VehPerHour;
        return [.. counts.Select(each => new FittedCount(each.Count, Math.Round(VehPerHour(each.Place, each.Count), 6)))];
    }
}
