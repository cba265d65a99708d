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

    /// <summary>
    /// The direction in which a link lies from the middle of a roundabout, whose entries and exits curve along its ring.
    /// </summary>
    public double? Around(Point middle, Link link, bool arrives) =>
        Sighted([.. arrives ? Line(link).Reverse() : Line(link)]) is { } point ? From(middle, point) : null;

    public Point PlaceOf(string junction) => places[junction];

    public static double From(Point start, Point end) => double.RadiansToDegrees(Math.Atan2(end.X - start.X, end.Y - start.Y));

    public static double Metres(Point one, Point other) => double.Hypot(one.X - other.X, one.Y - other.Y);

    private static double? Away(Point[] line) => Sighted(line) is { } far ? From(line[0], far) : null;

    private static Point? Sighted(Point[] line) =>
        line is [var first, .., var last] && line.FirstOrDefault(point => Metres(point, first) >= SightMetres, last) is var far
            && far != first
            ? far
            : null;

    private IEnumerable<Point> Line(Link link) =>
        link.Shape ?? new[] { link.From, link.To }.OfType<string>().Select(junction => places[junction]);
}
