namespace TrafficPlatform.Sumo;

/// <summary>Where a SUMO lane lies in the scenario. A lane inside a junction belongs to the edge that it leads to.</summary>
/// <param name="Lane">The lane itself, or the one it leads to.</param>
/// <param name="Crossing">The connection that it is part of, inside a junction.</param>
/// <param name="StopLineLanes">The lanes at the link's stop line that it leads to, as bits.</param>
/// <param name="ToEdgeEndMetres">From the start of the lane.</param>
internal sealed record LanePlace(SumoLane Lane, SumoConnection? Crossing, int Link, uint StopLineLanes, double ToEdgeEndMetres);

/// <summary>The SUMO edges that make up each link of a scenario.</summary>
internal sealed class RoadMap
{
    public const int MaxLanes = Link.MostLanes;

    private readonly VehicleKinds traffic;
    private readonly int[] linkOfEdge;
    private readonly double[] beyondEdge;
    private readonly Dictionary<SumoLane, uint> masks = [];

    /// <param name="traffic">The classes that count as traffic. A lane that none of them may use is a sidewalk or the like.</param>
    public RoadMap(SumoNet net, VehicleKinds traffic, IReadOnlyList<SumoEdge[]> links)
    {
        (Net, this.traffic, Links) = (net, traffic, links);
        linkOfEdge = [.. net.Edges.Select(_ => -1)];
        beyondEdge = new double[net.Edges.Count];
        for (var link = 0; link < links.Count; link++)
        {
            Measure(link);
        }
    }

    public SumoNet Net { get; }

    public IReadOnlyList<SumoEdge[]> Links { get; }

    /// <summary>Makes one link of each run of edges that offers no choice, is joined by no other road and passes no signal.</summary>
    public static RoadMap Merge(SumoNet net, VehicleKinds traffic)
    {
        SumoEdge? Continuation(SumoEdge edge)
        {
            var ways = edge.Outgoing.Where(way => way.Allowed.Overlaps(traffic)).ToList();
            var next = ways.FirstOrDefault()?.To.Edge;
            return next is not null && next != edge && IsOpenToCars(next) == IsOpenToCars(edge)
                && ways.All(way => way.To.Edge == next && way.Signal is null && !way.IsUTurn && way.YieldsTo.All(other => other.From.Edge == edge))
                && next.Incoming.All(way => way.From.Edge == edge || !way.Allowed.Overlaps(traffic)) ? next : null;
        }

        var next = net.Edges.Where(edge => edge.Lanes.Any(lane => lane.Allowed.Overlaps(traffic))).ToDictionary(edge => edge, Continuation);
        var continued = next.Values.OfType<SumoEdge>().ToHashSet();
        HashSet<SumoEdge> taken = [];
        List<SumoEdge[]> links = [];

        // Whatever is left after the true starts is a closed ring, which is cut anywhere.
        foreach (var start in next.Keys.OrderBy(continued.Contains))
        {
            List<SumoEdge> chain = [];
            for (var edge = start; edge is not null && taken.Add(edge); edge = next[edge])
            {
                chain.Add(edge);
            }

            links.AddRange(chain.Count > 0 ? [[.. chain]] : []);
        }

        return new RoadMap(net, traffic, links);
    }

    public static bool IsOpenToCars(SumoEdge edge) => edge.Lanes.Any(lane => lane.Allowed.Overlaps(VehicleKinds.Passenger));

    /// <summary>-1 for an edge that carries no traffic.</summary>
    public int LinkOf(SumoEdge edge) => linkOfEdge[edge.Index];

    public bool EndsLink(SumoEdge edge) => LinkOf(edge) >= 0 && Links[LinkOf(edge)][^1] == edge;

    /// <summary>From the end of an edge to the stop line of its link.</summary>
    public double BeyondMetres(SumoEdge edge) => beyondEdge[edge.Index];

    public IEnumerable<SumoLane> TrafficLanes(SumoEdge edge) => edge.Lanes.Where(lane => lane.Allowed.Overlaps(traffic));

    public IEnumerable<SumoConnection> Carrying(IEnumerable<SumoConnection> connections) => connections.Where(way => way.Allowed.Overlaps(traffic));

    /// <summary>The number at the stop line of a lane of a link's last edge.</summary>
    public int StopLineLane(SumoLane lane) => System.Numerics.BitOperations.TrailingZeroCount(masks.GetValueOrDefault(lane, 1u));

    /// <summary>The mean way across the junction at a link's start.</summary>
    public double EntryMetres(int link) =>
        Carrying(Links[link][0].Incoming).Where(way => !way.IsUTurn).Select(way => way.LengthMetres).DefaultIfEmpty().Average();

    public IEnumerable<(string Id, LanePlace Place)> Places()
    {
        foreach (var edge in Net.Edges)
        {
            foreach (var lane in edge.Lanes)
            {
                yield return (lane.Id, new LanePlace(lane, null, LinkOf(edge), masks.GetValueOrDefault(lane, 1u), edge.LengthMetres));
            }

            foreach (var way in edge.Incoming)
            {
                var ahead = way.LengthMetres + edge.LengthMetres;
                foreach (var lane in way.Via)
                {
                    yield return (lane.Id, new LanePlace(way.To, way, LinkOf(edge), masks.GetValueOrDefault(way.To, 1u), ahead));
                    ahead -= lane.LengthMetres;
                }
            }
        }
    }

    private void Measure(int link)
    {
        SumoEdge? next = null;
        foreach (var edge in Links[link].Reverse())
        {
            linkOfEdge[edge.Index] = link;
            var leads = new uint[edge.Lanes.Count];
            if (next is null)
            {
                foreach (var (number, lane) in TrafficLanes(edge).Index())
                {
                    leads[lane.Index] = 1u << Math.Min(number, MaxLanes - 1);
                }
            }
            else
            {
                beyondEdge[edge.Index] = edge.ConnectionTo(next)!.LengthMetres + next.LengthMetres + beyondEdge[next.Index];
                foreach (var way in Carrying(edge.Outgoing))
                {
                    leads[way.From.Index] |= masks[way.To];
                }
            }

            // A lane that ends on the way feeds its nearest neighbour that does not.
            foreach (var lane in edge.Lanes)
            {
                masks[lane] = leads.Index().Where(lead => lead.Item != 0).OrderBy(lead => Math.Abs(lead.Index - lane.Index)).Select(lead => lead.Item).FirstOrDefault(1u);
            }

            next = edge;
        }
    }
}
