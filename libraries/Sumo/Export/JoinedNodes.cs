namespace TrafficPlatform.Sumo;

/// <summary>
/// Takes apart a junction that has links within it, such as the two halves of an interchange under one signal. The ends of links lie
/// at one node if a movement joins them, or if their shapes meet.
/// </summary>
internal sealed class JoinedNodes
{
    private readonly Dictionary<End, JoinedNode> nodes = [];

    /// <param name="nodeIds">By junction.</param>
    /// <exception cref="InputException">The shapes and the movements of such a junction do not tell its nodes apart.</exception>
    public JoinedNodes(Network network, string[] nodeIds)
    {
        var inner = network.Links.Index().Where(link => link.Item.From is not null && link.Item.From == link.Item.To)
            .ToLookup(link => link.Item.From, link => link.Index);
        foreach (var (index, junction) in network.Scenario.Junctions.Index().Where(junction => inner.Contains(junction.Item.Id)))
        {
            Split(network, index, nodeIds[index]);
            foreach (var link in inner[junction.Id].Where(link => !LiesBetweenNodes(link)))
            {
                throw new InputException(
                    $"Link '{network.Links[link].Id}' starts and ends at one place in junction '{junction.Id}', which cannot be exported "
                    + "to SUMO. Give the junction's links their shapes, or split the junction or the link.");
            }
        }
    }

    public IEnumerable<JoinedNode> All => nodes.Values.Distinct();

    /// <summary>Null for an end that does not lie at such a junction.</summary>
    public JoinedNode? At(int link, bool isStart) => nodes.GetValueOrDefault(new End(link, isStart));

    private bool LiesBetweenNodes(int link) => At(link, isStart: true) is { } start && At(link, isStart: false) is { } end && start != end;

    private void Split(Network network, int junction, string nodeId)
    {
        var id = network.Scenario.Junctions[junction].Id;
        Point? PlaceOf(End end) => network.Links[end.Link].Shape?[end.IsStart ? 0 : ^1];
        bool Meet(End first, End second) => (PlaceOf(first) is { } place && place == PlaceOf(second))
            || (first.IsStart != second.IsStart
                && network.MovementBetween(first.IsStart ? second.Link : first.Link, first.IsStart ? first.Link : second.Link) is not null);
        List<End> left =
        [
            .. network.Links.Index().Where(link => link.Item.From == id).Select(link => new End(link.Index, IsStart: true)),
            .. network.Links.Index().Where(link => link.Item.To == id).Select(link => new End(link.Index, IsStart: false)),
        ];
        for (var number = 1; left.Count > 0 && left.All(end => PlaceOf(end) is not null); number++)
        {
            List<End> together = [left[0]];
            for (var known = 0; known < together.Count; known++)
            {
                together.AddRange([.. left.Except(together).Where(end => Meet(together[known], end))]);
            }

            var places = together.Select(PlaceOf).OfType<Point>().ToList();
            var centre = new Point(places.Average(place => place.X), places.Average(place => place.Y));
            var node = new JoinedNode($"{nodeId}~{number}", junction, centre);
            together.ForEach(end => nodes[end] = node);
            left.RemoveAll(together.Contains);
        }
    }

    private readonly record struct End(int Link, bool IsStart);
}

internal sealed record JoinedNode(string Id, int Junction, Point Place);
