using TrafficPlatform.Model;

namespace TrafficPlatform.Simulation;

/// <summary>The lanes of a network and the turns between them.</summary>
internal sealed class Roads
{
    public Roads(Network network)
    {
        // A vehicle must fit on a link, or it could reach across two junctions at once.
        var shortest = network.Scenario.Vehicles.LengthMetres + network.Scenario.Vehicles.StandstillGapMetres;
        ByLink =
        [
            .. network.Links.Select((link, index) => Enumerable.Range(0, link.Lanes)
                .Select(lane => new Lane(index, lane, Math.Max(shortest, link.LengthMetres), link.SpeedKmh / 3.6)
                {
                    BayMetres = link.Bays?.FirstOrDefault(bay => bay.Lane == lane)?.LengthMetres,
                    DrivewayMetres = link.DrivewayMetres ?? 0,
                })
                .ToArray()),
        ];
        Lanes = [.. ByLink.SelectMany(lanes => lanes)];
        foreach (var bay in Lanes.Where(lane => lane.BayMetres is not null))
        {
            ByLink[bay.Link].Where(lane => lane.BayMetres is null).MinBy(lane => Math.Abs(lane.Index - bay.Index))!.Bays.Add(bay);
        }

        var discharge = new QueueDischarge(network.Scenario.Vehicles);
        Turn TurnOf(NetworkMovement movement, Lane lane) => new(movement, lane)
        {
            ReactionSeconds = movement.SaturationVehPerHour is { } flow ? discharge.ReactionSecondsFor(flow, lane.SpeedLimit) : null,
        };
        var turns = network.Movements
            .Select(movement => ByLink[movement.From].Where(lane => (movement.Lanes & (1u << lane.Index)) != 0)
                .Select(lane => TurnOf(movement, lane)).ToArray())
            .ToArray();
        foreach (var turn in turns.SelectMany(lanes => lanes))
        {
            turn.From.Turns.Add(turn);
            turn.Foes.AddRange(turn.Movement.YieldsTo.SelectMany(foe => turns[foe]).Where(foe => foe.From != turn.From));
        }
    }

    public Lane[] Lanes { get; }

    public Lane[][] ByLink { get; }

    /// <summary>The emptiest lane of a link on the vehicle's route from which it can drive on. It leaves it only for a bay.</summary>
    public Lane ChooseLane(Vehicle vehicle, int leg)
    {
        Lane? best = null;
        foreach (var lane in ByLink[vehicle.Route[leg]])
        {
            if (lane.BayMetres is null && (leg + 1 == vehicle.Route.Length || lane.LeadsTo(vehicle.Route[leg + 1]))
                && (best is null || lane.Load < best.Load))
            {
                best = lane;
            }
        }

        return best ?? throw new InvalidOperationException("A route uses a turn that no lane allows.");
    }

    /// <summary>Gives a vehicle a new route from the first link at which its lane still lets it follow one.</summary>
    /// <param name="routeFrom">A route that starts at the given leg of the present one, or null if there is none.</param>
    public static void Reroute(Vehicle vehicle, Func<int, int[]?> routeFrom)
    {
        for (var leg = vehicle.Leg + (vehicle.Cleared ? 1 : 0); leg < vehicle.Route.Length - 1; leg++)
        {
            var taken = vehicle.Bay ?? vehicle.Lane;
            bool Allows(int next) => leg == vehicle.Leg
                ? taken is null || taken.TurnTo(next) is not null
                : leg > vehicle.Leg + 1 || vehicle.Target is null || vehicle.Target.LeadsTo(next);
            if (routeFrom(leg) is [_, var next, ..] onward && Allows(next))
            {
                vehicle.Route = [.. vehicle.Route.AsSpan(0, leg), .. onward];
                vehicle.Turn = taken?.TurnTo(vehicle.Route[vehicle.Leg + 1]);
                return;
            }
        }
    }
}
