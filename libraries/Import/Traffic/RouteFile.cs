using System.Xml;
using System.Xml.Linq;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Import;

/// <summary>Writes flows as SUMO's vehicles. Each flow has its exact number, at random times that are the same in every import.</summary>
internal static class RouteFile
{
    /// <summary>Keeps the ids apart from those in the city's other files.</summary>
    public const string Prefix = "imported.";

    private const string BestLane = "best", FullSpeed = "max";

    public static void Write(string path, City city, IReadOnlyList<RoutedFlow> flows)
    {
        var random = new SeededRandom(0, 0);
        var cars = city.Fleet.Where(type => type.Value.Kinds.All(kind => kind.Overlaps(VehicleKinds.Passenger)) && type.Value.Vehicles > 0)
            .ToList();
        var types = new WeightedDraw<string>(cars.Select(type => (type.Key, type.Value.Vehicles)));
        var (lane, speed) = Manner(city, hasCars: !types.IsEmpty);
        using var writer = XmlWriter.Create(path, new XmlWriterSettings { Indent = true });
        writer.WriteStartElement("routes");
        foreach (var (index, flow) in flows.Index())
        {
            var edges = flow.Route.SelectMany(link => city.Map.Links[link]).Select(edge => edge.Id);
            new XElement("route", new XAttribute("id", Prefix + index), new XAttribute("edges", string.Join(' ', edges))).WriteTo(writer);
        }

        foreach (var (number, (seconds, flow)) in Departures(flows, ref random).OrderBy(vehicle => vehicle.Seconds).Index())
        {
            new XElement(
                "vehicle",
                new XAttribute("id", Prefix + number),
                new XAttribute("type", types.IsEmpty ? DemandReader.DefaultType : types.Next(ref random)),
                new XAttribute("route", Prefix + flow),
                new XAttribute("depart", SumoXml.Format(city.Config.BeginSeconds + Math.Floor(seconds))),
                lane is null ? null : new XAttribute("departLane", lane),
                speed is null ? null : new XAttribute("departSpeed", speed)).WriteTo(writer);
        }

        writer.WriteEndElement();
    }

    /// <summary>New cars enter as most of those that they replace did. A lane's number or a speed may not suit another road.</summary>
    private static (string? Lane, string? Speed) Manner(City city, bool hasCars)
    {
        var (lane, speed) = hasCars ? city.Entering.MaxBy(manner => manner.Value).Key : (BestLane, FullSpeed);
        static bool IsNumber(string? text) => SumoXml.ParseNumber(text) > 0;
        return (IsNumber(lane) ? BestLane : lane, IsNumber(speed) ? FullSpeed : speed);
    }

    /// <summary>What rounding takes from one flow goes to the next, which mostly has the same origin.</summary>
    private static List<(double Seconds, int Flow)> Departures(IReadOnlyList<RoutedFlow> flows, ref SeededRandom random)
    {
        List<(double, int)> departures = [];
        var due = 0.0;
        foreach (var (index, flow) in flows.Index())
        {
            for (due += flow.Vehicles; departures.Count < Math.Round(due);)
            {
                departures.Add((60 * double.Lerp(flow.FromMin, flow.ToMin, random.NextDouble()), index));
            }
        }

        return departures;
    }
}
