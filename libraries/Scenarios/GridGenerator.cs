using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Makes grids in the paper's style: one-way streets of alternating direction, 200 m blocks and two-phase signals.</summary>
public static class GridGenerator
{
    public const int MaxSide = 100;

    private const double BlockMetres = 200;

    /// <summary>The paper's demand rises after 20 minutes and ends after 50.</summary>
    private static readonly (double FromMin, double ToMin, double Level)[] Profile = [(0, 20, 0.75), (20, 50, 1)];

    /// <param name="destinations">How many exits CAVs are bound for, at most.</param>
    /// <param name="vehPerHour">Peak demand of the mean entry, half of it CAVs. Null for one that congests the grid.</param>
    /// <param name="seed">Draws each entry's share of the demand, and its CAVs' destinations.</param>
    /// <exception cref="InputException">A size is out of range.</exception>
    public static Scenario Generate(int columns, int rows, int destinations = 32, double? vehPerHour = null, int seed = 1)
    {
        if (Math.Min(columns, rows) < 1 || Math.Max(columns, rows) > MaxSide)
        {
            throw new InputException($"A grid has from 1 to {MaxSide} junctions a side.");
        }

        // Fixed time discharges about 730 veh/h. In a larger grid trips overlap more, so less at the entries congests it.
        vehPerHour ??= columns * rows < 64 ? 750 : 600;
        if (destinations is < 1 or > 32 || vehPerHour is not (> 0 and <= 10_000))
        {
            throw new InputException("A grid has from 1 to 32 CAV destinations, and up to 10,000 veh/h an entry.");
        }

        Link[] links =
        [
            .. Enumerable.Range(0, rows).SelectMany(row => Street($"h{row + 1}", columns, row % 2 == 1, step => (step, row))),
            .. Enumerable.Range(0, columns).SelectMany(column => Street($"v{column + 1}", rows, column % 2 == 1, step => (column, step))),
        ];
        var arriving = links.ToLookup(link => link.To, link => link.Id);
        var roads = new Scenario
        {
            Name = $"grid-{columns}x{rows}",
            Description = $"A generated one-way grid of {columns * rows} signals.",
            Links = links,
            Junctions = [.. Enumerable.Range(0, rows * columns).Select(index => Crossing((index % columns, index / columns), arriving))],
            Control = new ControlSettings { MinGreenSeconds = 30, ActivateAboveVehicles = 20, ReleaseBelowVehicles = 10 },
        };
        return roads with { Demand = [.. Demand(new Network(roads), destinations, vehPerHour.Value, seed)] };
    }

    private static string Id((int Column, int Row) place) => $"r{place.Row + 1}c{place.Column + 1}";

    private static Point Position((int Column, int Row) place) => new(place.Column * BlockMetres, -place.Row * BlockMetres);

    private static Junction Crossing((int Column, int Row) place, ILookup<string?, string> arriving) => new()
    {
        Id = Id(place),
        X = Position(place).X,
        Y = Position(place).Y,
        Signal = new Signal
        {
            CycleSeconds = 120,
            Phases = [.. arriving[Id(place)].Select(link => new Phase { Name = link[0] == 'h' ? "east-west" : "north-south", Serves = [link] })],
        },
    };

    private static IEnumerable<Link> Street(string name, int crossings, bool backwards, Func<int, (int, int)> placeAt) =>
        Enumerable.Range(0, crossings + 1).Select(index =>
        {
            var (from, to) = backwards ? (placeAt(crossings - index), placeAt(crossings - index - 1)) : (placeAt(index - 1), placeAt(index));
            return new Link
            {
                Id = $"{name}-{index}",
                From = index == 0 ? null : Id(from),
                To = index == crossings ? null : Id(to),
                LengthMetres = BlockMetres,
                SpeedKmh = 20,
                Shape = index == 0 || index == crossings ? [Position(from), Position(to)] : null,
            };
        });

    private static IEnumerable<DemandFlow> Demand(Network network, int destinations, double vehPerHour, int seed)
    {
        int[] exits = [.. Enumerable.Range(0, network.Links.Count).Where(network.IsExit)];
        var count = Math.Min(destinations, exits.Length);
        var routed = Enumerable.Range(0, count).Select(slot => exits[slot * exits.Length / count]).ToArray();
        var random = new SeededRandom(seed, 0);
        foreach (var (origin, entry) in network.Links.Index().Where(link => link.Item.From is null))
        {
            // Uneven entries give split control something to gain over equal greens.
            var peak = vehPerHour * (0.7 + (0.6 * random.NextDouble()));
            var reached = network.ReachableFrom(origin);
            string?[] targets = [.. routed.Where(exit => reached[exit]).OrderBy(_ => random.NextDouble()).Take(4).Select(exit => network.Links[exit].Id)];
            foreach (var (fromMin, toMin, level) in Profile)
            {
                foreach (var target in targets.Append(null))
                {
                    yield return new DemandFlow
                    {
                        Class = target is null ? VehicleClass.Hdv : VehicleClass.Cav,
                        Origin = entry.Id,
                        Destination = target,
                        FromMin = fromMin,
                        ToMin = toMin,
                        VehPerHour = Math.Round(peak * level / 2 / (target is null ? 1 : targets.Length), 1),
                    };
                }
            }
        }
    }
}
