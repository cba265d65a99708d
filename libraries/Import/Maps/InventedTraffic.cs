using TrafficPlatform.Sumo;

namespace TrafficPlatform.Import;

/// <summary>
/// Makes up an hour of moderate traffic for a map. Trips run by the quickest way between the ends of its roads, mostly the main ones.
/// A trip is dropped if some lane on its way is already at a third of its capacity.
/// </summary>
internal sealed class InventedTraffic
{
    public const int Minutes = 60;

    /// <summary>Short links and guessed timings carry far less than their greens suggest, and at a half a dense centre locks.</summary>
    private const double MostSaturation = 1 / 3.0;

    private const double SideStreetVehPerHour = 20;
    private const int MostTrips = 10_000;

    /// <summary>Each needs a search of its own, so a large map makes do with a sample.</summary>
    private const int MostDestinations = 400;

    /// <summary>A map's edge cuts many one-way streets off from each other, so an origin tries several destinations.</summary>
    private const int Tries = 10;

    /// <summary>What each lane of a road brings into the map, by the road's class.</summary>
    private static readonly (string Class, double VehPerHour)[] MainRoads =
        [("motorway", 500), ("trunk", 500), ("primary", 400), ("secondary", 300), ("tertiary", 200)];

    private readonly City city;
    private readonly Network roads;
    private readonly Network signalled;
    private readonly QuickestWays ways;
    private readonly ILookup<int, int> groupsOfMovement;

    /// <summary>By lane group, in vehicles that have right of way.</summary>
    private readonly double[] room;

    /// <param name="scenario">That of the city, with the timings that it will run.</param>
    public InventedTraffic(Scenario scenario, City city)
    {
        this.city = city;
        var cars = new CarRoads(scenario, city, asOneJunction: false);
        (roads, signalled, ways) = (cars.Network, cars.Whole, new QuickestWays(cars.Network));
        groupsOfMovement = signalled.LaneGroups.SelectMany((group, index) => group.Movements.Select(movement => (movement, index)))
            .ToLookup(each => each.movement, each => each.index);
        room = [.. signalled.LaneGroups.Select(group => MostSaturation * PlannedCapacity.VehPerHour(signalled, group))];
    }

    public static RunWarning Warning { get; } = new(
        WarningCodes.DemandInvented,
        "A map has no traffic, so this demand is invented, and its delays say nothing about the streets. Add turning counts to it.",
        "demand");

    public List<RoutedFlow> Draw()
    {
        var random = new SeededRandom(0, 0);
        var open = Enumerable.Range(0, roads.Links.Count).Where(link => !roads.Links[link].ClosedToCavs).ToList();
        var entries = new WeightedDraw<int>(open.Where(link => roads.Incoming(link) is []).Select(link => (link, VehPerHour(link))));
        var exits = new WeightedDraw<int>(open.Where(roads.IsExit).Select(link => (link, VehPerHour(link))));
        if (exits.IsEmpty)
        {
            return [];
        }

        int[] destinations = [.. Enumerable.Range(0, MostDestinations).Select(_ => exits.Next(ref random))];
        List<int[]> trips = [];
        for (var trip = 0; trip < Math.Min(MostTrips, entries.Total); trip++)
        {
            var origin = entries.Next(ref random);
            var route = Enumerable.Range(0, Tries).Select(_ => ways.Route(origin, destinations[random.NextIndex(destinations.Length)]))
                .FirstOrDefault(route => route is [_, _, ..] && !TurnsBack(route));
            if (route is not null && TakeRoom(route))
            {
                trips.Add(route);
            }
        }

        var byEnds = trips.GroupBy(route => (route[0], route[^1])).OrderBy(same => same.Key);
        return [.. byEnds.Select(same => new RoutedFlow(same.First(), 0, Minutes, same.Count()))];
    }

    private double VehPerHour(int link) => roads.Links[link].Lanes * MainRoads
        .Where(road => city.Map.Links[link][0].Type?.Contains(road.Class, StringComparison.Ordinal) is true)
        .Select(road => road.VehPerHour).FirstOrDefault(SideStreetVehPerHour);

    /// <summary>Nobody drives round a block only to leave by the road that they came on.</summary>
    private bool TurnsBack(int[] route) => city.Map.Links[route[0]][0].From == city.Map.Links[route[^1]][^1].To;

    private bool TakeRoom(int[] route)
    {
        var needs = (from turn in route.Zip(route.Skip(1), (start, end) => signalled.MovementBetween(start, end)!)
                     from lanes in groupsOfMovement[turn.Index]
                     select (Group: lanes, Vehicles: PlannedCapacity.Weight(turn))).ToList();
        if (needs.Exists(need => room[need.Group] < need.Vehicles))
        {
            return false;
        }

        needs.ForEach(need => room[need.Group] -= need.Vehicles);
        return true;
    }
}
