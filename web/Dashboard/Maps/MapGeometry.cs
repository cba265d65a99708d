using System.Numerics;
using TrafficPlatform.Model;

namespace TrafficPlatform.Web.Dashboard;

/// <param name="TwoWay">Whether another link runs back along it, so that each is drawn to one side.</param>
/// <param name="Storage">The vehicles that it holds.</param>
public sealed record MapLink(string Id, string? Name, float[][] Points, bool TwoWay, int Lanes, float Storage);

public sealed record MapJunction(string Id, string? Name, float[] Point, bool Signal);

/// <summary>A network as js/map.js draws it: in metres, centred on the origin, in the scenario's order.</summary>
/// <param name="TypicalLength">The median length of a link, which sets the width of roads.</param>
public sealed record MapGeometry(MapLink[] Links, MapJunction[] Junctions, double Width, double Height, double TypicalLength)
{
    private const int StubDirections = 24;

    private readonly Dictionary<string, string?> junctionNames =
        Junctions.ToDictionary(junction => junction.Id, junction => junction.Name);

    /// <summary>False where the scenario does not place its junctions, so that a distance on the map means nothing.</summary>
    public bool IsToScale { get; init; }

    /// <summary>1 where traffic keeps to the right of a road, and -1 where it keeps to the left.</summary>
    public int Side { get; init; } = 1;

    /// <summary>Shown in a corner, as the licence of a map may demand.</summary>
    public string? Credit { get; init; }

    public static MapGeometry Of(Scenario scenario) => Of(new Network(scenario));

    public static MapGeometry Of(Network network)
    {
        var (scenario, arriving) = (network.Scenario, network.Links.ToLookup(link => link.To));
        var places = JunctionLayout.Of(scenario);
        var lines = Lines(scenario, places);
        Vector2[] all = [.. lines.SelectMany(line => line), .. places.Values];
        var (low, high) = (all.Aggregate(Vector2.Min), all.Aggregate(Vector2.Max));
        float[] Centred(Vector2 point) => [MathF.Round(point.X - ((low.X + high.X) / 2), 1), MathF.Round(point.Y - ((low.Y + high.Y) / 2), 1)];

        // The two directions of an imported street have shapes of their own, a lane apart, but the same junctions.
        var ends = lines.Select(line => (line[0], line[^1])).ToHashSet();
        var joined = scenario.Links.Where(link => link is { From: not null, To: not null }).Select(link => (link.From, link.To)).ToHashSet();
        bool IsTwoWay(Link link, Vector2[] line) => joined.Contains((link.To, link.From)) || ends.Contains((line[^1], line[0]));
        MapLink Road(Link link, int index) => new(
            link.Id, link.Name, [.. lines[index].Select(Centred)], IsTwoWay(link, lines[index]), link.Lanes,
            (float)network.StorageVehicles(index));
        MapJunction Node(Junction junction) =>
            new(junction.Id, Link.NameOfMeeting(arriving[junction.Id]), Centred(places[junction.Id]), junction.Signal is not null);
        return new MapGeometry(
            [.. scenario.Links.Select(Road)],
            [.. scenario.Junctions.Select(Node)],
            Math.Max(1, high.X - low.X),
            Math.Max(1, high.Y - low.Y),
            lines.Select(line => Vector2.Distance(line[0], line[^1])).Order().ElementAt(lines.Length / 2))
        {
            Credit = scenario.Credit,
            Side = scenario.LeftHand ? -1 : 1,
            IsToScale = scenario.Junctions.DistinctBy(at => (at.X, at.Y)).Count() > 1
                || scenario.Links.All(link => link.Shape is not null),
        };
    }

    internal string? NameOf(string junction) => junctionNames.GetValueOrDefault(junction);

    /// <summary>Such as "High Street / Mill Lane (3)", or the id alone.</summary>
    internal string NameAndId(string junction) => NameOf(junction) is { } name ? $"{name} ({junction})" : junction;

    /// <summary>Such as "Link 17", or "High Street, link 17". Null if nothing is selected.</summary>
    internal string? Title(MapSelection? place) => place switch
    {
        { Link: >= 0 } when Links[place.Link] is var link => link.Name is null ? $"Link {link.Id}" : $"{link.Name}, link {link.Id}",
        { Junction: >= 0 } when Junctions[place.Junction] is var at =>
            at.Name is null ? $"Junction {at.Id}" : $"{at.Name}, junction {at.Id}",
        _ => null,
    };

    /// <summary>An entry or exit without a shape is drawn as a stub, in the emptiest direction at its junction.</summary>
    private static Vector2[][] Lines(Scenario scenario, Dictionary<string, Vector2> places)
    {
        var lines = scenario.Links.Select(link => link.Shape?.Select(point => new Vector2((float)point.X, (float)point.Y)).ToArray()
            ?? (link is { From: { } from, To: { } to } ? [places[from], places[to]] : [])).ToArray();
        var taken = places.ToDictionary(place => place.Key, _ => new List<Vector2>());
        foreach (var (link, line) in scenario.Links.Zip(lines).Where(pair => pair.Second.Length > 0 && pair.Second[0] != pair.Second[1]))
        {
            taken.GetValueOrDefault(link.From ?? "")?.Add(Vector2.Normalize(line[1] - line[0]));
            taken.GetValueOrDefault(link.To ?? "")?.Add(Vector2.Normalize(line[^2] - line[^1]));
        }

        foreach (var (index, link) in scenario.Links.Index().Where(entry => lines[entry.Index].Length == 0))
        {
            var used = taken.GetValueOrDefault(link.From ?? link.To ?? "") ?? [];
            var near = places.GetValueOrDefault(link.From ?? link.To ?? "", new Vector2(0, -30 * index));
            var direction = Enumerable.Range(0, StubDirections)
                .Select(step => -Vector2.Transform(Vector2.UnitX, Matrix3x2.CreateRotation(step * MathF.Tau / StubDirections)))
                .MinBy(candidate => used.Select(other => Vector2.Dot(candidate, other)).DefaultIfEmpty().Max());
            used.Add(direction);
            var far = near + (direction * (float)Math.Min(link.LengthMetres, 150));
            lines[index] = link.To is null ? [near, far] : [far, near];
        }

        return lines;
    }
}
