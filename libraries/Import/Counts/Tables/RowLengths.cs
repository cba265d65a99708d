using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>Gives the rows that have only one time their length, from the steps between the times of their own site or link.</summary>
internal static class RowLengths
{
    private const double UsualMinutes = 15;

    /// <summary>This many equal steps in a row are a change of interval. Fewer are rows that are missing.</summary>
    private const int RegularSteps = 3;

    /// <summary>Shorter steps are more likely to be numbered intervals than minutes.</summary>
    private const double ShortestUsualMinutes = 5;

    private const double DayMinutes = 24 * CountTimes.HourMinutes;

    public static List<CountCell> Apply(List<CountCell> cells, CountRemarks remarks)
    {
        var open = cells.FindAll(cell => !cell.Time.HasLength);
        var places = open.GroupBy(cell => (cell.Source.Table.Sheet, Where: (object?)cell.Subject.Site ?? cell.Subject)).ToList();
        var ofOthers = MostCommon(places.Select(place => UsualStep(Times(place))).OfType<double>()) ?? UsualStep(Times(open));
        List<CountCell> timed = [];
        foreach (var place in places)
        {
            var times = Times(place);
            var usual = UsualStep(times);
            if (usual is null)
            {
                var message =
                    Invariant($"The rows do not show how long a count lasts, so {ofOthers ?? UsualMinutes} minutes were taken. ");
                remarks.Warn(WarningCodes.CountsAssumed, $"{message}Add an 'end'.", place.First().Source.Place);
            }

            var areEnds = !place.First().Source.Table.Columns.Has(CountColumn.Start);
            var lengths = Lengths(areEnds ? [.. times.Reverse()] : times, usual ?? ofOthers ?? UsualMinutes);
            timed.AddRange(place.Select(cell => cell with { Time = Lasting(cell.Time, lengths[cell.Time.From], areEnds) }));
        }

        WarnOfLengths(timed, remarks);
        return [.. cells.Where(cell => cell.Time.HasLength), .. timed];
    }

    private static double[] Times(IEnumerable<CountCell> cells) => [.. cells.Select(cell => cell.Time.From).Distinct().Order()];

    private static double[] Steps(double[] times) => [.. times.Zip(times.Skip(1), (time, next) => Math.Abs(next - time))];

    private static double? UsualStep(double[] times) => MostCommon(Steps(times).Where(step => step <= CountTimes.HourMinutes));

    private static double? MostCommon(IEnumerable<double> steps) =>
        steps.CountBy(step => step).OrderByDescending(step => step.Value).ThenBy(step => step.Key)
            .Select(step => (double?)step.Key).FirstOrDefault();

    /// <summary>A row lasts until the next if that step is a regular one, and otherwise as long as the row before it.</summary>
    private static Dictionary<double, double> Lengths(double[] times, double usual)
    {
        var steps = Steps(times);
        bool StartsRun(int first) => first >= 0 && first + RegularSteps <= steps.Length
            && steps[first] <= CountTimes.HourMinutes && steps.Skip(first).Take(RegularSteps).All(step => step == steps[first]);
        Dictionary<double, double> lengths = [];
        var length = usual;
        foreach (var (row, time) in times.Index())
        {
            var isRegular = row < steps.Length
                && (steps[row] == usual || Enumerable.Range(row - RegularSteps + 1, RegularSteps).Any(StartsRun));
            lengths[time] = length = isRegular ? steps[row] : length;
        }

        return lengths;
    }

    private static CountTime Lasting(CountTime time, double minutes, bool isEnd)
    {
        var start = isEnd ? (time.From - minutes + DayMinutes) % DayMinutes : time.From;
        return time with { From = start, To = start + minutes };
    }

    private static void WarnOfLengths(List<CountCell> cells, CountRemarks remarks)
    {
        var lengths = cells.GroupBy(cell => Math.Round(cell.Time.To - cell.Time.From, 2)).OrderByDescending(same => same.Count()).ToList();
        if (lengths.Count > 1 || lengths is [{ Key: < ShortestUsualMinutes }])
        {
            string Places(IEnumerable<CountCell> same) =>
                RunWarning.Some(same.Select(cell => Spelling.Quote(cell.Subject.Site?.ToString() ?? cell.Subject.Label)));
            var each = lengths.Select(same => Invariant($"{same.Key} minutes at {Places(same)}"));
            var message = $"Going by the steps between their times, rows last {string.Join(", and ", each)}. If not, add an 'end'.";
            remarks.Warn(WarningCodes.CountsAssumed, message, lengths[^1].First().Source.Place);
        }
    }
}
