using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

public enum TransitMode
{
    Bus,
    Tram,
}

/// <summary>Buses or trams that run one route, in one direction, at even intervals. They share the lanes with other traffic.</summary>
public sealed record TransitLine
{
    [Description("Unique name.")]
    public required string Id { get; init; }

    [Description("bus or tram.")]
    public required TransitMode Mode { get; init; }

    [Description("Its links, from first to last.")]
    public required IReadOnlyList<string> Route { get; init; }

    [Description("Time between departures (s).")]
    [Range(30.0, 86_400.0)]
    public required double HeadwaySeconds { get; init; }

    [Description("Time of the first departure (min).")]
    [Range(0.0, 10_080.0)]
    public double FromMin { get; init; }

    [Description("Time before which the last one leaves (min). Default: the end of durationSeconds.")]
    [Range(0.0, 10_080.0)]
    public double? ToMin { get; init; }

    [Description("Its stops, in running order.")]
    public IReadOnlyList<TransitStop> Stops { get; init; } = [];

    /// <summary>How many leave in a scenario of some duration.</summary>
    public int Departures(int durationSeconds) =>
        (int)Math.Max(0, Math.Ceiling((((ToMin * 60) ?? durationSeconds) - (FromMin * 60)) / HeadwaySeconds));

    /// <summary>For each stop, the position in <see cref="Route"/> of its link, or -1 if it is not ahead of the last.</summary>
    public IEnumerable<int> StopLegs()
    {
        var (leg, leftMetres) = (0, double.PositiveInfinity);
        foreach (var stop in Stops)
        {
            var found = stop.BeforeEndMetres < leftMetres ? leg : leg + 1;
            while (found < Route.Count && Route[found] != stop.Link)
            {
                found++;
            }

            (leg, leftMetres) = found < Route.Count ? (found, stop.BeforeEndMetres) : (leg, leftMetres);
            yield return found < Route.Count ? found : -1;
        }
    }
}

/// <summary>A place where every vehicle of a line stands in its lane for a time.</summary>
public sealed record TransitStop
{
    [Description("A link of the route.")]
    public required string Link { get; init; }

    [Description("From the front of the standing vehicle to the end of the link, where any stop line is (m).")]
    [Range(0.0, 100_000.0)]
    public required double BeforeEndMetres { get; init; }

    [Description("How long it stands there (s).")]
    [Range(1.0, 3600.0)]
    public double DwellSeconds { get; init; } = 20;
}
