using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

/// <summary>Builds a SUMO network from a scenario through netconvert: an edge for each link, and a connection for each signal head.</summary>
internal sealed class NetWriter
{
    public const string NetFile = "scenario.net.xml";

    /// <summary>However short a link is, this much of it lies outside the junction at its start.</summary>
    private const double LeastEdgeShare = 0.25;

    private readonly Network network;
    private readonly string[] nodeIds;
    private readonly NodeLayout layout;

    public NetWriter(Network network)
    {
        this.network = network;
        EdgeIds = Ids([.. network.Links.Select(link => link.Id)], "link");
        nodeIds = Ids([.. network.Scenario.Junctions.Select(junction => junction.Id)], "junction");
        Signals = [.. network.Signals.Select(signal => new SumoSignal(nodeIds[signal.Junction], SignalLayout.Of(network, signal), []))];
        layout = new NodeLayout(network);
        Footways = new Footways(network, layout, nodeIds, EdgeIds);
    }

    public string[] EdgeIds { get; }

    public SumoSignal[] Signals { get; }

    public Footways Footways { get; }

    /// <summary>Attributes whose value is null are left out.</summary>
    public static XElement Element(string name, params (string Name, object? Value)[] attributes) => new(
        name, attributes.Where(attribute => attribute.Value is not null).Select(each => new XAttribute(each.Name, each.Value!)));

    public SumoNet Build(string folder)
    {
        var (nodes, edges) = Roads();
        nodes.Save(Path.Combine(folder, "plain.nod.xml"));
        edges.Save(Path.Combine(folder, "plain.edg.xml"));
        Connections().Save(Path.Combine(folder, "plain.con.xml"));
        Programs().Save(Path.Combine(folder, "plain.tll.xml"));
        string[] arguments =
        [
            "-n", "plain.nod.xml", "-e", "plain.edg.xml", "-x", "plain.con.xml", "-i", "plain.tll.xml", "-o", NetFile,
            "--xml-validation", "never", "--no-warnings", "--no-turnarounds", "--offset.disable-normalization",
        ];
        using (var netconvert = new SumoProcess("netconvert", folder, arguments))
        {
            netconvert.WaitForSuccess();
        }

        var path = Path.Combine(folder, NetFile);
        FitLengths(path);
        return NetReader.Read(path, []);
    }

    /// <summary>The scenario's own ids where SUMO can take every one of them, and otherwise numbers.</summary>
    private static string[] Ids(string[] ids, string kind) => ids.All(id => id.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-#.".Contains(letter)))
        ? ids
        : [.. ids.Select((_, index) => $"{kind}{index}")];

    private static IEnumerable<int> LanesOf(NetworkMovement movement) => Enumerable.Range(0, RoadMap.MaxLanes).Where(lane => (movement.Lanes & (1u << lane)) != 0);

    private (XElement Nodes, XElement Edges) Roads()
    {
        var nodes = new XElement("nodes", network.Scenario.Junctions.Select((junction, index) => Element(
            "node", ("id", nodeIds[index]), ("x", layout.Junctions[index].X), ("y", layout.Junctions[index].Y), ("type", junction.Signal is null ? "priority" : "traffic_light"))));
        var edges = new XElement("edges");
        foreach (var (index, link) in network.Links.Index())
        {
            string Node(string? junction, bool isStart)
            {
                if (junction is not null)
                {
                    return nodeIds[layout.IndexOf(junction)];
                }

                var (id, point) = ($"{EdgeIds[index]}~{(isStart ? "start" : "end")}", layout.OpenEnd(index, isStart));
                nodes.Add(Element("node", ("id", id), ("x", point.X), ("y", point.Y)));
                return id;
            }

            if (link.From is not null && link.From == link.To)
            {
                throw new InputException($"Link '{link.Id}' starts and ends at junction '{link.From}', which cannot be exported to SUMO. Split the junction or the link.");
            }

            var givesWay = network.Outgoing(index).Count > 0 && network.Outgoing(index).All(movement => movement.YieldsTo.Count > 0);
            edges.Add(Element(
                "edge", ("id", EdgeIds[index]), ("from", Node(link.From, true)), ("to", Node(link.To, false)), ("numLanes", link.Lanes),
                ("speed", link.SpeedKmh / 3.6), ("priority", givesWay ? 1 : 2),
                ("disallow", Footways.All.Count > 0 ? "pedestrian" : null)));
        }

        nodes.Add(Footways.Nodes);
        edges.Add(Footways.Edges);
        return (nodes, edges);
    }

    private XElement Connection(NetworkMovement movement, int lane, params (string, object?)[] more) => Element(
        "connection",
        [("from", EdgeIds[movement.From]), ("to", EdgeIds[movement.To]), ("fromLane", lane), ("toLane", Math.Min(lane, network.Links[movement.To].Lanes - 1)), .. more]);

    /// <summary>A connection with no target stops netconvert from guessing turns for a link that has none.</summary>
    private XElement Connections() => new(
        "connections",
        network.Movements.SelectMany(movement => LanesOf(movement).Select(lane => Connection(
            movement, lane, ("uncontrolled", movement.Signal < 0 && network.Scenario.Junctions[movement.Junction].Signal is not null ? true : null)))),
        EdgeIds.Where((_, link) => network.IsExit(link)).Select(id => Element("connection", ("from", id))),
        Footways.Crossings);

    private XElement Programs() => new(
        "tlLogics",
        Signals.Select(signal => ProgramWriter.Static(signal, signal.Layout.Program, 0, OwnPrograms.ExportedName)),
        from signal in Signals
        from head in signal.Layout.Heads.Index()
        where head.Item.Movement >= 0
        select Connection(network.Movements[head.Item.Movement], head.Item.Lane, ("tl", signal.Id), ("linkIndex", head.Index)));

    /// <summary>
    /// Whatever the drawing gives, makes each edge and the way across the junction before it add up to the link's length, and gives
    /// each crossing its own.
    /// </summary>
    private void FitLengths(string path)
    {
        var net = NetReader.Read(path, []);
        var drawn = new RoadMap(net, VehicleKinds.All, [.. EdgeIds.Select(id => new[] { net.EdgesById[id] })]);
        var lengths = Footways.Lengths(net);
        foreach (var (index, link) in network.Links.Index())
        {
            var leastMetres = Math.Max(0.1, LeastEdgeShare * link.LengthMetres);
            lengths[EdgeIds[index]] = Math.Max(leastMetres, link.LengthMetres - drawn.EntryMetres(index));
        }

        var document = XDocument.Load(path);
        foreach (var edge in document.Root!.Elements("edge"))
        {
            if (lengths.TryGetValue(edge.Attribute("id")!.Value, out var fitted))
            {
                edge.Elements("lane").ToList().ForEach(lane => lane.SetAttributeValue("length", Math.Round(fitted, 2)));
            }
        }

        document.Save(path);
    }
}
