using System.Xml.Linq;
using TrafficPlatform.Import;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Benchmarks;

/// <summary>A turn between two of SUMO's edges.</summary>
internal sealed record EdgeTurn(string From, string To);

/// <summary>One run of a city under its shipped programs, with the time at which SUMO itself saw each vehicle turn.</summary>
internal sealed class TurnSurvey
{
    private readonly ILookup<EdgeTurn, double> turnMinutes;
    private readonly double beginSeconds;
    private readonly int durationMinutes;

    public TurnSurvey(Scenario city, int seed)
    {
        using var folder = new ScratchFolder();
        var routes = Path.Combine(folder.Path, "routes.xml");
        Totals = PlainSumo.Run(
            new Network(city), seed, programs: null, "--vehroute-output", routes, "--vehroute-output.last-route",
            "--vehroute-output.exit-times", "--vehroute-output.write-unfinished", "--vehroute-output.intended-depart");
        (beginSeconds, durationMinutes) = (SumoConfig.Read(city.SumoConfig!).BeginSeconds, city.DurationSeconds / 60);
        Vehicles = XElement.Load(routes);
        turnMinutes = (from route in Vehicles.Elements("vehicle").Elements("route")
                       let edges = SumoXml.Words((string?)route.Attribute("edges"))
                       from turn in edges.Zip(edges.Skip(1), SumoXml.Words((string?)route.Attribute("exitTimes")))
                       select (Turn: new EdgeTurn(turn.First, turn.Second), Minute: (SumoXml.ParseTime(turn.Third) - beginSeconds) / 60))
            .ToLookup(each => each.Turn, each => each.Minute ?? -1);
    }

    public PlantTotals Totals { get; }

    /// <summary>As a route file, with the times at which they were due.</summary>
    public XElement Vehicles { get; }

    /// <summary>For each interval of some minutes, a count of each turn.</summary>
    public List<Count> Counts(IReadOnlyList<EdgeTurn> turns, int minutes) =>
    [
        .. from start in Enumerable.Range(0, durationMinutes / minutes).Select(interval => interval * minutes)
           from turn in turns
           let vehicles = turnMinutes[turn].Count(minute => minute >= start && minute < start + minutes)
           select new Count(turn.From, turn.To, start, start + minutes, vehicles),
    ];

    public static string ToCsv(List<Count> counts) => CsvExport.Table(
        ["from", "to", "from_min", "to_min", "count"],
        counts.Select(object?[] (count) => [count.From, count.To, count.FromMin, count.ToMin, count.Vehicles]));

    public XElement ToSumo(List<Count> counts) => new(
        "data",
        from count in counts
        group count by (count.FromMin, count.ToMin) into interval
        select new XElement(
            "interval",
            new XAttribute("id", interval.Key.FromMin),
            new XAttribute("begin", beginSeconds + (60 * interval.Key.FromMin)),
            new XAttribute("end", beginSeconds + (60 * interval.Key.ToMin)),
            interval.Select(count => new XElement(
                "edgeRelation",
                new XAttribute("from", count.From),
                new XAttribute("to", count.To!),
                new XAttribute("count", count.Vehicles)))));
}
