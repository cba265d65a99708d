namespace TrafficPlatform.Sumo;

/// <summary>A part of a link along which its lanes stay the same, and so one edge in SUMO.</summary>
/// <param name="Lanes">The numbers that its lanes have at the stop line.</param>
/// <param name="StartMetres">How far before the stop line it starts.</param>
internal sealed record LinkSection(string EdgeId, int[] Lanes, double StartMetres)
{
    /// <summary>The node between it and the section before.</summary>
    public string StartNode => $"{EdgeId}~bay";

    /// <summary>In driving order. The last has the link's own id, and a link without turn bays has no other.</summary>
    public static LinkSection[] Of(Link link, string edgeId)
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

    /// <summary>The position in <see cref="Lanes"/> from which a lane of the next section is reached.</summary>
    public int Feeding(int lane) => Enumerable.Range(0, Lanes.Length).MinBy(position => Math.Abs(Lanes[position] - lane));
}
