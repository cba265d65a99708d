using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

/// <summary>A one-way road between two junctions, or between a junction and the outside.</summary>
public sealed record Link
{
    [Description("Unique name. It cannot contain '>'.")]
    public required string Id { get; init; }

    [Description("The name of its street, for maps and reports.")]
    public string? Name { get; init; }

    [Description("Junction where it starts. Leave out for an entry.")]
    public string? From { get; init; }

    [Description("Junction where it ends. Leave out for an exit.")]
    public string? To { get; init; }

    [Description("Length (m).")]
    [Range(0.1, 100_000.0)]
    public required double LengthMetres { get; init; }

    [Description("Lanes at the stop line, numbered from 0 at the kerb.")]
    [Range(1, 16)]
    public int Lanes { get; init; } = 1;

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
        links.Select(link => link.Name).Where(name => !string.IsNullOrWhiteSpace(name)).Distinct().ToList() is [_, ..] names
            ? string.Join(" / ", names)
            : null;
}

/// <summary>A position in metres, with y pointing north.</summary>
public sealed record Point(double X, double Y);
