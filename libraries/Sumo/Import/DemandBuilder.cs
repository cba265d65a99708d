namespace TrafficPlatform.Sumo;

/// <summary>Turns SUMO's single trips into the rates that a controller may know in advance.</summary>
internal static class DemandBuilder
{
    public const int IntervalSeconds = 900;

    /// <param name="beginSeconds">SUMO's clock at the scenario's time 0.</param>
    /// <returns>The flows, and the vehicles left out of them because no road leads to their destination.</returns>
    public static (DemandFlow[] Flows, double Stranded) Build(IEnumerable<Trips> demand, RoadMap map, Network roads, double beginSeconds, int durationSeconds)
    {
        Dictionary<(int Origin, int Destination, bool KeepsClass, int Interval), double> counts = [];
        Dictionary<int, bool[]> reach = [];
        var stranded = 0.0;
        foreach (var trips in demand)
        {
            var (origin, destination) = (map.LinkOf(trips.From), map.LinkOf(trips.To));
            if (origin >= 0 && !reach.ContainsKey(origin))
            {
                reach[origin] = roads.ReachableFrom(origin);
            }

            foreach (var (interval, vehicles) in Spread(trips, beginSeconds, durationSeconds))
            {
                if (origin < 0 || destination < 0 || !reach[origin][destination])
                {
                    stranded += vehicles;
                    continue;
                }

                var key = (origin, destination, !trips.Type.Kind.IsCar, interval);
                counts[key] = counts.GetValueOrDefault(key) + vehicles;
            }
        }

        List<DemandFlow> flows = [];
        foreach (var ((origin, destination, keepsClass, interval), vehicles) in counts.OrderBy(count => count.Key))
        {
            var (from, to) = (interval * IntervalSeconds, Math.Min((interval + 1) * IntervalSeconds, durationSeconds));
            var flow = new DemandFlow
            {
                Class = VehicleClass.Hdv,
                Origin = roads.Links[origin].Id,
                Destination = roads.Links[destination].Id,
                FromMin = from / 60.0,
                ToMin = to / 60.0,
                VehPerHour = Math.Min(100_000, Math.Round(vehicles * 3600 / (to - from), 3)),
                KeepsClass = keepsClass,
            };
            if (flows is [.., var last] && last.ToMin == flow.FromMin && last with { FromMin = flow.FromMin, ToMin = flow.ToMin } == flow)
            {
                flows[^1] = last with { ToMin = flow.ToMin };
            }
            else if (flow.VehPerHour > 0)
            {
                flows.Add(flow);
            }
        }

        return ([.. flows], stranded);
    }

    /// <summary>As in SUMO, vehicles that are due before the begin never start.</summary>
    private static IEnumerable<(int Interval, double Vehicles)> Spread(Trips trips, double beginSeconds, int durationSeconds)
    {
        var (from, to) = (trips.BeginSeconds - beginSeconds, trips.EndSeconds - beginSeconds);
        if (to <= from)
        {
            if (from >= 0 && from < durationSeconds)
            {
                yield return ((int)from / IntervalSeconds, trips.Vehicles);
            }

            yield break;
        }

        for (var time = Math.Max(0, from); time < Math.Min(to, durationSeconds);)
        {
            var interval = (int)time / IntervalSeconds;
            var end = Math.Min((interval + 1) * IntervalSeconds, Math.Min(to, durationSeconds));
            yield return (interval, trips.Vehicles * (end - time) / (to - from));
            time = end;
        }
    }
}
