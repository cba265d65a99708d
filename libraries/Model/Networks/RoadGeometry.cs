namespace TrafficPlatform.Model;

/// <summary>The directions of a network's links and turns, as far as its scenario's drawing tells them. Angles are anticlockwise.</summary>
public sealed class RoadGeometry(Network network)
{
    /// <summary>A movement that turns by no more than this goes straight on.</summary>
    public const double ThroughDegrees = 40;

    private const double UTurnDegrees = 155;

    /// <summary>A direction is taken over at least this much of a shape, since its very end may bend into the junction.</summary>
    private const double SightMetres = 15;

    /// <summary>How far round a junction each side of a street lies from its middle.</summary>
    private const double SideDegrees = 15;

    /// <summary>Roads that meet at a flatter angle may be two parts of one street.</summary>
    private const double LeastCrossingDegrees = 45;

    private readonly Dictionary<string, Point> places =
        network.Scenario.Junctions.ToDictionary(junction => junction.Id, junction => new Point(junction.X, junction.Y));

    /// <summary>From east, or null for two points that are one.</summary>
    public static double? Degrees(Point from, Point to) =>
        from == to ? null : double.RadiansToDegrees(Math.Atan2(to.Y - from.Y, to.X - from.X));

    public Point PlaceOf(string junction) => places[junction];

    /// <summary>A link as a map shows it: from the middle of one junction to that of the next.</summary>
    public IReadOnlyList<Point> RoadOf(Link link) => [.. PlacesOf(link.From), .. link.Shape ?? [], .. PlacesOf(link.To)];

    /// <summary>The direction of travel at a link's end, from east.</summary>
    public double? Arriving(int link) => Leaving([.. ShapeOf(network.Links[link]).Reverse()]) + 180;

    /// <summary>The same at its start.</summary>
    public double? Leaving(int link) => Leaving(ShapeOf(network.Links[link]));

    /// <summary>Positive to the left.</summary>
    public double? TurnDegrees(NetworkMovement movement) => movement.Turn is { } stated ? -Movement.DegreesOf(stated)
        : Leaving(movement.To) - Arriving(movement.From) is { } turn ? Math.IEEERemainder(turn, 360)
        : null;

    /// <summary>False also where the drawing does not tell.</summary>
    public bool IsUTurn(NetworkMovement movement) => Math.Abs(TurnDegrees(movement) ?? 0) > UTurnDegrees;

    /// <summary>Whether one link arrives from the side of another, and not beside it or against it.</summary>
    public bool MeetSideOn(int link, int other) =>
        Arriving(link) - Arriving(other) is { } apart && Math.Abs(Math.IEEERemainder(apart, 180)) >= LeastCrossingDegrees;

    /// <summary>Two paths through one node cross if just one end of the second lies between those of the first, going round it.</summary>
    internal bool Cross(NetworkMovement first, NetworkMovement second)
    {
        var side = network.Scenario.LeftHand ? -SideDegrees : SideDegrees;
        double? Entry(NetworkMovement movement) => Arriving(movement.From) + 180 + side;
        double? Exit(NetworkMovement movement) => Leaving(movement.To) - side;
        double? Round(double? degrees) => (((degrees - Entry(first)) % 360) + 360) % 360;
        return first.From != second.From && first.To != second.To
            && (Round(Exit(first)), Round(Entry(second)), Round(Exit(second))) is ({ } end, { } entry, { } exit)
            && (entry < end) != (exit < end);
    }

    /// <summary>The direction in which points lead away from the first of them.</summary>
    private static double? Leaving(IReadOnlyList<Point> points) => points is [var start, .., var end]
        ? Degrees(start, points.FirstOrDefault(point => double.Hypot(point.X - start.X, point.Y - start.Y) >= SightMetres, end))
        : null;

    private IEnumerable<Point> PlacesOf(string? junction) => junction is null ? [] : [places[junction]];

    /// <summary>A link from or to the outside has a single point, unless it has a shape.</summary>
    private IReadOnlyList<Point> ShapeOf(Link link) => link.Shape ?? RoadOf(link);
}
