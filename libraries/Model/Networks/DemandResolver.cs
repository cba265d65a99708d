namespace TrafficPlatform.Model;

/// <summary>Applies a scenario's CAV share and gives every CAV flow a destination.</summary>
internal static class DemandResolver
{
    public static NetworkFlow[] Resolve(Network network)
    {
        List<NetworkFlow> flows = [];
        foreach (var flow in network.Scenario.Demand.SelectMany(flow => Split(flow, network.Scenario.CavShare)))
        {
            var origin = network.IndexOf(flow.Origin);
            if (flow.Destination is not null || flow.Class == VehicleClass.Hdv)
            {
                flows.Add(new NetworkFlow(origin, flow.Destination is null ? -1 : network.IndexOf(flow.Destination), flow));
                continue;
            }

            var exits = network.ExitsFrom(origin);
            flows.AddRange(exits.Select(exit => new NetworkFlow(
                origin, exit, flow with { Destination = network.Links[exit].Id, VehPerHour = flow.VehPerHour / exits.Count })));
        }

        return [.. flows.Where(flow => flow.Flow.VehPerHour > 0)];
    }

    public static int[] RoutedDestinations(IEnumerable<NetworkFlow> demand, int most) =>
    [
        .. demand.Where(flow => flow.Flow.Class == VehicleClass.Cav)
            .GroupBy(flow => flow.Destination)
            .OrderByDescending(group => group.Sum(flow => flow.Flow.VehiclesBetween(0, double.MaxValue)))
            .Take(most)
            .Select(group => group.Key)
            .Order(),
    ];

    private static DemandFlow[] Split(DemandFlow flow, double? cavShare) => cavShare is not { } share || flow.KeepsClass
        ? [flow]
        :
        [
            flow with { Class = VehicleClass.Cav, VehPerHour = flow.VehPerHour * share },
            flow with { Class = VehicleClass.Hdv, VehPerHour = flow.VehPerHour * (1 - share) },
        ];
}
