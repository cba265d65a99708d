namespace TrafficPlatform.Import;

/// <summary>What a count is taken on: a movement, or with -1 for that a link as a whole.</summary>
internal readonly record struct CountedPlace(int Link, int Movement);

/// <summary>A stretch of time in which no count starts or ends.</summary>
/// <param name="VehPerHour">The flow at each counted place.</param>
/// <param name="StepVehPerHour">Fitted flows are multiples of it: one vehicle in the period, where the counts are whole vehicles.</param>
/// <param name="Filled">The places that have no count of their own for it.</param>
internal sealed record CountPeriod(
    double FromMin, double ToMin, IReadOnlyDictionary<CountedPlace, double> VehPerHour, double StepVehPerHour, int Filled)
{
    /// <summary>The vehicles that those places get.</summary>
    public double FilledVehicles { get; init; }
}

/// <summary>Cuts time into periods in which every counted place has one flow, and bridges the gaps in the counts.</summary>
internal static class CountPeriods
{
    /// <summary>A longer time without any count lies between two surveys, and gets no traffic.</summary>
    public const int LongestBridgeMinutes = 60;

    /// <summary>Somewhat over a day of five-minute counts.</summary>
    private const int MostPeriods = 300;

    private const double WholeTolerance = 1e-6;

    public static List<CountPeriod> Of(IReadOnlyList<(CountedPlace Place, Count Count)> counts)
    {
        double[] times = [.. counts.SelectMany(each => new[] { each.Count.FromMin, each.Count.ToMin }).Distinct().Order()];
        if (times.Length - 1 > MostPeriods)
        {
            throw new InputException(
                $"The counts' starts and ends make {times.Length - 1:N0} periods, and at most {MostPeriods} can be fitted. "
                    + "Sum them over 15 minutes, or keep fewer hours.");
        }

        var byPlace = counts.ToLookup(each => each.Place, each => each.Count);
        return [.. times.Zip(times.Skip(1), (from, to) => Period(byPlace, from, to)).OfType<CountPeriod>()];
    }

    private static CountPeriod? Period(ILookup<CountedPlace, Count> counts, double from, double to)
    {
        var middle = (from + to) / 2;
        var counted = counts.ToDictionary(
            place => place.Key,
            place => place.Where(count => count.FromMin < middle && middle < count.ToMin).Average(count => (double?)count.VehPerHour));
        var filled = counted.Values.Count(flow => flow is null);
        if (filled == counted.Count && to - from > LongestBridgeMinutes)
        {
            return null;
        }

        var oneVehicle = 60 / (to - from);
        var areWhole = counted.Values.OfType<double>().All(flow => Math.Abs(Math.IEEERemainder(flow, oneVehicle)) < WholeTolerance);
        var flows = counted.ToDictionary(place => place.Key, place => place.Value ?? Bridge(counts[place.Key], middle));
        return new CountPeriod(from, to, flows, areWhole ? oneVehicle : Math.Min(1, oneVehicle), filled)
        {
            FilledVehicles = flows.Where(place => counted[place.Key] is null).Sum(place => place.Value) / oneVehicle,
        };
    }

    /// <summary>On the straight line between the counts before and after a gap, or level with the only one.</summary>
    private static double Bridge(IEnumerable<Count> counts, double minute)
    {
        var before = counts.Where(count => count.ToMin <= minute).MaxBy(count => count.ToMin);
        var after = counts.Where(count => count.FromMin >= minute).MinBy(count => count.FromMin);
        return before is null || after is null
            ? (before ?? after)!.VehPerHour
            : double.Lerp(before.VehPerHour, after.VehPerHour, (minute - before.ToMin) / (after.FromMin - before.ToMin));
    }
}
