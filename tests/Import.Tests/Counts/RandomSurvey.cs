namespace TrafficPlatform.Import.Tests;

/// <summary>The vehicles of one movement in one interval.</summary>
/// <param name="Site">1 or 2, which is the avenue that A Street meets there.</param>
/// <param name="Trucks">Those among <paramref name="Vehicles"/>, as are <paramref name="OnRed"/>.</param>
internal sealed record Tally(int Site, TimeOnly Start, TimeOnly End, string Direction, char Turn, int Vehicles, int Trucks, int OnRed)
{
    public string Id => $"{Site}.1";

    public string Streets => Site == 1 ? "A St & 1st Ave" : "Second Avenue at A Street";

    public string Movement => $"{Direction}{Turn}";

    public string Bound => Direction[0] switch { 'N' => "Northbound", 'S' => "Southbound", 'E' => "Eastbound", _ => "Westbound" };

    public string Leg => Direction[0] switch { 'N' => "South", 'S' => "North", 'E' => "West", _ => "East" };

    public string TurnWord => Turn switch { 'L' => "Left", 'T' => "Thru", _ => "Right" };

    public int Cars => Vehicles - Trucks;

    public double VehPerHour => Vehicles * 60 / (End - Start).TotalMinutes;
}

/// <summary>Counts at two neighbouring crossroads, each with its own interval, in an order of movements that the seed gives.</summary>
internal static class RandomSurvey
{
    private const int Minutes = 45;

    public static List<Tally> Of(int seed)
    {
        var random = new Random(seed);
        var (directions, turns) = (new[] { "NB", "SB", "EB", "WB" }, "LTR".ToArray());
        random.Shuffle(directions);
        random.Shuffle(turns);
        var first = new TimeOnly(random.GetItems([0, 7, 9, 11, 12, 16], 1)[0], 15 * random.Next(4));
        return
        [
            .. from site in Enumerable.Range(1, 2)
               let step = site == 2 && random.Next(3) == 0 ? 5 : 15
               from interval in Enumerable.Range(0, Minutes / step)
               let start = first.AddMinutes(interval * step)
               from direction in directions
               from turn in turns
               let vehicles = interval > 0 && random.Next(6) == 0 ? 0 : random.Next(1, turn == 'T' ? 8 * step : step)
               select new Tally(
                   site, start, start.AddMinutes(step), direction, turn, vehicles, random.Next(vehicles / 4), random.Next(vehicles / 2)),
        ];
    }
}
