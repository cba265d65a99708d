namespace TrafficPlatform.Import;

/// <summary>Cars that drive one route between two minutes of the run.</summary>
/// <param name="Route">Every link, as an index into the scenario's.</param>
internal sealed record RoutedFlow(int[] Route, double FromMin, double ToMin, double VehPerHour)
{
    public double Vehicles => VehPerHour * (ToMin - FromMin) / 60;

    /// <summary>The same as a row of a scenario's demand.</summary>
    public DemandFlow ToFlow(Network roads, QuickestWays ways) => new()
    {
        Class = VehicleClass.Hdv,
        Origin = roads.Links[Route[0]].Id,
        Destination = roads.Links[Route[^1]].Id,
        Via = ways.Via(Route) is [_, ..] via ? [.. via.Select(link => roads.Links[link].Id)] : null,
        FromMin = FromMin,
        ToMin = ToMin,
        VehPerHour = VehPerHour,
        KeepsClass = Route.Any(link => roads.Links[link].ClosedToCavs),
    };
}
