namespace TrafficPlatform.Field.Tests;

public class DamagedLogTests
{
    private static readonly List<string> Sound = Minutes(60, from: 0).Rows;

    [Fact]
    public void Shuffled_and_repeated_rows_give_the_same_tables()
    {
        string[] rows = [.. Sound, .. Sound[..100]];
        new Random(1).Shuffle(rows);

        var log = Script.Measure(rows);

        Assert.Equal(Tables(Script.Measure(Sound)), Tables(log));
        Assert.Equal([WarningCodes.LogReordered, WarningCodes.LogDuplicates], log.Warnings.Select(warning => warning.Code));
        Assert.Equal(100, log.Signals[0].History.Health.Duplicates);
    }

    [Fact]
    public void Downloads_that_overlap_and_come_in_the_wrong_order_are_no_change_of_clock()
    {
        var log = Script.Measure([.. Sound[300..], .. Sound[..500]]);

        Assert.Equal(Tables(Script.Measure(Sound)), Tables(log));
        Assert.DoesNotContain(log.Warnings, warning => warning.Code == WarningCodes.LogClockChanged);
    }

    [Fact]
    public void Nothing_is_measured_across_a_gap_and_its_bin_gives_no_count()
    {
        // From the middle of one green to the middle of one 25 minutes later.
        var log = Script.Measure(
            Sound.Where(row => row[14..19] is var time && (time.CompareTo("16:15") < 0 || time.CompareTo("41:15") > 0)));

        Assert.Contains("15:16:13 to 15:41:20", Assert.Single(log.Warnings).Message);
        Assert.Equal((34, 20), (log.Signals[0].Summaries[0].Greens, log.Signals[0].Summaries[0].MeanGreenSeconds));
        Assert.Equal(
            ["7,EBT,2024-05-13 15:00,2024-05-13 15:15,15", "7,EBT,2024-05-13 15:45,2024-05-13 16:00,15"],
            LogCounts.Table(log).Split('\n')[1..^1]);
    }

    [Fact]
    public void An_hour_that_the_clock_repeats_is_measured_twice_and_never_mixed()
    {
        var log = Script.Measure([.. Sound, .. Minutes(60, from: 7).Rows]);

        Assert.StartsWith("The clock was set back", Assert.Single(log.Warnings).Message);
        Assert.Equal((120, 20), (log.Signals[0].Summaries[0].Greens, log.Signals[0].Summaries[0].MeanGreenSeconds));
        Assert.Equal(60, log.Signals[0].Summaries[0].VehiclesPerHour.Value, tolerance: 1);
    }

    [Fact]
    public void The_same_hours_sorted_into_one_are_reported() => Assert.Contains(
        Script.Measure(Sound.Concat(Minutes(60, from: 7).Rows).Order(StringComparer.Ordinal)).Warnings,
        warning => warning.Code == WarningCodes.LogClockChanged && warning.Message.Contains("hour from 2024-05-13 15:00"));

    [Fact]
    public void The_hour_that_summer_time_skips_is_told_from_a_gap()
    {
        IEnumerable<string> At(string hour) => Sound.Select(row => row.Replace("05-13 15", $"03-10 {hour}"));

        var warning = Assert.Single(Script.Measure([.. At("01"), .. At("03")]).Warnings);

        Assert.StartsWith("The hour from 2024-03-10 02:00 is missing", warning.Message);
    }

    private static Script Minutes(int count, double from) => new Script().Cycles(
        count,
        (log, start) => log.Green(start, start + 20).On(1, start + 1, start + 9).On(2, start + 2, start + 3).On(4, start + 4, start + 5)
            .On(3, start + 12, start + 13),
        from);

    private static string[] Tables(MeasuredLog log) => [.. LogTables.All.Values.Select(table => table(log))];
}
