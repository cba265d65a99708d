using TrafficPlatform.Sumo;

namespace TrafficPlatform.Import;

/// <summary>
/// A scenario's roads as new traffic may use them. Links keep their order. In a city from SUMO, only the turns that cars can make
/// are left.
/// </summary>
internal sealed class CarRoads
{
    private readonly RoadMap? map;
    private readonly Scenario apart;
    private readonly bool asOneJunction;
    private readonly ILookup<string?, int> arriving;
    private readonly HashSet<string> signals;

    /// <summary>The links inside a joined signal or a site that lie between an approach and an exit.</summary>
    private readonly Dictionary<(int From, int To), int[]> inside = [];

    /// <param name="city">Null for a scenario without SUMO files.</param>
    /// <param name="asOneJunction">Whether the way across a joined signal is one turn, as it is to whoever counts by the compass.</param>
    /// <param name="sites">Further junctions that are each to be taken as one.</param>
    public CarRoads(Scenario scenario, City? city, bool asOneJunction, IReadOnlyList<SiteArea>? sites = null)
    {
        (map, this.asOneJunction) = (city?.Map, asOneJunction);
        Whole = new Network(scenario with { Demand = [] });
        apart = Joined(NamedNodes.Apart(Whole), sites ?? []);
        arriving = Enumerable.Range(0, scenario.Links.Count).ToLookup(link => apart.Links[link].To);
        signals = [.. Whole.Signals.Select(signal => signal.Id)];
        bool IsForCars(NetworkMovement turn) => city is null || city.Map.Links[turn.From][^1].Outgoing.Any(way =>
            city.Map.LinkOf(way.To.Edge) == turn.To && way.Allowed.Overlaps(VehicleKinds.Passenger) && !city.AlwaysRed.Contains(way));
        var onward = Whole.Movements.Where(IsForCars).ToLookup(turn => turn.From, turn => turn.To);
        var turns = (from link in Enumerable.Range(0, scenario.Links.Count)
                     from exit in asOneJunction ? Across(link, onward) : onward[link]
                     select (apart.Links[link].To, Turn: new Movement { From = scenario.Links[link].Id, To = scenario.Links[exit].Id }))
            .ToLookup(each => each.To, each => each.Turn);
        Junction Bare(Junction junction) => junction with { Signal = null, Movements = [.. turns[junction.Id]] };
        Network = new Network(apart with { Junctions = [.. apart.Junctions.Select(Bare)] });
        foreach (var (link, edges) in scenario.Links.Zip(map?.Links ?? []))
        {
            Array.ForEach(edges, edge => LinkOfEdge[edge.Id] = link.Id);
            if (link.To is { } junction)
            {
                Array.ForEach([edges[^1].To, .. NodesOfCluster(edges[^1].To)], node => JunctionOfNode[node] = junction);
            }
        }
    }

    /// <summary>It has no signals.</summary>
    public Network Network { get; }

    /// <summary>The scenario's own roads, with their signals.</summary>
    public Network Whole { get; }

    public UtmProjection? Projection => map?.Net.Projection;

    /// <summary>The id of the link that each of SUMO's edges is part of.</summary>
    public Dictionary<string, string> LinkOfEdge { get; } = [];

    /// <summary>The id of the junction that each of SUMO's nodes is part of.</summary>
    public Dictionary<string, string> JunctionOfNode { get; } = [];

    /// <summary>The junctions around each of SUMO's roundabouts.</summary>
    public IEnumerable<List<string>> Roundabouts => (map?.Net.Roundabouts ?? [])
        .Select(nodes => nodes.Select(JunctionOfNode.GetValueOrDefault).OfType<string>().Distinct().ToList())
            .Where(ring => ring.Count > 1);

    /// <summary>The links that end at a junction of <see cref="Network"/>.</summary>
    public IEnumerable<int> Arriving(string junction) => arriving[junction];

    /// <summary>The signals of <see cref="Whole"/> that a junction of <see cref="Network"/> has, or is a part of.</summary>
    public IEnumerable<string> SignalsAt(string junction) => arriving[junction]
        .Select(link => Whole.Links[link].To!).Where(signals.Contains).Distinct();

    /// <summary>
    /// Whether a link is part of the turns across its junction, and so has no traffic of its own in <see cref="Network"/>.
    /// </summary>
    public bool IsPassedOver(int link) => asOneJunction && IsInside(link);

    /// <summary>The built-in simulator lets any flow use a busway, and SUMO does not.</summary>
    public bool IsOpen(int link) => map is null || !Network.Links[link].ClosedToCavs;

    /// <summary>A route of <see cref="Network"/> as one of <see cref="Whole"/>.</summary>
    public int[] Driven(int[] route) =>
        [route[0], .. route.Zip(route.Skip(1)).SelectMany(turn => inside.GetValueOrDefault(turn, []).Append(turn.Second))];

    /// <summary>netconvert names joined nodes after the map's own, as in <c>cluster_12_34_#2more</c>.</summary>
    public static IEnumerable<string> NodesOfCluster(string node) =>
        node.Split('_') is ["cluster", .. var parts] ? parts.Where(part => part.All(char.IsAsciiDigit)) : [];

    private static Scenario Joined(Scenario roads, IReadOnlyList<SiteArea> sites)
    {
        var siteOf = sites.SelectMany(site => site.Junctions.Select(junction => (junction, site.Id))).ToDictionary();
        string? Site(string? junction) => junction is null ? null : siteOf.GetValueOrDefault(junction, junction);
        return roads with
        {
            Links = [.. roads.Links.Select(link => link with { From = Site(link.From), To = Site(link.To) })],
            Junctions = [.. roads.Junctions.Where(junction => Site(junction.Id) == junction.Id)],
        };
    }

    private bool IsInside(int link) => apart.Links[link] is { From: { } start, To: var end } && start == end;

    /// <summary>The exits that a link leads to, each by the fewest links inside its junction.</summary>
    private List<int> Across(int approach, ILookup<int, int> onward)
    {
        List<int> exits = [];
        HashSet<int> seen = [];
        Queue<(int Link, int[] Passed)> pending = new(IsInside(approach) ? [] : [(approach, [])]);
        while (pending.TryDequeue(out var way))
        {
            foreach (var next in onward[way.Link].Where(seen.Add))
            {
                if (IsInside(next))
                {
                    pending.Enqueue((next, [.. way.Passed, next]));
                    continue;
                }

                exits.Add(next);
                inside[(approach, next)] = way.Passed;
            }
        }

        return exits;
    }
}
