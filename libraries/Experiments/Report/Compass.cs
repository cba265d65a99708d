using TrafficPlatform.Model;

namespace TrafficPlatform.Experiments;

/// <summary>Describes approaches and turns as an engineer would, where a scenario's drawing tells their directions.</summary>
internal sealed class Compass(Network network)
{
    /// <summary>The mark of a turn that may go but gives way.</summary>
    public const string GivesWay = "*";

    private const double ThroughDegrees = 40;
    private const double UTurnDegrees = 155;

    /// <summary>A direction is taken over at least this much of a shape, since its very end may bend into the junction.</summary>
    private const double SightMetres = 15;

    private static readonly string[] Bounds = ["Eastbound", "Northbound", "Westbound", "Southbound"];

    private readonly Dictionary<string, Point> places =
        network.Scenario.Junctions.ToDictionary(junction => junction.Id, junction => new Point(junction.X, junction.Y));

    /// <summary>Such as "Eastbound", or null for two points that are one.</summary>
    public static string? Bound(Point from, Point to) => Bound(Degrees(from, to));

    public Point PlaceOf(NetworkSignal signal) => places[signal.Id];

    /// <summary>A link as a map shows it: from the middle of one junction to that of the next.</summary>
    public IReadOnlyList<Point> RoadOf(Link link) => [.. PlacesOf(link.From), .. link.Shape ?? [], .. PlacesOf(link.To)];

    /// <summary>False also where the drawing does not tell.</summary>
    public bool Turns(NetworkMovement movement) => Math.Abs(TurnDegrees(movement) ?? 0) > ThroughDegrees;

    /// <summary>A line for each approach that has a green in a phase.</summary>
    public IEnumerable<string> Served(NetworkSignal signal, int phase) =>
        Served(signal, movement => movement.ProtectedPhases.Contains(phase), movement => movement.PermittedPhases.Contains(phase));

    /// <summary>A line for each approach that has a protected or a permitted turn.</summary>
    public IEnumerable<string> Served(NetworkSignal signal, Func<NetworkMovement, bool> protects, Func<NetworkMovement, bool> permits) =>
        from movement in signal.Movements.Select(index => network.Movements[index])
        where protects(movement) || permits(movement)
        group movement by movement.From into approach
        let turns = LeftToRight(approach).ToLookup(permits, NameOf)
        let named = turns[false].Concat(turns[true].Select(name => $"{name}{GivesWay}"))
        select $"{ApproachOf(approach.Key)}: {string.Join(", ", named.Distinct())}";

    /// <summary>Such as "Eastbound on 17", or with a street's name "Eastbound on High Street (17)".</summary>
    public string ApproachOf(int link)
    {
        var road = network.Links[link] is { Name: { } name } ? $"{name} ({network.Links[link].Id})" : network.Links[link].Id;
        return (StatedBound(network.Links[link]) ?? Bound(Arriving(link))) is { } bound ? $"{bound} on {road}" : road;
    }

    public IEnumerable<NetworkMovement> LeftToRight(IEnumerable<NetworkMovement> turns) => turns.OrderByDescending(TurnDegrees);

    public string NameOf(NetworkMovement movement) => TurnDegrees(movement) switch
    {
        null => $"to {network.Links[movement.To].Id}",
        > UTurnDegrees or < -UTurnDegrees => "U-turn",
        > ThroughDegrees => "left",
        < -ThroughDegrees => "right",
        _ => "through",
    };

    /// <summary>The direction of travel at a link's end, anticlockwise from east.</summary>
    public double? Arriving(int link) => Leaving([.. ShapeOf(network.Links[link]).Reverse()]) + 180;

    /// <summary>The same at its start.</summary>
    public double? Leaving(int link) => Leaving(ShapeOf(network.Links[link]));

    private static string? StatedBound(Link link) => link.Heading switch
    {
        null => null,
        "NE" => "Northeastbound",
        "NW" => "Northwestbound",
        "SE" => "Southeastbound",
        "SW" => "Southwestbound",
        var heading => Bounds.First(bound => bound[0] == heading[0]),
    };

    private static string? Bound(double? degrees) =>
        degrees is { } known ? Bounds[SignalTiming.Wrap((int)Math.Round(known / 90), Bounds.Length)] : null;

    /// <summary>Anticlockwise from east.</summary>
    private static double? Degrees(Point from, Point to) =>
        from == to ? null : double.RadiansToDegrees(Math.Atan2(to.Y - from.Y, to.X - from.X));

    /// <summary>The direction in which points lead away from the first of them.</summary>
    private static double? Leaving(IReadOnlyList<Point> points) => points is [var start, .., var end]
        ? Degrees(start, points.FirstOrDefault(point => double.Hypot(point.X - start.X, point.Y - start.Y) >= SightMetres, end))
        : null;

    private IEnumerable<Point> PlacesOf(string? junction) => junction is null ? [] : [places[junction]];

    /// <summary>A link from or to the outside has a single point, unless it has a shape.</summary>
    private IReadOnlyList<Point> ShapeOf(Link link) => link.Shape ?? RoadOf(link);

    /// <summary>Positive to the left.</summary>
    private double? TurnDegrees(NetworkMovement movement) => movement.Turn is { } stated ? -Movement.DegreesOf(stated)
        : Leaving(movement.To) - Arriving(movement.From) is { } turn ? Math.IEEERemainder(turn, 360)
        : null;
}
