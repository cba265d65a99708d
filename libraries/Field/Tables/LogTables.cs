using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Field;

/// <summary>A log's measures as CSV.</summary>
internal static class LogTables
{
    /// <summary>By the name of its file, without the extension.</summary>
    public static IReadOnlyDictionary<string, Func<MeasuredLog, string>> All { get; } = new Dictionary<string, Func<MeasuredLog, string>>
    {
        ["attention"] = Attention,
        ["terminations"] = BinTables.Terminations,
        ["actuations"] = BinTables.Actuations,
        ["arrival_on_green"] = BinTables.ArrivalsOnGreen,
        ["split_failures"] = BinTables.SplitFailures,
        ["ped_delay"] = BinTables.PedestrianDelay,
        ["timings"] = Timings,
        ["splits"] = Splits,
    };

    public static string Of(IEnumerable<Difference> differences) => CsvExport.Table(
        ["DeviceId", "Phase", "what", "in_file", "on_street", "from", "to"],
        differences.Select(object?[] (each) =>
            [each.Signal, each.Phase, each.What, each.InFile, each.OnStreet, Text(each.When?.From), Text(each.When?.To)]));

    public static string Of(BeforeAndAfter comparison) => CsvExport.Table(
        ["DeviceId", "Phase", "measure", "before", "after", "change"],
        comparison.Changes.Select(object?[] (each) =>
            [each.Signal, each.Phase, each.Measure.Key, Round(each.Before), Round(each.After), Round(each.After - each.Before)]));

    private static string? Text(long? time) => time is { } known ? LogTime.Text(known) : null;

    private static double? Round(double? value) => value is { } known ? BinTables.Round(known) : null;

    private static string Attention(MeasuredLog log) => CsvExport.Table(
        ["rank", "DeviceId", "concern", "finding"],
        from entry in log.Ranked.Index()
        from finding in entry.Item.Findings
        select new object?[] { entry.Index + 1, entry.Item.Id, finding.Concern, finding.Text });

    private static string Timings(MeasuredLog log) => CsvExport.Table(
        ["DeviceId", "Phase", "yellow_s", "all_red_s", "min_green_s", "passage_s", "min_green_is_upper_bound"],
        from signal in log.Signals
        from each in signal.Timings
        select new object?[]
        {
            signal.Id, each.Phase, each.YellowSeconds, each.AllRedSeconds, each.MinGreenSeconds, each.PassageSeconds,
            each.IsMinGreenUpperBound,
        });

    private static string Splits(MeasuredLog log) => CsvExport.Table(
        [
            "DeviceId", "from", "to", "pattern", "stated_cycle_s", "stated_offset_s", "cycle_s", "Phase", "greens", "stated_split_s",
            "mean_split_s", "median_split_s", $"split_{ObservedSplit.HighPercentile}_s",
        ],
        from signal in log.Signals
        from plan in signal.Plans
        from split in plan.Splits
        select new object?[]
        {
            signal.Id, Text(plan.Time.From), Text(plan.Time.To), plan.Stated.Pattern, plan.Stated.CycleSeconds, plan.Stated.OffsetSeconds,
            plan.CycleSeconds, split.Phase, split.Greens, split.StatedSeconds, Math.Round(split.MeanSeconds, 1), split.MedianSeconds,
            split.HighSeconds,
        });
}
