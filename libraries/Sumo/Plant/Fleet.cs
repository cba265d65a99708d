using System.Text;

namespace TrafficPlatform.Sumo;

/// <summary>Follows SUMO's vehicles through subscriptions, from when each is due until it leaves.</summary>
internal sealed class Fleet(TraciConnection traci, SumoSetup setup, Network network)
{
    private static readonly TraciVariable[] Motion = [TraciVariable.VarLaneId, TraciVariable.VarLaneposition, TraciVariable.VarSpeed];
    private static readonly TraciVariable[] MotionAndStops = [.. Motion, TraciVariable.VarNextStops];
    private static readonly TraciVariable[] Profile =
        [TraciVariable.VarTau, TraciVariable.VarDecel, TraciVariable.VarVia, TraciVariable.VarNextStops];

    private readonly IdTable<LanePlace> lanes = new(setup.Map.Places());
    private readonly IdTable<SumoEdge> edges = new(setup.Map.Net.Edges.Select(edge => (edge.Id, edge)));
    private readonly IdTable<SumoVehicle> byId = new([]);
    private readonly List<SumoVehicle> departed = [];
    private readonly List<SumoVehicle> doubtful = [];
    private readonly bool hasIncidents = network.Scenario.Incidents.Count > 0;
    private int count;
    private int timeSeconds;

    /// <summary>In the order in which they were due. Those that have just left are still here.</summary>
    public List<SumoVehicle> Vehicles { get; } = [];

    /// <summary>Those that became due in the last second.</summary>
    public List<SumoVehicle> Newcomers { get; } = [];

    /// <summary>Whether SUMO has any vehicle on the road or still to come.</summary>
    public bool ExpectsMore { get; private set; } = true;

    /// <summary>Vehicles that SUMO gave up inserting, and how long they had waited. Its own output forgets them.</summary>
    public (int Count, double Seconds) Discarded { get; private set; }

    /// <summary>Subscribes to the simulation, and picks up the vehicles of a loaded state.</summary>
    public void Start()
    {
        traci.Ask(TraciVariable.TraciIdList, "");
        traci.Subscribe(
            TraciCommand.CmdSubscribeSimVariable, "",
            TraciVariable.VarDepartedVehiclesIds, TraciVariable.VarArrivedVehiclesIds, TraciVariable.VarPendingVehicles, TraciVariable.VarMinExpectedVehicles);
        var reply = traci.Exchange();
        var present = reply.Answer(TraciVariable.TraciIdList, TraciType.TypeStringlist);
        reply.Accepted(TraciCommand.CmdSubscribeSimVariable);
        ReadDepartures(ref present);
        Inquire();
    }

    public void BeginSecond(int endSeconds)
    {
        timeSeconds = endSeconds;
        Newcomers.Clear();
        Vehicles.RemoveAll(vehicle => vehicle.HasLeft);
    }

    public void ReadSimulation(TraciReader result)
    {
        result.Bytes();
        result.Expect(4);
        result.Variable(TraciVariable.VarDepartedVehiclesIds, TraciType.TypeStringlist);
        ReadDepartures(ref result);
        result.Variable(TraciVariable.VarArrivedVehiclesIds, TraciType.TypeStringlist);
        for (var left = result.Count(); left > 0; left--)
        {
            var id = result.Bytes();
            byId.Find(id)?.HasLeft = true;
            byId.Remove(id);
        }

        result.Variable(TraciVariable.VarPendingVehicles, TraciType.TypeStringlist);
        for (var left = result.Count(); left > 0; left--)
        {
            Meet(result.Bytes()).WaitedUntilSeconds = timeSeconds;
        }

        result.Variable(TraciVariable.VarMinExpectedVehicles, TraciType.TypeInteger);
        ExpectsMore = result.Int() > 0;
    }

    public void ReadVehicle(TraciReader result)
    {
        if (byId.Find(result.Bytes()) is not { } vehicle)
        {
            return;
        }

        result.Expect((byte)(vehicle.Stops is null ? Motion : MotionAndStops).Length);
        result.Variable(TraciVariable.VarLaneId, TraciType.TypeString);
        var place = vehicle.Place = lanes.Find(result.Bytes());
        result.Variable(TraciVariable.VarLaneposition, TraciType.TypeDouble);
        vehicle.ToEdgeEndMetres = (place?.ToEdgeEndMetres ?? 0) - result.Double();
        result.Variable(TraciVariable.VarSpeed, TraciType.TypeDouble);
        vehicle.Speed = Math.Max(0, result.Double());
        if (vehicle.Stops is { } stops)
        {
            result.Variable(TraciVariable.VarNextStops, TraciType.TypeCompound);
            stops.Read(ref result, lanes, setup.BeginSeconds);
        }
    }

    /// <summary>
    /// Asks about newcomers and changed routes, in one round trip, and in most seconds in none. A bus or a tram that departs takes another.
    /// </summary>
    public void Inquire()
    {
        FindDoubtful();
        departed.RemoveAll(vehicle => vehicle.HasLeft);
        Newcomers.RemoveAll(vehicle => vehicle.HasLeft);
        if (departed.Count + doubtful.Count == 0)
        {
            return;
        }

        departed.ForEach(vehicle => traci.Subscribe(TraciCommand.CmdSubscribeVehicleVariable, vehicle.Id, Motion));
        doubtful.ForEach(vehicle => traci.Ask(TraciVariable.VarEdges, vehicle.Id));
        Newcomers.ForEach(vehicle => traci.Ask(TraciVariable.VarVehicleclass, vehicle.Id));
        var profiled = Newcomers.FindAll(vehicle => hasIncidents || setup.DrawsCav(vehicle.Id));
        profiled.ForEach(AskProfile);

        var reply = traci.Exchange();
        ReadSubscribed(departed.Count, ref reply);
        foreach (var vehicle in doubtful)
        {
            ReadRoute(vehicle, reply.Answer(TraciVariable.VarEdges, TraciType.TypeStringlist));
        }

        foreach (var vehicle in Newcomers)
        {
            vehicle.Kind = VehicleKinds.OfVehicle(reply.Answer(TraciVariable.VarVehicleclass, TraciType.TypeString).Text());
            vehicle.Account.Mode = vehicle.Kind.Mode;
        }

        foreach (var vehicle in profiled)
        {
            ReadProfile(vehicle, ref reply);
        }

        CheckIn(departed.FindAll(vehicle => vehicle.Mode.IsTransit()));
        departed.Clear();
        profiled.FindAll(vehicle => vehicle.Class == VehicleClass.Cav && !setup.IsExported).ForEach(Automate);
    }

    /// <summary>SUMO adds the stops to the subscription that a vehicle already has.</summary>
    private void CheckIn(List<SumoVehicle> transit)
    {
        if (transit.Count == 0)
        {
            return;
        }

        foreach (var vehicle in transit)
        {
            vehicle.Stops = new TransitStops();
            traci.Subscribe(TraciCommand.CmdSubscribeVehicleVariable, vehicle.Id, MotionAndStops);
        }

        var reply = traci.Exchange();
        ReadSubscribed(transit.Count, ref reply);
    }

    private void ReadSubscribed(int vehicles, ref TraciReader reply)
    {
        for (var left = vehicles; left > 0; left--)
        {
            reply.Accepted(TraciCommand.CmdSubscribeVehicleVariable);
            ReadVehicle(reply.Command(TraciCommand.ResponseSubscribeVehicleVariable));
        }
    }

    private void ReadDepartures(ref TraciReader ids)
    {
        for (var left = ids.Count(); left > 0; left--)
        {
            // SUMO works out a trip's route when it departs.
            var vehicle = Meet(ids.Bytes());
            (vehicle.HasDeparted, vehicle.RouteIsStale) = (true, true);
            departed.Add(vehicle);
        }
    }

    private SumoVehicle Meet(ReadOnlySpan<byte> id)
    {
        if (byId.Find(id) is not { } vehicle)
        {
            vehicle = new SumoVehicle(count++, Encoding.UTF8.GetString(id), Math.Max(0, timeSeconds - 1)) { RouteIsStale = true };
            byId.Set(id, vehicle);
            Vehicles.Add(vehicle);
            Newcomers.Add(vehicle);
        }

        return vehicle;
    }

    private void FindDoubtful()
    {
        doubtful.Clear();
        foreach (var vehicle in Vehicles)
        {
            if (!vehicle.HasDeparted && vehicle.WaitedUntilSeconds < timeSeconds)
            {
                vehicle.HasLeft = true;
                byId.Remove(Encoding.UTF8.GetBytes(vehicle.Id));
                Discarded = (Discarded.Count + 1, Discarded.Seconds + timeSeconds - vehicle.DueSeconds);
            }
            else if (!vehicle.HasLeft && (vehicle.RouteIsStale || (vehicle.Place is { Lane.Edge: var edge } && edge != vehicle.Route[vehicle.Leg]
                && (setup.ChangesRoutes || Array.IndexOf(vehicle.Route, edge, vehicle.Leg) < 0))))
            {
                doubtful.Add(vehicle);
            }
        }
    }

    private void ReadRoute(SumoVehicle vehicle, TraciReader answer)
    {
        List<SumoEdge> route = [];
        for (var left = answer.Count(); left > 0; left--)
        {
            // The connectors of zones are not edges of the network's file.
            if (edges.Find(answer.Bytes()) is { } edge)
            {
                route.Add(edge);
            }
        }

        // A trip between zones has no other edges until SUMO routes it, which may be only when it departs.
        vehicle.Route = route.Count > 0 || !vehicle.HasDeparted ? [.. route] : throw new SumoException($"SUMO gives vehicle '{vehicle.Id}' a route with no edge of the network.");
        vehicle.Leg = Math.Max(0, Math.Min(vehicle.Leg, route.Count - 1));
        vehicle.RouteIsStale = false;
        vehicle.NextLink = PassageTracker.NextLink(setup.Map, vehicle);
    }

    private void AskProfile(SumoVehicle vehicle)
    {
        foreach (var variable in Profile)
        {
            traci.Ask(variable, vehicle.Id);
        }
    }

    private void ReadProfile(SumoVehicle vehicle, ref TraciReader reply)
    {
        vehicle.TauSeconds = reply.Answer(TraciVariable.VarTau, TraciType.TypeDouble).Double();
        vehicle.Deceleration = Math.Max(0.1, reply.Answer(TraciVariable.VarDecel, TraciType.TypeDouble).Double());
        var waypoints = reply.Answer(TraciVariable.VarVia, TraciType.TypeStringlist).Count();
        var stops = reply.Answer(TraciVariable.VarNextStops, TraciType.TypeCompound);
        stops.Int();
        vehicle.HasErrands = waypoints + stops.WholeValue() > 0;
        vehicle.Class = vehicle.Kind.IsCar && setup.DrawsCav(vehicle.Id) ? VehicleClass.Cav : VehicleClass.Hdv;
    }

    /// <summary>A CAV does not dawdle and follows more closely, but never closer than one step, where SUMO's models collide.</summary>
    private void Automate(SumoVehicle vehicle)
    {
        vehicle.TauSeconds = Math.Min(vehicle.TauSeconds, Math.Max(setup.StepSeconds, network.Scenario.Vehicles.CavTimeGapSeconds));
        traci.SetVehicle(TraciVariable.VarTau, vehicle.Id).Value(vehicle.TauSeconds);
        traci.SetVehicle(TraciVariable.VarImperfection, vehicle.Id).Value(0);
        traci.SetVehicle(TraciVariable.VarColor, vehicle.Id).Type(TraciType.TypeColor).Byte(0).Byte(160).Byte(255).Byte(255);
    }
}
