using System.Numerics;
using System.Xml.Linq;
using TrafficPlatform.Simulation;
using static TrafficPlatform.Sumo.NetWriter;

namespace TrafficPlatform.Sumo;

/// <summary>Writes who travels in an exported scenario: the vehicles that the built-in simulator draws, transit and pedestrians.</summary>
internal sealed class RouteWriter(Network network, NetWriter roads, SumoNet net, int seed)
{
    public const string CavPrefix = "cav.";

    /// <summary>Keeps the pedestrians' draws apart from those of the demand and the sensors.</summary>
    private const long PedestrianStreams = -1L << 50;

    private readonly Scenario scenario = network.Scenario;

    public void Save(string path)
    {
        var settings = scenario.Vehicles;
        XElement[] types =
        [
            CarType("cav", settings.CavTimeGapSeconds, "0,160,255"),
            CarType("hdv", settings.HdvReactionSeconds, "yellow"),
            .. scenario.Transit.Select(line => line.Mode).Distinct().Select(TransitType),
        ];

        // SUMO skips whatever is listed after something that departs later.
        var departures = Cars().Concat(scenario.Transit.SelectMany(Transit)).Concat(roads.Footways.All.SelectMany(Pedestrians))
            .OrderBy(departure => departure.Seconds)
            .Select(departure => departure.Write());
        new XStreamingElement("routes", types, scenario.Transit.Select(Route), departures).Save(path);
    }

    private static double Rounded(double value) => Math.Round(value, 2);

    private static string ClassOf(TransitMode mode) => mode == TransitMode.Bus ? "bus" : "tram";

    private static string RouteOf(int line) => $"line{line}";

    private static XElement Vehicle(string id, string type, double seconds, XObject route)
    {
        var vehicle = Element(
            "vehicle", ("id", id), ("type", type), ("depart", Rounded(seconds)), ("departLane", "best"), ("departSpeed", "max"));
        vehicle.Add(route);
        return vehicle;
    }

    /// <summary>
    /// Krauss for both classes. SUMO's CACC needs 0.1 s steps, and with its default gains discharges worse than its HDVs.
    /// </summary>
    private XElement CarType(string id, double tauSeconds, string colour)
    {
        var settings = scenario.Vehicles;
        return Element(
            "vType", ("id", id), ("length", settings.LengthMetres), ("minGap", settings.StandstillGapMetres),
            ("accel", settings.Acceleration), ("decel", settings.Deceleration),
            ("emergencyDecel", Math.Max(settings.MaxDeceleration, settings.Deceleration)),
            ("tau", tauSeconds), ("sigma", 0), ("speedDev", 0), ("color", colour));
    }

    /// <summary>Its length and its acceleration are SUMO's defaults for the class.</summary>
    private XElement TransitType(TransitMode mode) => Element(
        "vType", ("id", ClassOf(mode)), ("vClass", ClassOf(mode)), ("tau", scenario.Vehicles.HdvReactionSeconds), ("sigma", 0),
        ("speedDev", 0), ("color", "red"));

    private static XElement Edges(IEnumerable<LinkSection> sections) =>
        Element("route", ("edges", string.Join(' ', sections.Select(section => section.EdgeId))));

    private IEnumerable<Departure> Cars() =>
        Arrivals.Draw(network, seed).Select((arrival, number) => new Departure(arrival.TimeSeconds, () => Car(arrival, number)));

    /// <summary>A trip that ends at a driveway leaves out the sections beyond it.</summary>
    private XElement Car(Arrival arrival, int number)
    {
        var last = arrival.Route[^1];
        var drivewayMetres = network.Links[last].DrivewayMetres ?? 0;
        var beyond = roads.Sections[last].Where(section => section.StartMetres <= drivewayMetres).ToList();
        var sections = arrival.Route.SelectMany(link => roads.Sections[link]).SkipLast(beyond.Count).ToList();
        var car = arrival.Class == VehicleClass.Cav
            ? Vehicle(CavPrefix + number, "cav", arrival.TimeSeconds, Edges(sections))
            : Vehicle($"hdv.{number}", "hdv", arrival.TimeSeconds, Edges(sections));
        if (drivewayMetres > 0)
        {
            var beforeEndMetres = drivewayMetres - (beyond.FirstOrDefault()?.StartMetres ?? 0);
            car.SetAttributeValue("arrivalPos", Rounded(Math.Max(0, net.EdgesById[sections[^1].EdgeId].LengthMetres - beforeEndMetres)));
        }

        return car;
    }

    private IEnumerable<Departure> Transit(TransitLine line, int index) =>
        from number in Enumerable.Range(0, line.Departures(scenario.DurationSeconds))
        let seconds = (line.FromMin * 60) + (number * line.HeadwaySeconds)
        let route = RouteOf(index)
        select new Departure(seconds, () => Vehicle($"{route}.{number}", ClassOf(line.Mode), seconds, new XAttribute("route", route)));

    /// <summary>A stop lies in the lane nearest the kerb from which the route goes on, and never inside the junction before it.</summary>
    private XElement Route(TransitLine line, int index)
    {
        int[] links = [.. line.Route.Select(network.IndexOf)];
        var route = Edges(links.SelectMany(link => roads.Sections[link]));
        route.SetAttributeValue("id", RouteOf(index));
        foreach (var (stop, leg) in line.Stops.Zip(line.StopLegs()))
        {
            var onward = leg + 1 < links.Length ? network.MovementBetween(links[leg], links[leg + 1]) : null;
            var sections = roads.Sections[links[leg]];
            var place = Math.Max(0, Array.FindLastIndex(sections, section => section.StartMetres > stop.BeforeEndMetres));
            var beforeEndMetres = stop.BeforeEndMetres - (sections.ElementAtOrDefault(place + 1)?.StartMetres ?? 0);
            var position = sections[place].Feeding(BitOperations.TrailingZeroCount(onward?.Lanes ?? 1));
            var lane = net.EdgesById[sections[place].EdgeId].Lanes[position];
            route.Add(Element(
                "stop", ("lane", lane.Id), ("endPos", Math.Max(0, lane.LengthMetres - beforeEndMetres)), ("friendlyPos", true),
                ("duration", stop.DwellSeconds), ("index", "end")));
        }

        return route;
    }

    private IEnumerable<Departure> Pedestrians(Footway way, int index)
    {
        var random = new SeededRandom(seed, PedestrianStreams + index);
        var meanGapSeconds = 3600 / way.Crossing.PeoplePerHour;
        for (var (time, number) = (0.0, 0); (time += meanGapSeconds * random.NextExponential()) < scenario.DurationSeconds; number++)
        {
            var (id, seconds, side) = ($"walker{index}.{number}", time, random.NextIndex(way.Paths.Length));
            yield return new Departure(seconds, () =>
            {
                var person = Element("person", ("id", id), ("depart", Rounded(seconds)), ("departPos", 0));
                person.Add(Element("walk", ("from", way.Paths[side]), ("to", way.Paths[1 - side]), ("arrivalPos", 0)));
                return person;
            });
        }
    }

    /// <param name="Write">Makes its element, so that those of millions of vehicles need not be held at once.</param>
    private sealed record Departure(double Seconds, Func<XElement> Write);
}
