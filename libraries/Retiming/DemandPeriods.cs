using TrafficPlatform.Experiments;
using TrafficPlatform.Model;

namespace TrafficPlatform.Retiming;

/// <summary>Cuts a scenario into the stretches of time that get a plan each.</summary>
internal static class DemandPeriods
{
    private const int MostPeriods = 8;

    /// <summary>As many as an agency keeps up, and the fewest that it has for a day: two peaks and the rest.</summary>
    private const int MostFound = 5, UsualForDay = 3, MostOfDaySeconds = 12 * 3600;

    /// <summary>A signal takes some minutes to move to a new plan, so one that is found has to last four quarters of an hour.</summary>
    private const int SlotSeconds = 15 * 60, ShortestSlots = 4;

    /// <summary>Two stretches need their own plans if this share of the traffic enters in one of them only, or elsewhere.</summary>
    private const double LeastDifference = 0.25;

    /// <returns>The start of each period and the end of the last, in seconds.</returns>
    /// <exception cref="InputException">The given starts do not fit the scenario.</exception>
    public static int[] Bounds(Scenario scenario, RetimeOptions options)
    {
        var end = scenario.DurationSeconds;
        if (options.PeriodStartsMin is not { Count: > 0 } starts)
        {
            return options.ByPeriod ? Find(scenario) : [0, end];
        }

        int[] bounds = [0, .. starts.SkipWhile(minute => minute == 0).Select(minute => (int)Math.Round(minute * 60)), end];
        return bounds.Length <= MostPeriods + 1 && bounds.Zip(bounds.Skip(1)).All(period => period.First < period.Second)
            ? bounds
            : throw new InputException([new InputProblem(
                null,
                "periods",
                $"Give at most {MostPeriods - 1} starts, earliest first, and before the scenario ends at minute {end / 60.0:0.#}.")]);
    }

    /// <summary>
    /// The most periods in which each differs enough from the one before, and for most of a day at least the usual three. For each number
    /// of them, the cuts are those that leave the least variation within the periods.
    /// </summary>
    private static int[] Find(Scenario scenario)
    {
        var slots = Math.Max(1, scenario.DurationSeconds / SlotSeconds);
        int Start(int slot) => slot == slots ? scenario.DurationSeconds : slot * SlotSeconds;
        var origins = scenario.Demand.GroupBy(flow => flow.Origin).ToArray();
        double[][] entered =
        [
            .. Enumerable.Range(0, slots + 1)
                .Select(slot => Array.ConvertAll(origins, flows => flows.Sum(flow => flow.VehiclesBetween(0, Start(slot))))),
        ];
        double[] Rates(int from, int to) =>
            [.. entered[to].Zip(entered[from], (late, early) => (late - early) / (Start(to) - Start(from)))];

        // The variation within the periods is least where the squares of their means are greatest.
        double Explained(int from, int to) => Rates(from, to).Sum(rate => rate * rate) * (Start(to) - Start(from));
        bool Differ(int from, int cut, int to) => Rates(from, cut).Zip(Rates(cut, to)).ToList() is var rates
            && rates.Sum(
                rate => Math.Abs(rate.First - rate.Second)) > LeastDifference * rates.Sum(rate => Math.Max(rate.First, rate.Second));

        // By the slot at which they end, the best cuts into one period, and then into one more in each round.
        var best = Enumerable.Range(1, slots).Where(end => end >= ShortestSlots || end == slots)
            .ToDictionary(end => end, end => (Explained: Explained(0, end), Cuts: new[] { 0, end }));
        var chosen = best[slots];
        for (var count = 2; count <= MostFound && count * ShortestSlots <= slots; count++)
        {
            best = Enumerable.Range(count * ShortestSlots, slots - (count * ShortestSlots) + 1).ToDictionary(end => end, end => best
                .Where(head => head.Key <= end - ShortestSlots)
                .Select(head => (Explained: head.Value.Explained + Explained(head.Key, end), Cuts: head.Value.Cuts.Append(end).ToArray()))
                .MaxBy(each => each.Explained));
            var cuts = best[slots].Cuts;
            var isUsual = count <= UsualForDay && scenario.DurationSeconds >= MostOfDaySeconds;
            var allDiffer = Enumerable.Range(0, count - 1).All(cut => Differ(cuts[cut], cuts[cut + 1], cuts[cut + 2]));
            chosen = isUsual || (allDiffer && best[slots].Explained > chosen.Explained) ? best[slots] : chosen;
        }

        return Array.ConvertAll(chosen.Cuts, Start);
    }
}
