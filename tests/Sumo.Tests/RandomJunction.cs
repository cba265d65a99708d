using System.Globalization;
using System.Xml.Linq;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>
/// Signalled junctions as netconvert builds them from random roads and options, with programs that are then edited as people do.
/// </summary>
internal sealed class RandomJunction(int seed)
{
    private const int DurationSeconds = 600;

    private readonly Random random = new(seed);
    private readonly XElement nodes = new("nodes");
    private readonly XElement edges = new("edges");
    private readonly List<string> arms = [];

    public TestTown Build()
    {
        var (isJoined, hasTram, hasCrossings) = (OneIn(4), OneIn(4), OneIn(2));
        Roads(isJoined, hasTram);
        var net =
            XElement.Parse(TestTown.Convert(string.Concat(nodes.Elements()), string.Concat(edges.Elements()), [.. Options(hasCrossings)]));
        var hasHalfSteps = OneIn(4);
        new ProgramMutations(net.Element("tlLogic"), random).Apply(hasHalfSteps);
        var step = hasHalfSteps ? "0.5" : "1";
        var options = $"""<end value="{DurationSeconds}"/><ignore-route-errors value="true"/><step-length value="{step}"/>""";
        return new TestTown(net.ToString(), Traffic(hasTram, hasCrossings), options: options);
    }

    private bool OneIn(int cases) => random.Next(cases) == 0;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private void Node(string id, double x, double y, string type = null) => nodes.Add(new XElement(
        "node",
        new XAttribute("id", id),
        new XAttribute("x", Math.Round(x)),
        new XAttribute("y", Math.Round(y)),
        type is null ? null : new[] { new XAttribute("type", type), new XAttribute("tl", "c") }));

    private void Edge(string id, string from, string to, int lanes, double speed, string allow = null) => edges.Add(new XElement(
        "edge",
        new XAttribute("id", id),
        new XAttribute("from", from),
        new XAttribute("to", to),
        new XAttribute("numLanes", lanes),
        new XAttribute("speed", speed),
        allow is null ? new XAttribute("disallow", "tram") : new XAttribute("allow", allow)));

    /// <summary>Three to five arms. A joined signal shares them between two nodes 30 m apart.</summary>
    private void Roads(bool isJoined, bool hasTram)
    {
        var type = OneIn(8) ? "traffic_light_right_on_red" : "traffic_light";
        Node("c", 0, 0, type);
        if (isJoined)
        {
            Node("d", 30, 0, type);
            Edge("cd", "c", "d", 2, 13.9);
            Edge("dc", "d", "c", 2, 13.9);
        }

        var count = random.Next(isJoined ? 4 : 3, 6);
        for (var arm = 0; arm < count; arm++)
        {
            var angle = (2 * Math.PI * arm / count) + (0.5 * (random.NextDouble() - 0.5));
            var (id, centre) = ($"a{arm}", isJoined && Math.Cos(angle) > 0 ? "d" : "c");
            var (lanes, speed) = (random.Next(1, 4), Pick(8.3, 13.9, 13.9, 19.5));
            Node(id, 200 * Math.Cos(angle), 200 * Math.Sin(angle));
            Edge($"{id}in", id, centre, lanes, speed);
            Edge($"{id}out", centre, id, lanes, speed);
            arms.Add(id);
        }

        if (hasTram)
        {
            Node("t0", -70, 190);
            Node("t1", -50, -190);
            Edge("tramin", "t0", "c", 1, 13.9, "tram");
            Edge("tramout", "c", "t1", 1, 13.9, "tram");
        }
    }

    /// <summary>netconvert 1.15 crashes on crossings in the layout alternateOneWay.</summary>
    private IEnumerable<string> Options(bool hasCrossings) => new[]
    {
        $"--tls.layout {Pick("opposites", "opposites", "incoming", hasCrossings ? "incoming" : "alternateOneWay")}",
        $"--tls.default-type {Pick("static", "static", "actuated", "actuated", "delay_based")}",
        $"--tls.allred.time {Pick(0, 0, 2, 3)} --tls.left-green.time {Pick(0, 4, 6, 10)} --tls.green.time {Pick(15, 25, 31)}",
        hasCrossings
            ? $"--sidewalks.guess --sidewalks.guess.max-speed 30 --crossings.guess --tls.crossing-clearance.time {Pick(3, 5, 9)}"
            : "",
        OneIn(3) ? "--lefthand" : "",
        OneIn(5) ? "--bikelanes.guess" : "",
        OneIn(5) ? "--tls.group-signals" : "",
        OneIn(5) ? "--tls.no-mixed" : "",
    }.SelectMany(option => option.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private string Traffic(bool hasTram, bool hasCrossings)
    {
        var ways = (from start in arms from end in arms where start != end select (start, end))
            .Select(way => (Id: way.start + way.end, Ends: $"""from="{way.start}in" to="{way.end}out" """)).ToList();
        var period = $"""begin="0" end="{DurationSeconds}" """;
        var cars = ways.Select(way => string.Create(
            CultureInfo.InvariantCulture,
            $"""<flow id="{way.Id}" {way.Ends} {period} probability="{Pick(0.003, 0.01, 0.04)}" departLane="best"/>"""));
        var walks = ways.Where(_ => hasCrossings).Take(3).Select(way =>
            $"""<personFlow id="p{way.Id}" {period} period="60" departPos="-20"><walk {way.Ends}/></personFlow>""");
        var trams = hasTram
            ? $"""<vType id="tram" vClass="tram"/><flow id="tram" type="tram" from="tramin" to="tramout" {period} period="120"/>"""
            : "";
        return trams + string.Concat(cars.Concat(walks));
    }
}
