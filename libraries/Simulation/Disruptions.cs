using TrafficPlatform.Model;

namespace TrafficPlatform.Simulation;

/// <summary>Applies a scenario's closures and capacity losses to the lanes, and diverts drivers round closed links.</summary>
internal sealed class Disruptions(Network network, Roads roads)
{
    private readonly Incident[] incidents = [.. network.Scenario.Incidents.Where(incident => incident.Kind != IncidentKind.Surge)];
    private Incident[] active = [];
    private FreeFlowRoutes? detours;

    public bool AnyActive => active.Length > 0;

    /// <returns>Whether an incident began or ended.</returns>
    public bool Update(int timeSeconds)
    {
        if (incidents.Length == 0 || incidents.Where(incident => incident.IsActive(timeSeconds)).SequenceEqual(active))
        {
            return false;
        }

        active = [.. incidents.Where(incident => incident.IsActive(timeSeconds))];
        foreach (var lane in roads.Lanes)
        {
            var here = active.Where(incident => incident.Link == network.Links[lane.Link].Id).ToArray();
            lane.Closed = here.Any(incident => incident.Kind == IncidentKind.Closure);
            lane.CapacityFactor = here.Where(incident => incident.Kind == IncidentKind.Capacity).Select(incident => incident.Factor).Append(1).Min();
            lane.NextReleaseSeconds = lane.CapacityFactor < 1 ? lane.NextReleaseSeconds : 0;
        }

        int[] closed = [.. roads.Lanes.Where(lane => lane.Closed).Select(lane => lane.Link)];
        detours = closed.Length > 0 ? new FreeFlowRoutes(network, closed) : null;
        return true;
    }

    /// <summary>One that was about to cross when its next link closed could not be diverted then.</summary>
    public void DivertThoseAtTheLine()
    {
        foreach (var lane in detours is null ? [] : roads.Lanes)
        {
            if (lane.Vehicles is [{ Cleared: false } first, ..])
            {
                Divert(first);
            }
        }
    }

    /// <summary>A driver with no open way keeps the route, and waits at the closure.</summary>
    public void Divert(Vehicle vehicle)
    {
        if (detours is { } open && vehicle.Route.Skip(vehicle.Leg + 1).Any(link => roads.ByLink[link][0].Closed))
        {
            var random = new SeededRandom(vehicle.Id, vehicle.Leg);
            Roads.Reroute(vehicle, leg => open.Draw(vehicle.Route[leg], vehicle.Route[^1], ref random));
        }
    }
}
