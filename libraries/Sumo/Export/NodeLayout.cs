namespace TrafficPlatform.Sumo;

/// <summary>Positions for netconvert, which works out conflicts from geometry. In a scenario they are optional.</summary>
internal sealed class NodeLayout
{
    /// <summary>The least distance between nodes that are placed here (m). Link lengths are set apart from the drawing.</summary>
    private const double SpacingMetres = 100;

    private readonly Network network;
    private readonly Dictionary<string, int> indices;

    public NodeLayout(Network network)
    {
        this.network = network;
        var junctions = network.Scenario.Junctions;
        indices = junctions.Index().ToDictionary(junction => junction.Item.Id, junction => junction.Index);
        Junctions = [.. junctions.Select(junction => new Point(junction.X, junction.Y))];
        if (Junctions.Distinct().Count() < junctions.Count)
        {
            Junctions = [.. junctions.Select((_, index) => Around(new Point(0, 0), (double)index / junctions.Count, SpacingMetres * junctions.Count))];
        }
    }

    public Point[] Junctions { get; }

    public int IndexOf(string junction) => indices[junction];

    /// <summary>The outer end of an entry or exit: from its shape, or else on a fan round its junction with the entries opposite the exits.</summary>
    public Point OpenEnd(int index, bool isStart)
    {
        var link = network.Links[index];
        var junction = isStart ? link.To : link.From;
        var centre = junction is null ? new Point(0, -SpacingMetres * (index + 1)) : Junctions[IndexOf(junction)];
        if (link.Shape is [var first, .., var last] && first != last && (isStart ? first : last) != centre)
        {
            return isStart ? first : last;
        }

        var siblings = network.Links.Where(other => other.From == link.From && other.To == link.To).ToList();
        return Around(centre, (isStart ? 0.52 : 0.02) + (0.5 * siblings.IndexOf(link) / siblings.Count), SpacingMetres);
    }

    /// <summary>The end of a link that lies away from one of its junctions.</summary>
    public Point FarEnd(int index, string junction)
    {
        var link = network.Links[index];
        var isStart = link.To == junction;
        return (isStart ? link.From : link.To) is { } other ? Junctions[IndexOf(other)] : OpenEnd(index, isStart);
    }

    public static Point Around(Point centre, double turns, double metres) =>
        new(Math.Round(centre.X + (metres * double.CosPi(2 * turns)), 2), Math.Round(centre.Y + (metres * double.SinPi(2 * turns)), 2));
}
