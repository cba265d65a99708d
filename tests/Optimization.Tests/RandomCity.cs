namespace TrafficPlatform.Optimization.Tests;

/// <summary>Seeded networks and states with everything that the paper's grid lacks.</summary>
internal static class RandomCity
{
    public static SolveRequest Request(int seed, SolverBackend backend = SolverBackend.Auto)
    {
        var random = new Random(seed);
        string[] ids = [.. Enumerable.Range(0, random.Next(2, 6)).Select(index => $"j{index}")];
        Link Road(string id, string? from, string? to) => new() { Id = id, From = from, To = to, Lanes = random.Next(1, 3), LengthMetres = random.Next(4) == 0 ? 4 : random.Next(40, 400) };
        Link[] links =
        [
            .. ids.SelectMany((id, index) => new[]
            {
                Road($"in{index}", null, id), Road($"out{index}", id, null), Road($"ring{index}", id, ids[(index + 1) % ids.Length]), Road($"cut{index}", id, ids[random.Next(ids.Length)]),
            }),
        ];
        var scenario = new Scenario
        {
            Name = $"random-{seed}",
            Links = links,
            Junctions = [.. ids.Select(id => new Junction { Id = id, Signal = random.Next(4) == 0 ? null : Signal(random, [.. links.Where(link => link.To == id).Select(link => link.Id)]) })],
            Demand =
            [
                .. ids.SelectMany((_, index) => new DemandFlow[]
                {
                    new() { Class = VehicleClass.Hdv, Origin = $"in{index}", ToMin = 60, VehPerHour = random.Next(600) },
                    new() { Class = VehicleClass.Cav, Origin = $"in{index}", Destination = $"{(random.Next(3) == 0 ? "ring" : "out")}{random.Next(ids.Length)}", FromMin = random.Next(3), ToMin = 60, VehPerHour = random.Next(600) },
                }),
            ],
            Control = new ControlSettings { Literal = seed % 2 == 0, Horizon = random.Next(1, 4), Backend = backend, TimeLimitSeconds = 600 },
        };
        return Cases.Request(scenario, State(random, new Network(scenario)));
    }

    private static Signal Signal(Random random, string[] arriving) => new()
    {
        CycleSeconds = random.Next(70, 130),
        Phases = [.. arriving.Select((link, index) => new Phase { Serves = [link], Permits = index > 0 && random.Next(2) == 0 ? [arriving[0]] : [] })],
    };

    private static TrafficState State(Random random, Network network)
    {
        string Id(int link) => network.Links[link].Id;
        IEnumerable<string> Some(int oneIn) => [.. network.Links.Select(link => link.Id).Where(_ => random.Next(oneIn) == 0)];
        return new TrafficState
        {
            Queues = [.. network.Destinations.Select(Id).Append(null).SelectMany(destination => Some(2).Select(link => new QueueLength(link, destination, 25 * random.NextDouble())))],
            HdvTurningRates = [.. network.Movements.Select(movement => new TurningRate(Id(movement.From), Id(movement.To), random.Next(5) / 4.0))],
            Flows = [.. network.Movements.Select(movement => new MovementFlow(Id(movement.From), Id(movement.To), random.Next(200)))],
            HdvExitRates = Some(4).ToDictionary(link => link, _ => random.Next(5) / 4.0),
            CapacityFactors = Some(8).ToDictionary(link => link, _ => random.Next(3) / 4.0),
            TravelSeconds = Some(3).ToDictionary(link => link, _ => 10.0 + random.Next(100)),
            ClosedLinks = [.. Some(20)],
            CavHeadwaySeconds = 1.2 + random.NextDouble(),
            HdvHeadwaySeconds = 1.8 + random.NextDouble(),
        };
    }
}
