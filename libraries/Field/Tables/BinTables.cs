using System.Text;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using static System.Globalization.CultureInfo;

namespace TrafficPlatform.Field;

/// <summary>The measures in bins, with the columns of the atspm package, so that an agency's scripts read them.</summary>
internal static class BinTables
{
    private const int Decimals = 6;

    /// <summary>Starts a row of one signal in a bin, and gives the text to which its other cells are to be added.</summary>
    private delegate StringBuilder NewRow(long bin);

    public static double Round(double value) => Math.Round(value, Decimals);

    public static string Terminations(MeasuredLog log) => Table(log, "Phase,PerformanceMeasure,Total", (signal, row) =>
    {
        foreach (var phase in signal.Phases)
        {
            foreach (var cause in (GreenEnd[])[GreenEnd.ForceOff, GreenEnd.GapOut, GreenEnd.MaxOut])
            {
                foreach (var (bin, count) in phase.Terminations.Where(end => end.Cause == cause).CountBy(end => LogTime.BinOf(end.Time)))
                {
                    row(bin).Append(InvariantCulture, $"{phase.Number},{cause},{count}\n");
                }
            }
        }
    });

    public static string Actuations(MeasuredLog log) => Table(log, "Detector,Total", (signal, row) =>
    {
        foreach (var detector in signal.Detectors)
        {
            foreach (var (bin, count) in detector.Actuations)
            {
                row(bin).Append(InvariantCulture, $"{detector.Channel},{count}\n");
            }
        }
    });

    public static string ArrivalsOnGreen(MeasuredLog log) => Table(log, "Phase,Total_Actuations,Percent_AOG", (signal, row) =>
    {
        foreach (var phase in signal.Phases)
        {
            foreach (var (bin, all, onGreen) in phase.Arrivals.ByBin())
            {
                row(bin).Append(InvariantCulture, $"{phase.Number},{all},{Round(onGreen / (double)all)}\n");
            }
        }
    });

    public static string SplitFailures(MeasuredLog log) =>
        Table(log, "Phase,Green_Time,Green_Occupancy,Red_Occupancy,Split_Failure", (signal, row) =>
        {
            foreach (var phase in signal.Phases)
            {
                foreach (var (bin, sum) in SumsOfOccupancy(phase))
                {
                    var (seconds, green, red) =
                        (Round(sum.Seconds / sum.Greens), Round(sum.Green / sum.Greens), Round(sum.Red / sum.Greens));
                    row(bin).Append(InvariantCulture, $"{phase.Number},{seconds},{green},{red},{sum.Failures}\n");
                }
            }
        });

    public static string PedestrianDelay(MeasuredLog log) => Table(log, "Phase,AvgPedDelay,Samples", (signal, row) =>
    {
        foreach (var phase in signal.Phases)
        {
            foreach (var waits in signal.WaitsAt(phase).GroupBy(wait => LogTime.BinOf(wait.To), wait => LogTime.Seconds(wait.Length)))
            {
                row(waits.Key).Append(InvariantCulture, $"{phase.Number},{Round(waits.Average())},{waits.Count()}\n");
            }
        }
    });

    private static IEnumerable<KeyValuePair<long, Sums>> SumsOfOccupancy(PhaseHistory phase) =>
        phase.Greens.Where(green => green.Occupancy is not null)
            .AggregateBy(green => LogTime.BinOf(green.Occupancy!.Value.Time), default(Sums), (sum, green) => sum.With(green));

    /// <summary>A city's day has half a million rows, all numbers but for the id. So they are written straight into their bins.</summary>
    private static string Table(MeasuredLog log, string columns, Action<SignalHistory, NewRow> write)
    {
        Dictionary<long, (string Time, StringBuilder Rows)> bins = [];
        foreach (var signal in log.Signals)
        {
            var id = CsvExport.Row(signal.Id)[..^1];
            write(signal.History, start =>
            {
                var (time, rows) = bins.TryGetValue(start, out var bin) ? bin : bins[start] = (LogTime.Text(start), new StringBuilder());
                return rows.Append(time).Append(',').Append(id).Append(',');
            });
        }

        return $"TimeStamp,DeviceId,{columns}\n{string.Concat(bins.OrderBy(bin => bin.Key).Select(bin => bin.Value.Rows))}";
    }

    private readonly record struct Sums(int Greens, double Seconds, double Green, double Red, int Failures)
    {
        public Sums With(Green judged)
        {
            var occupancy = judged.Occupancy!.Value;
            var failures = Failures + (occupancy.IsSplitFailure ? 1 : 0);
            return new(Greens + 1, Seconds + LogTime.Seconds(judged.Length), Green + occupancy.OfGreen, Red + occupancy.OfRed, failures);
        }
    }
}
