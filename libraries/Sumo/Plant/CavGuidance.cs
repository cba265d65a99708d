namespace TrafficPlatform.Sumo;

/// <summary>Gives CAVs the routes of a <see cref="RouteGuide"/>, from the first junction at which each can still change its way.</summary>
internal sealed class CavGuidance(TraciConnection traci, SumoSetup setup, Network network, IReadOnlySet<int> closedLinks)
{
    /// <summary>Room for a change of lane in moving traffic.</summary>
    private const double LaneChangeMetres = 60;

    /// <summary>Below this speed (m/s) a vehicle is in a queue, where it cannot count on changing lanes at all.</summary>
    private const double QueueingSpeed = 3;

    private readonly RoadMap map = setup.Map;

    public RouteGuide? Guide { get; set; }

    public int Changed { get; private set; }

    public int Refused { get; private set; }

    /// <summary>A CAV inside a junction is left until it comes out, because SUMO refuses a new route there.</summary>
    public void Steer(List<SumoVehicle> vehicles)
    {
        if (Guide is not { } guide)
        {
            return;
        }

        foreach (var vehicle in vehicles)
        {
            if (vehicle.Guide != guide && vehicle is { Class: VehicleClass.Cav, HasErrands: false, HasLeft: false, RouteIsStale: false, Place: { Crossing: null, Link: >= 0 } })
            {
                vehicle.Guide = guide;
                if (Plan(vehicle, guide) is { } route && !route.AsSpan().SequenceEqual(vehicle.Route) && IsOpen(vehicle, route))
                {
                    Send(vehicle, route);
                }
            }
        }
    }

    private SumoEdge[]? Plan(SumoVehicle vehicle, RouteGuide guide)
    {
        var (route, destination) = (vehicle.Route, map.LinkOf(vehicle.Route[^1]));
        var aheadMetres = vehicle.ToEdgeEndMetres;
        for (var leg = vehicle.Leg; leg < route.Length - 1; leg++)
        {
            if (map.EndsLink(route[leg]) && aheadMetres > vehicle.StoppingMetres)
            {
                int[] driven = [.. route.Take(leg).Where(map.EndsLink).Select(map.LinkOf)];
                if (guide.Route(vehicle.Number, map.LinkOf(route[leg]), destination, driven) is not [var link, var next, ..] links)
                {
                    return null;
                }

                if (next == map.LinkOf(route[leg + 1]) || CanTurn(vehicle, link, next, aheadMetres))
                {
                    // The trip may end part of the way along its last link.
                    var onward = links.Skip(1).SelectMany(index => map.Links[index]).ToList();
                    return [.. route.Take(leg + 1), .. onward.Take(onward.LastIndexOf(route[^1]) + 1)];
                }
            }

            aheadMetres += route[leg + 1].LengthMetres;
        }

        return null;
    }

    private bool CanTurn(SumoVehicle vehicle, int link, int next, double aheadMetres)
    {
        var isOnLink = link == vehicle.Place!.Link;
        var isInLane = isOnLink && (network.MovementBetween(link, next)!.Lanes & vehicle.Place.StopLineLanes) != 0;
        var isQueueing = isOnLink && vehicle.Speed < QueueingSpeed && vehicle.Leg > 0;
        return isInLane || (!isQueueing && aheadMetres > vehicle.StoppingMetres + (LaneChangeMetres * (network.Links[link].Lanes - 1)));
    }

    private bool IsOpen(SumoVehicle vehicle, SumoEdge[] route) => route.Skip(vehicle.Leg).Zip(route.Skip(vehicle.Leg + 1)).All(step =>
        !(map.EndsLink(step.First) && closedLinks.Contains(map.LinkOf(step.Second)))
        && step.First.Outgoing.Exists(way => way.To.Edge == step.Second && way.Allowed.Overlaps(vehicle.Kind) && !setup.AlwaysRed.Contains(way)));

    /// <summary>SUMO wants the route from the present edge on, and puts the driven part before it.</summary>
    private void Send(SumoVehicle vehicle, SumoEdge[] route)
    {
        var list = traci.SetVehicle(TraciVariable.VarRoute, vehicle.Id, _ =>
        {
            Refused++;
            vehicle.RouteIsStale = true;
        });
        list.Type(TraciType.TypeStringlist).Int(route.Length - vehicle.Leg);
        foreach (var edge in route.Skip(vehicle.Leg))
        {
            list.Text(edge.Id);
        }

        Changed++;
        vehicle.Route = route;
        vehicle.NextLink = PassageTracker.NextLink(map, vehicle);
    }
}
