using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

/// <summary>A one-way road between two junctions, or between a junction and the outside.</summary>
public sealed record Link
{
    public const int MostLanes = 16;

    /// <summary>What <see cref="Heading"/> can be, clockwise from north.</summary>
    public static IReadOnlyList<string> Headings { get; } = ["NB", "NE", "EB", "SE", "SB", "SW", "WB", "NW"];

    [Description("Unique name. It cannot contain '>'.")]
    public required string Id { get; init; }

    [Description("The name of its street, for maps and reports.")]
    public string? Name { get; init; }

    [Description("What counts and reports call its direction of travel: NB, NE, EB, SE, SB, SW, WB or NW. Default: from the map.")]
    public string? Heading { get; init; }

    [Description("Junction where it starts. Leave out for an entry.")]
    public string? From { get; init; }

    [Description("Junction where it ends. Leave out for an exit.")]
    public string? To { get; init; }

    [Description("Where the junction at its end joins several nodes, the one that it reaches. Counts name that node as their site.")]
    public string? Node { get; init; }

    [Description("Length (m).")]
    [Range(0.1, 100_000.0)]
    public required double LengthMetres { get; init; }

    [Description("Lanes at the stop line, numbered from 0 at the kerb.")]
    [Range(1, MostLanes)]
    public int Lanes { get; init; } = 1;

    [Description("The lanes that start on the way, such as those for turning. They lie at the kerb or at the middle of the road.")]
    public IReadOnlyList<TurnBay>? Bays { get; init; }

    [Description("How far before the stop line the trips that end on this link turn off (m). Default: they drive up to the line.")]
    [Range(0.0, 100_000.0)]
    public double? DrivewayMetres { get; init; }

    [Description("Speed limit (km/h).")]
    [Range(1.0, 200.0)]
    public double SpeedKmh { get; init; } = 50;

    [Description("Vehicles that the controller lets it hold, xmax. Default: as many as fit.")]
    [Range(0.1, 1_000_000.0)]
    public double? StorageVehicles { get; init; }

    [Description("True for a road that cars may not use, such as a busway. CAVs are not routed over it.")]
    public bool ClosedToCavs { get; init; }

    [Description("Points from start to end, for maps. Default: a straight line between its junctions.")]
    public IReadOnlyList<Point>? Shape { get; init; }

    /// <summary>What the place where some links meet is called, such as "High Street / Mill Lane". Null if none has a name.</summary>
    public static string? NameOfMeeting(IEnumerable<Link> links) =>
        links.Select(link => link.Name).Where(name => !string.IsNullOrWhiteSpace(name))
            .Distinct(StringComparer.OrdinalIgnoreCase).ToList() is [_, ..] names
            ? string.Join(" / ", names)
            : null;
}

/// <summary>A lane that is shorter than its link. Drivers reach it from the nearest full lane, where they wait for room.</summary>
public sealed record TurnBay
{
    /// <summary>Room for one vehicle to pull in and stop.</summary>
    public const double ShortestMetres = 10;

    [Description("Its number at the stop line, from 0 at the kerb.")]
    [Range(0, Link.MostLanes - 1)]
    public required int Lane { get; init; }

    [Description("From its start to the stop line (m).")]
    [Range(ShortestMetres, 100_000.0)]
    public required double LengthMetres { get; init; }
}

/// <summary>A position in metres, with y pointing north.</summary>
public sealed record Point(double X, double Y);
