using TrafficPlatform.Field;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using static System.FormattableString;

namespace TrafficPlatform.Reports;

/// <summary>The printable report of a log, and its tables: what needs attention, and a sheet for each of the worst signals.</summary>
internal sealed record LogReport(string Name, MeasuredLog Log)
{
    public const string ComparisonName = "before_after", DifferencesName = "differences";

    /// <summary>A city has hundreds of signals, and the report is there to be printed.</summary>
    private const int MostSheets = 10;

    /// <summary>Those of all the tables that it may have, without the extension.</summary>
    public static IReadOnlyList<string> TableNames { get; } = [.. LogTables.All.Keys, LogCounts.Name, ComparisonName, DifferencesName];

    public BeforeAndAfter? Comparison { get; init; }

    public (Scenario Scenario, IReadOnlyList<Difference> Differences)? Checked { get; init; }

    /// <summary>The ids of the signals that get a sheet. Default: the first of the ranking.</summary>
    public IReadOnlyList<string>? Sheets { get; init; }

    /// <summary>What the charts show of the log.</summary>
    public Period Charted { get; init; } = Period.Always;

    /// <summary>The ids in a list with commas. An id may have a comma of its own.</summary>
    public static string[] SignalsIn(string list, MeasuredLog log) =>
        log.Find(list) is null ? list.Split(',', StringSplitOptions.TrimEntries) : [list];

    /// <summary>The stretch that a signal's charts show. They hold a day at most: of several, the fullest and latest.</summary>
    /// <returns>Null if its log has nothing in the period.</returns>
    public static Stretch? WindowOf(SignalHistory signal, Period period)
    {
        var whole = signal.Health.Whole;
        var rounded = new Stretch(LogTime.BinOf(whole.From), LogTime.BinOf(whole.To) + LogTime.Bin);
        return period.IsAlways && rounded.Length <= LogTime.Day
            ? rounded
            : period.Within(rounded).Reverse()
                .Select(day => (Day: day, Bins: signal.Health.Bins.Count(bin => day.Overlap(new(bin.Start, bin.Start + LogTime.Bin)) > 0)))
                .Where(each => each.Bins > 0).OrderByDescending(each => each.Bins).Select(each => (Stretch?)each.Day).FirstOrDefault();
    }

    /// <exception cref="InputException">The scenario has none of the log's signals.</exception>
    public LogReport Against(Scenario? scenario) =>
        scenario is null ? this : this with { Checked = (scenario, Differences.Between(Log, scenario)) };

    public bool Has(string table) => WriterOf(table) is not null;

    /// <returns>Null if it has no such table.</returns>
    public string? Csv(string table) => WriterOf(table)?.Invoke(Log);

    /// <exception cref="InputException">A chosen signal is not in the log, or none has events in the charted period.</exception>
    public string Html()
    {
        List<MeasuredSignal> shown = [.. Sheets?.Distinct().Select(Signal) ?? Log.Ranked.Take(MostSheets)];
        if (shown.TrueForAll(signal => WindowOf(signal.History, Charted) is null))
        {
            throw new InputException($"There are no events to chart in {Spelling.Quote(Charted.Text)}. The log runs from {Log.Whole}.");
        }

        Block[] opening =
        [
            new Paragraph(LogBlocks.Verdict(Log)) { IsLead = true },
            new Paragraph(LogBlocks.Extent(Log)
                + (shown.Count < Log.Signals.Count ? Invariant($" {shown.Count} of the signals have a sheet below.") : "")),
            LogBlocks.Ranking(Log),
            Table.Of(Log.Warnings),
        ];
        Section?[] sections =
        [
            Comparison is null ? null : new("before-and-after", "Before and after", LogBlocks.Of(Comparison)),
            Checked is var (scenario, found) ? new("differences", "Against the scenario", LogBlocks.Of(found, scenario)) : null,
            .. shown.Select((signal, place) => new Section(Invariant($"signal-{place + 1}"), $"Signal {signal.Id}", [.. Sheet(signal)])),
            new("what-was-read", "What was read", [LogBlocks.Health(Log)]),
        ];
        return HtmlPage.Write($"Signal performance: {Name}", opening, [.. sections.OfType<Section>()]);
    }

    private Func<MeasuredLog, string>? WriterOf(string table) => table switch
    {
        LogCounts.Name when LogCounts.Exist(Log) => LogCounts.Table,
        ComparisonName when Comparison is not null => _ => LogTables.Of(Comparison),
        DifferencesName when Checked is { } against => _ => LogTables.Of(against.Differences),
        _ => LogTables.All.GetValueOrDefault(table),
    };

    private MeasuredSignal Signal(string id) => Log.Find(id) ?? throw new InputException(
        $"The log has no signal {Spelling.Quote(id)}. It has {RunWarning.Some(Log.Signals.Select(signal => signal.Id))}.");

    private IEnumerable<Block> Sheet(MeasuredSignal signal)
    {
        var window = WindowOf(signal.History, Charted);
        return
        [
            .. LogBlocks.Of(signal, window ?? default),
            new Paragraph(window is null ? $"It has no events in {Charted.Text}, and so no charts." : $"The charts show {window}."),
            .. from section in window is { } shown ? new SignalCharts(signal.History, shown).All() : []
               from block in (Block[])[new Together([new Heading(section.Title), .. section.Blocks.Take(2)]), .. section.Blocks.Skip(2)]
               select block,
        ];
    }
}
