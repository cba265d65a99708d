namespace TrafficPlatform.Import.Tests;

/// <summary>Two-way streets without signals. Junction <c>x.y</c> lies x blocks east and y north, and a link is <c>a-b</c>.</summary>
internal static class Streets
{
    private const double BlockMetres = 200;
    private static readonly (int East, int North)[] Sides = [(1, 0), (0, 1), (-1, 0), (0, -1)];

    /// <summary>Junctions count from 1, so the entries and exits lead to places such as <c>0.1</c>.</summary>
    public static Scenario Grid(int columns, int rows)
    {
        var places = (from x in Enumerable.Range(1, columns) from y in Enumerable.Range(1, rows) select (X: x, Y: y)).ToHashSet();
        Link Between((int X, int Y) from, (int X, int Y) to) => new()
        {
            Id = $"{Id(from)}-{Id(to)}",
            Name = from.Y == to.Y ? $"{(char)('A' + from.Y - 1)} Street" : $"{Ordinal(from.X)} Avenue",
            From = places.Contains(from) ? Id(from) : null,
            To = places.Contains(to) ? Id(to) : null,
            LengthMetres = BlockMetres,
            Shape = [new Point(from.X * BlockMetres, from.Y * BlockMetres), new Point(to.X * BlockMetres, to.Y * BlockMetres)],
        };
        var arms = places.SelectMany(place => Sides.Select(side => (Here: place, There: (place.X + side.East, place.Y + side.North))));
        var links = arms.SelectMany(arm => new[] { Between(arm.Here, arm.There), Between(arm.There, arm.Here) });
        return new Scenario
        {
            Name = "streets",
            Junctions = [.. places.Select(place => new Junction { Id = Id(place), X = place.X * BlockMetres, Y = place.Y * BlockMetres })],
            Links = [.. links.DistinctBy(link => link.Id)],
        };
    }

    private static string Id((int X, int Y) place) => $"{place.X}.{place.Y}";

    private static string Ordinal(int number) => number + (number switch { 1 => "st", 2 => "nd", 3 => "rd", _ => "th" });
}
