using System.Xml.Linq;
using TrafficPlatform.Sumo;
using static TrafficPlatform.Import.Bearings;

namespace TrafficPlatform.Import;

/// <summary>
/// Finds the signalled junctions that netconvert left as a knot of give-way nodes, as it does where more than four carriageways meet.
/// Traffic locks in such a knot.
/// </summary>
internal sealed class MissedSignals
{
    /// <summary>Where netconvert lists the map's nodes that it has joined by itself.</summary>
    public const string JoinedName = "joined.nod.xml";

    private const string FileName = "joins.nod.xml";

    /// <summary>Nodes belong to one junction if they are this near, and the road between them has no room for a car.</summary>
    private const double KnotMetres = 15, CarMetres = 7.5;

    /// <summary>How far from the middle of its junction a head may stand.</summary>
    private const double HeadMetres = 40;

    private const int FewestApproaches = 3, FewestHeads = 2;

    /// <summary>Four carriageways that cross four.</summary>
    private const int MostNodes = 16;

    private readonly SumoNet net;

    public MissedSignals(SumoNet net, IEnumerable<(double Longitude, double Latitude)> heads)
    {
        this.net = net;
        var signals = net.Edges.Where(edge => edge.Outgoing.Exists(way => way.Signal is not null))
            .Select(edge => net.Nodes[edge.To]).ToHashSet();
        StrayHeads =
        [
            .. heads.Select(head => net.Projection?.Place(head.Longitude, head.Latitude)).OfType<Point>()
                .Where(head => !signals.Any(signal => Metres(head, signal) < HeadMetres)),
        ];
    }

    /// <summary>Those that stand near no signal.</summary>
    public IReadOnlyList<Point> StrayHeads { get; }

    /// <returns>The arguments with which netconvert makes one signal of each knot, or none if there is no knot.</returns>
    public string[] WriteJoins(string folder)
    {
        var arriving = net.Edges.ToLookup(edge => edge.To);
        bool IsSignalled(HashSet<string> knot) =>
            knot.SelectMany(node => arriving[node]).Count(edge => !knot.Contains(edge.From)) >= FewestApproaches
            && StrayHeads.Count(head => knot.Any(node => Metres(head, net.Nodes[node]) < HeadMetres)) >= FewestHeads;
        var knots = Knots().Where(IsSignalled).ToList();
        if (knots.Count == 0)
        {
            return [];
        }

        var joined = XElement.Load(Path.Combine(folder, JoinedName)).Elements("join")
            .Select(join => SumoXml.Words((string?)join.Attribute("nodes")))
            .SelectMany(nodes => nodes.Select(node => (node, nodes))).ToLookup(each => each.node, each => each.nodes);
        IEnumerable<string> OfMap(string node) => CarRoads.NodesOfCluster(node).SelectMany(part => joined[part]).FirstOrDefault([node]);
        var joins = knots.Select(knot => Join(knot, [.. knot.SelectMany(OfMap).Order(StringComparer.Ordinal)])).ToList();
        new XElement("nodes", joins).Save(Path.Combine(folder, FileName));
        return ["--node-files", FileName, "--tls.set", string.Join(',', joins.Select(join => (string?)join.Attribute("id")))];
    }

    /// <summary>netconvert 1.15 misplaces a join for left-hand traffic unless it has a position, which it takes as projected.</summary>
    private XElement Join(HashSet<string> knot, string[] nodesOfMap) => new(
        "join",
        new XAttribute("id", $"cluster_{string.Join('_', nodesOfMap)}"),
        new XAttribute("nodes", string.Join(' ', nodesOfMap)),
        new XAttribute("x", SumoXml.Format(knot.Average(node => net.Nodes[node].X) - net.Projection!.Offset.X)),
        new XAttribute("y", SumoXml.Format(knot.Average(node => net.Nodes[node].Y) - net.Projection.Offset.Y)));

    private IEnumerable<HashSet<string>> Knots()
    {
        var ties = net.Edges.Where(edge => edge.LengthMetres < CarMetres && Metres(net.Nodes[edge.From], net.Nodes[edge.To]) < KnotMetres)
            .SelectMany(edge => new[] { (Node: edge.From, Other: edge.To), (Node: edge.To, Other: edge.From) })
            .ToLookup(tie => tie.Node, tie => tie.Other);
        HashSet<string> seen = [];
        foreach (var first in ties.Select(node => node.Key).Where(seen.Add))
        {
            List<string> knot = [first];
            for (var reached = 0; reached < knot.Count; reached++)
            {
                knot.AddRange(ties[knot[reached]].Where(seen.Add));
            }

            if (knot.Count <= MostNodes)
            {
                yield return [.. knot];
            }
        }
    }
}
