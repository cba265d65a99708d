namespace TrafficPlatform.Sumo;

/// <summary>
/// Applies a scenario's incidents through the vehicles. Changing a lane's speed or permissions would be shorter, but SUMO
/// measures time loss against the speed limit and discards vehicles whose route is barred, which would hide the delay.
/// It is given no control settings, so that a sweep of one cannot change the traffic.
/// </summary>
internal sealed class IncidentEffects(
    TraciConnection traci, SumoSetup setup, IReadOnlyList<Incident> incidents, IReadOnlyList<Link> roads, VehicleSettings vehicles,
    int seed)
{
    private const string SurgeMark = ".surge";

    /// <summary>A vehicle is held this far short of a closed link (m).</summary>
    private const double HoldMetres = 1;

    /// <summary>Growth of a time gap in one second. A jump would make SUMO's drivers brake as in an emergency.</summary>
    private const double TauRampSeconds = 0.5;

    /// <summary>A discharging queue crosses the stop line at about 20 km/h, or at the limit if that is lower.</summary>
    private const double DischargeKmh = 20;

    private readonly Dictionary<string, int> linkIndex = roads.Index().ToDictionary(link => link.Item.Id, link => link.Index);
    private readonly RoadMap map = setup.Map;
    private readonly HashSet<int> closed = [];
    private readonly HashSet<SumoVehicle> diverted = [];
    private readonly HashSet<SumoVehicle> held = [];
    private readonly Dictionary<SumoVehicle, double> extraGaps = [];

    public IReadOnlySet<int> ClosedLinks => closed;

    /// <summary>Queues the commands for the second that starts now.</summary>
    public void Apply(Fleet fleet, int timeSeconds)
    {
        if (incidents.Count == 0)
        {
            return;
        }

        var active = incidents.Where(incident => incident.IsActive(timeSeconds)).ToLookup(incident => incident.Kind);
        Surge(fleet.Newcomers, setup.IsExported ? [] : [.. active[IncidentKind.Surge]]);
        Close([.. active[IncidentKind.Closure].Select(incident => linkIndex[incident.Link!])]);
        var factors = active[IncidentKind.Capacity].GroupBy(incident => linkIndex[incident.Link!])
            .ToDictionary(link => link.Key, link => link.Min(incident => incident.Factor));
        foreach (var vehicle in fleet.Vehicles)
        {
            if (vehicle.HasLeft)
            {
                diverted.Remove(vehicle);
                held.Remove(vehicle);
                extraGaps.Remove(vehicle);
            }
            else if (vehicle.Place is { } place)
            {
                Slow(vehicle, roads[place.Link], factors.GetValueOrDefault(place.Link, 1));
                Hold(vehicle);
            }
        }
    }

    /// <summary>Each vehicle that is due brings copies of itself, factor - 1 on average.</summary>
    private void Surge(List<SumoVehicle> newcomers, Incident[] surges)
    {
        List<(SumoVehicle Vehicle, int Count)> copies = [];
        foreach (var vehicle in newcomers.Where(vehicle => vehicle.Route.Length > 0 && !vehicle.Id.Contains(SurgeMark, StringComparison.Ordinal)))
        {
            var extra = surges.Where(surge => surge.Link is null || linkIndex[surge.Link] == map.LinkOf(vehicle.Route[0]))
                .Sum(surge => surge.Factor - 1);
            if ((int)(extra + new SeededRandom(seed, CitySetup.StreamOf(vehicle.Id + SurgeMark)).NextDouble()) is > 0 and var count)
            {
                copies.Add((vehicle, count));
                traci.Ask(TraciVariable.VarRouteId, vehicle.Id);
                traci.Ask(TraciVariable.VarType, vehicle.Id);
            }
        }

        var reply = copies.Count > 0 ? traci.Exchange() : default;
        foreach (var (vehicle, count) in copies)
        {
            var route = reply.Answer(TraciVariable.VarRouteId, TraciType.TypeString).Text();

            // A CAV has a type of its own, named type@vehicle.
            var type = reply.Answer(TraciVariable.VarType, TraciType.TypeString).Text().Replace($"@{vehicle.Id}", "", StringComparison.Ordinal);
            for (var copy = 0; copy < count; copy++)
            {
                traci.SetVehicle(TraciVariable.AddFull, $"{vehicle.Id}{SurgeMark}{copy}").Type(TraciType.TypeCompound).Int(14)
                    .Value(route).Value(type).Value("now").Value("best").Value("base").Value("0").Value("current").Value("max").Value("current")
                    .Value("").Value("").Value("").Type(TraciType.TypeInteger).Int(0).Type(TraciType.TypeInteger).Int(0);
            }
        }
    }

    /// <summary>Makes SUMO's router avoid the closed links, and forget those that have reopened.</summary>
    private void Close(HashSet<int> links)
    {
        if (closed.SetEquals(links))
        {
            return;
        }

        foreach (var link in closed.Union(links).Order())
        {
            var time = traci.Set(TraciCommand.CmdSetEdgeVariable, TraciVariable.VarEdgeTraveltime, map.Links[link][0].Id).Type(TraciType.TypeCompound).Int(1);
            time.Value(links.Contains(link) ? 1e6 : map.Links[link][0].LengthMetres / (roads[link].SpeedKmh / 3.6));
        }

        closed.Clear();
        closed.UnionWith(links);
        diverted.Clear();
    }

    /// <summary>A driver bound for a closed link looks for a way round once, and otherwise waits before it. One too close to stop goes in.</summary>
    private void Hold(SumoVehicle vehicle)
    {
        var metres = closed.Count > 0 ? MetresToClosure(vehicle) : null;
        if (metres > 0 && vehicle.Place!.Crossing is null && diverted.Add(vehicle) && (vehicle.Kind.IsCar || !vehicle.HasErrands))
        {
            traci.SetVehicle(TraciVariable.CmdRerouteTraveltime, vehicle.Id, _ => { }).Type(TraciType.TypeCompound).Int(0);
            vehicle.RouteIsStale = true;
        }

        var braking = vehicle.Deceleration;
        if (metres is { } gap && gap < (2 * vehicle.StoppingMetres) + 20 && (held.Contains(vehicle) || gap == 0 || gap >= vehicle.StoppingMetres - vehicle.Speed))
        {
            // The speed from which it can drive for a second and then still brake to a halt.
            held.Add(vehicle);
            traci.SetVehicle(TraciVariable.VarSpeed, vehicle.Id).Value(Math.Sqrt((braking * braking) + (2 * braking * Math.Max(0, gap - HoldMetres))) - braking);
        }
        else if (held.Remove(vehicle))
        {
            traci.SetVehicle(TraciVariable.VarSpeed, vehicle.Id).Value(-1);
        }
    }

    /// <summary>0 for a vehicle that has just started on a closed link, which then blocks those due after it. Null if no closure lies ahead.</summary>
    private double? MetresToClosure(SumoVehicle vehicle)
    {
        if (vehicle.Leg == 0 && closed.Contains(vehicle.Place!.Link)
            && (held.Contains(vehicle) || incidents.Any(incident => incident.Kind == IncidentKind.Closure
                && incident.Link == roads[vehicle.Place.Link].Id && incident.IsActive(vehicle.DueSeconds))))
        {
            return 0;
        }

        var metres = vehicle.ToEdgeEndMetres;
        for (var leg = vehicle.Leg; leg < vehicle.Route.Length - 1; leg++)
        {
            var next = vehicle.Route[leg + 1];
            if (map.EndsLink(vehicle.Route[leg]) && closed.Contains(map.LinkOf(next)))
            {
                return Math.Max(1e-3, metres);
            }

            metres += (vehicle.Route[leg].ConnectionTo(next)?.LengthMetres ?? 0) + next.LengthMetres;
        }

        return null;
    }

    /// <summary>A lane's capacity falls to a factor f when each headway h grows by h (1/f - 1).</summary>
    private void Slow(SumoVehicle vehicle, Link road, double factor)
    {
        var dischargeSpeed = Math.Min(DischargeKmh, road.SpeedKmh) / 3.6;
        var headway = vehicle.TauSeconds + ((vehicles.LengthMetres + vehicles.StandstillGapMetres) / dischargeSpeed);
        var before = extraGaps.GetValueOrDefault(vehicle);
        var extra = Math.Min(headway * ((1 / Math.Max(0.01, factor)) - 1), vehicle.Speed < 1 ? double.MaxValue : before + TauRampSeconds);
        if (extra != before)
        {
            extraGaps[vehicle] = extra;
            traci.SetVehicle(TraciVariable.VarTau, vehicle.Id).Value(vehicle.TauSeconds + extra);
        }
    }
}
