using TrafficPlatform.Model;

namespace TrafficPlatform.Simulation;

/// <summary>A vehicle that is due at a time, with the route it drives unless it is guided or diverted.</summary>
/// <param name="Route">Link indices from origin to destination.</param>
public sealed record Arrival(double TimeSeconds, VehicleClass Class, int[] Route);

/// <summary>Draws the vehicles of a scenario. They depend on the seed alone, so every controller meets the same ones.</summary>
public static class Arrivals
{
    /// <returns>In order of time.</returns>
    /// <exception cref="InputException">A flow cannot reach its destination, or there are too many vehicles to hold.</exception>
    public static IReadOnlyList<Arrival> Draw(Network network, int seed)
    {
        var streams = Streams(network).ToArray();
        var expected = streams.Sum(stream => stream.Flow.Flow.VehiclesBetween(0, double.MaxValue));
        if (expected > DemandFlow.MostVehicles)
        {
            throw new InputException($"The demand comes to {expected:N0} vehicles; one run can hold {DemandFlow.MostVehicles:N0}.");
        }

        var routes = new FreeFlowRoutes(network, []);
        Dictionary<int, IReadOnlyList<int>> exits = [];
        List<Arrival> arrivals = [];
        foreach (var (stream, (origin, destination, flow)) in streams)
        {
            if (destination < 0 && !exits.ContainsKey(origin))
            {
                exits[origin] = network.ExitsFrom(origin);
            }

            int[] via = [.. flow.Via?.Select(network.IndexOf) ?? []];
            var random = new SeededRandom(seed, stream);
            var meanGapSeconds = 3600 / flow.VehPerHour;
            for (var time = flow.FromMin * 60; (time += meanGapSeconds * random.NextExponential()) < flow.ToMin * 60;)
            {
                var end = destination >= 0 ? destination : exits[origin][random.NextIndex(exits[origin].Count)];
                arrivals.Add(new Arrival(time, flow.Class, routes.DrawThrough(origin, [.. via, end], ref random)));
            }
        }

        return [.. arrivals.OrderBy(arrival => arrival.TimeSeconds)];
    }

    /// <summary>A surge adds streams of its own, which leaves the ordinary vehicles as they were.</summary>
    private static IEnumerable<(long Stream, NetworkFlow Flow)> Streams(Network network)
    {
        foreach (var (index, flow) in network.Demand.Index())
        {
            yield return (index, flow);
            foreach (var (number, surge) in network.Scenario.Incidents.Index())
            {
                if (surge is { Kind: IncidentKind.Surge, Factor: > 1 } && (surge.Link ?? flow.Flow.Origin) == flow.Flow.Origin)
                {
                    var extra = flow.Flow with
                    {
                        FromMin = Math.Max(flow.Flow.FromMin, surge.FromMin),
                        ToMin = Math.Min(flow.Flow.ToMin, surge.ToMin),
                        VehPerHour = flow.Flow.VehPerHour * (surge.Factor - 1),
                    };
                    yield return (index + ((number + 1L) << 32), flow with { Flow = extra });
                }
            }
        }
    }
}
