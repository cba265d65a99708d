namespace TrafficPlatform.Sumo;

/// <summary>A part of a link along which its lanes stay the same, and so one edge in SUMO.</summary>
/// <param name="Lanes">The numbers that its lanes have at the stop line. A negative one is a lane at the kerb that ends before it.</param>
/// <param name="StartMetres">How far before the stop line it starts.</param>
internal sealed record LinkSection(string EdgeId, int[] Lanes, double StartMetres)
{
    /// <summary>Above this limit, SUMO's drivers collide when two lanes become one inside a junction.</summary>
    private const double FastestMergeKmh = 60;

    private const double LaneDropMetres = 100;

    /// <summary>The node between it and the section before.</summary>
    public string StartNode => $"{EdgeId}~lanes";

    /// <summary>In driving order. The last has the link's own id, and most links have no other.</summary>
    /// <param name="enteringLanes">The most lanes from which one turn enters the link.</param>
    public static LinkSection[] Of(Link link, string edgeId, int enteringLanes)
    {
        var sections = AtBays(link, edgeId);
        var (first, roomMetres) = (sections[0], link.LengthMetres - (sections.ElementAtOrDefault(1)?.StartMetres ?? 0));
        var dropped = enteringLanes - first.Lanes.Length;
        if (dropped <= 0 || link.SpeedKmh <= FastestMergeKmh || roomMetres < LaneDropMetres)
        {
            return sections;
        }

        var wide = new LinkSection($"{edgeId}~0", [.. Enumerable.Range(-dropped, dropped), .. first.Lanes], link.LengthMetres);
        return [wide, first with { StartMetres = link.LengthMetres - Math.Min(LaneDropMetres, roomMetres / 2) }, .. sections.Skip(1)];
    }

    /// <summary>The position in <see cref="Lanes"/> from which a lane at the stop line is reached.</summary>
    public int Feeding(int lane) => Enumerable.Range(0, Lanes.Length).MinBy(position => Math.Abs(Lanes[position] - lane));

    private static LinkSection[] AtBays(Link link, string edgeId)
    {
        var bays = link.Bays ?? [];
        List<double> starts = [link.LengthMetres];

        // A bay that starts right after another starts with it, since SUMO's drivers need room to change lanes.
        foreach (var metres in bays.Select(bay => bay.LengthMetres).OrderDescending())
        {
            starts.AddRange(starts[^1] - metres >= TurnBay.ShortestMetres ? [metres] : []);
        }

        int[] LanesOf(int section) =>
        [
            .. Enumerable.Range(0, link.Lanes)
                .Except(bays.Where(bay => bay.LengthMetres <= starts.ElementAtOrDefault(section + 1)).Select(bay => bay.Lane)),
        ];
        return
        [
            .. starts.Select((metres, section) =>
                new LinkSection(section == starts.Count - 1 ? edgeId : $"{edgeId}~{section + 1}", LanesOf(section), metres)),
        ];
    }
}
