namespace TrafficPlatform.Import;

/// <summary>The directions of links and of compass movements, in degrees clockwise from north.</summary>
internal sealed class Bearings(Scenario scenario)
{
    /// <summary>A link's direction is taken over this much of it, which evens out the flare at a stop line.</summary>
    private const double SightMetres = 30;

    private readonly Dictionary<string, Point> places =
        scenario.Junctions.ToDictionary(junction => junction.Id, junction => new Point(junction.X, junction.Y));

    public static double OfDirection(string direction) => 360.0 * Link.Headings.ToList().IndexOf(direction) / Link.Headings.Count;

    /// <summary>The smaller angle between two directions.</summary>
    public static double Between(double one, double other) => Math.Abs(Math.IEEERemainder(one - other, 360));

    /// <summary>The direction of travel towards a link's end, or null if the scenario does not draw it.</summary>
    public double? Arriving(Link link) => Away([.. Line(link).Reverse()]) + 180;

    /// <summary>The direction by which counts know it: its stated heading, or else the one in which it arrives.</summary>
    public double? Named(Link link) =>
        Arriving(link) is not { } drawn ? null : link.Heading is { } heading ? OfDirection(heading) : drawn;

    /// <summary>The direction of travel from its start.</summary>
    public double? Leaving(Link link) => Away([.. Line(link)]);

    private static double? Away(Point[] line)
    {
        double Metres(Point point) => double.Hypot(point.X - line[0].X, point.Y - line[0].Y);
        return line is [var first, .., var last]
            && line.FirstOrDefault(point => Metres(point) >= SightMetres, last) is var far && far != first
            ? double.RadiansToDegrees(Math.Atan2(far.X - first.X, far.Y - first.Y))
            : null;
    }

    private IEnumerable<Point> Line(Link link) =>
        link.Shape ?? new[] { link.From, link.To }.OfType<string>().Select(junction => places[junction]);
}
