using System.Runtime.InteropServices;

namespace TrafficPlatform.Sumo;

/// <summary>Turns the vehicles' lanes and positions into sightings, and into passages over every link boundary on the way.</summary>
internal sealed class PassageTracker(RoadMap map)
{
    private readonly List<VehicleSighting> sightings = [];
    private readonly List<Passage> passages = [];

    public ReadOnlySpan<VehicleSighting> Sightings => CollectionsMarshal.AsSpan(sightings);

    public ReadOnlySpan<Passage> Passages => CollectionsMarshal.AsSpan(passages);

    /// <summary>The link after the one that the vehicle is on, or -1.</summary>
    public static int NextLink(RoadMap map, SumoVehicle vehicle)
    {
        for (var leg = vehicle.Leg; leg < vehicle.Route.Length - 1; leg++)
        {
            if (map.EndsLink(vehicle.Route[leg]))
            {
                return map.LinkOf(vehicle.Route[leg + 1]);
            }
        }

        return -1;
    }

    /// <param name="timeSeconds">The end of the second that has just been simulated.</param>
    public void Update(List<SumoVehicle> vehicles, int timeSeconds)
    {
        sightings.Clear();
        passages.Clear();
        foreach (var vehicle in vehicles)
        {
            if (vehicle.HasLeft)
            {
                Leave(vehicle, timeSeconds);
            }
            else if (vehicle.Place is { } place)
            {
                Move(vehicle, place, timeSeconds);
                Sight(vehicle, place.Link, place.StopLineLanes, vehicle.ToEdgeEndMetres + map.BeyondMetres(place.Lane.Edge), timeSeconds);
            }
            else if (!vehicle.HasDeparted && vehicle.Route.Length > 0)
            {
                var first = vehicle.Route[0];
                Sight(vehicle, map.LinkOf(first), 0, first.LengthMetres + map.BeyondMetres(first), timeSeconds);
            }
        }
    }

    private int Destination(SumoVehicle vehicle) => vehicle.Class == VehicleClass.Cav ? map.LinkOf(vehicle.Route[^1]) : -1;

    private void Sight(SumoVehicle vehicle, int link, uint lanes, double distanceMetres, int timeSeconds)
    {
        if (link >= 0)
        {
            var next = vehicle.Class == VehicleClass.Cav ? vehicle.NextLink : -1;
            sightings.Add(new VehicleSighting(vehicle.Number, vehicle.Class, link, lanes, (float)Math.Max(0, distanceMetres), (float)vehicle.Speed, Destination(vehicle), next)
            {
                IsInsideJunction = vehicle.Place?.Crossing is not null,
                Mode = vehicle.Mode,
                DwellSeconds = (float)(vehicle.Stops?.DwellSeconds(vehicle, timeSeconds) ?? 0),
                IsAtStop = vehicle.Stops?.IsAtStop ?? false,
            });
        }
    }

    private void Pass(SumoVehicle vehicle, int from, int lane, int to, double timeSeconds)
    {
        if (from >= 0 || to >= 0)
        {
            var passage = new Passage(vehicle.Number, vehicle.Class, from, lane, to, timeSeconds, Destination(vehicle));
            passages.Add(passage with { Mode = vehicle.Mode });
        }
    }

    private void Move(SumoVehicle vehicle, LanePlace place, int timeSeconds)
    {
        var edge = place.Lane.Edge;
        if (vehicle.Before.Place is null)
        {
            vehicle.Leg = Math.Max(0, Array.IndexOf(vehicle.Route, edge));
            vehicle.NextLink = NextLink(map, vehicle);
            Pass(vehicle, -1, 0, place.Link, timeSeconds);
        }
        else if (edge != vehicle.Route[vehicle.Leg] && Array.IndexOf(vehicle.Route, edge, vehicle.Leg) is >= 0 and var leg)
        {
            Cross(vehicle, leg, place.Crossing, vehicle.ToEdgeEndMetres, timeSeconds);
        }

        vehicle.Before = (place, vehicle.ToEdgeEndMetres);
    }

    /// <summary>SUMO says no more of a vehicle once it has arrived, so its last second is taken at its last speed.</summary>
    private void Leave(SumoVehicle vehicle, int timeSeconds)
    {
        if (vehicle.Before is not ({ } before, var toEdgeEnd))
        {
            return;
        }

        // One that SUMO removed after a collision or a long wait ends where it was last seen.
        var last = vehicle.Route.Length - 1;
        var toLastEdge = toEdgeEnd + vehicle.Route.Take(last).Skip(vehicle.Leg + 1).Sum(edge => edge.LengthMetres);
        var lane = before.Lane;
        if (vehicle.Leg < last && toLastEdge <= vehicle.Speed + 10)
        {
            lane = Cross(vehicle, last, null, Math.Max(0, vehicle.Route[last].LengthMetres - Math.Max(0, vehicle.Speed - toLastEdge)), timeSeconds);
        }

        Pass(vehicle, map.LinkOf(lane.Edge), map.StopLineLane(lane), -1, timeSeconds);
    }

    /// <summary>Records the stop lines up to a later edge of the route, at even speed, and returns the lane it comes out on.</summary>
    private SumoLane Cross(SumoVehicle vehicle, int leg, SumoConnection? crossing, double toEdgeEndMetres, int timeSeconds)
    {
        var (lane, covered) = (vehicle.Before.Place!.Lane, vehicle.Before.ToEdgeEndMetres);
        var first = passages.Count;
        for (; vehicle.Leg < leg; vehicle.Leg++)
        {
            var (edge, next) = (vehicle.Route[vehicle.Leg], vehicle.Route[vehicle.Leg + 1]);
            var way = vehicle.Leg == leg - 1 && crossing is not null ? crossing : edge.ConnectionTo(next, lane);
            if (map.EndsLink(edge) || map.LinkOf(edge) != map.LinkOf(next))
            {
                // The time holds the distance covered until the whole distance is known.
                Pass(vehicle, map.LinkOf(edge), map.StopLineLane(way?.From ?? lane), map.LinkOf(next), covered);
            }

            covered += (way?.LengthMetres ?? 0) + next.LengthMetres;
            lane = way?.To ?? next.Lanes[0];
        }

        covered = Math.Max(1e-6, covered - toEdgeEndMetres);
        for (var index = first; index < passages.Count; index++)
        {
            passages[index] = passages[index] with { TimeSeconds = timeSeconds - 1 + Math.Clamp(passages[index].TimeSeconds / covered, 0, 1) };
        }

        vehicle.NextLink = NextLink(map, vehicle);
        return lane;
    }
}
