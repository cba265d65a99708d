using System.CommandLine;
using Spectre.Console;
using Spectre.Console.Rendering;
using TrafficPlatform.Experiments;
using TrafficPlatform.Field;
using TrafficPlatform.Model;
using TrafficPlatform.Reports;

namespace TrafficPlatform.Cli;

internal sealed class LogsCommand
{
    /// <summary>The terminal shows so many signals and differences, and the report all of them.</summary>
    private const int MostListed = 10;

    private readonly Argument<string[]> events = new("events")
    {
        Description = $"CSV or Parquet files, zips or folders of them, or '{SampleLog.Name}' for a bundled, simulated log.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> detectors =
        Text("--detectors", "FILE", "The table of detectors. Default: one among the events' files.");
    private readonly Option<string> output = Text("--out", "FOLDER", "Write report.html and the tables there.");
    private readonly Option<string> scenario = Text("--scenario", "SCENARIO", "List where the street differs from it.");
    private readonly Option<string> before =
        Text("--before", "PERIOD", $"Compare with this period, or with another log. Such as {Period.Examples}.");
    private readonly Option<string> after =
        Text("--after", "PERIOD", "The period to compare. After another log, the default is all of this one.");
    private readonly Option<string> charts = Text("--charts", "PERIOD", "What the charts show, which is a day at most.");
    private readonly Option<string> signals =
        Text("--signals", "A,B", "The signals that get charts. Default: the first ten of the ranking.");
    private readonly Option<bool> dayFirst = new("--day-first") { Description = "Read 01/02/2024 as the first of February." };

    public static Command Create(Terminal terminal)
    {
        var own = new LogsCommand();
        var command = new Command("logs", "Measure signals by their controllers' event logs, and rank them by what needs attention.")
        {
            own.events, own.detectors, own.output, own.scenario, own.before, own.after, own.charts, own.signals, own.dayFirst,
        };
        command.SetWork((parsed, cancellation) => own.Run(parsed, terminal, cancellation));
        return command;
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static IEnumerable<LogFile> FilesAt(string path) =>
        path == SampleLog.Name && !Path.Exists(path) ? [SampleLog.File] : LogFile.At(path);

    private static object Summary(LogReport report, IReadOnlyList<string> files) => new
    {
        Log = LogOverview.Of(report.Log),
        Differences = report.Checked?.Differences.Select(each => new { each.Signal, each.Phase, each.What, each.InFile, each.OnStreet }),
        Files = files,
    };

    private static Rows View(LogReport report)
    {
        var table = Tables.Create("Signal", "What needs attention");
        table.Columns[1].LeftAligned();
        foreach (var signal in report.Log.Ranked.Take(MostListed))
        {
            foreach (var (place, reason) in LogBlocks.Reasons(signal).Index())
            {
                table.Row(place == 0 ? signal.Id : "", reason);
            }
        }

        var count = report.Log.Signals.Count;
        List<IRenderable> parts = [Tables.Text(LogBlocks.Extent(report.Log)), table];
        parts.AddRange(count > MostListed ? [Tables.Text($"These are the first {MostListed} of {count:N0} signals.")] : []);
        if (report.Checked is var (against, differences))
        {
            var more = differences.Count > MostListed ? $" These are the first {MostListed}." : "";
            var listed = differences.Take(MostListed).Select(each => $"{each}");
            parts.Add(Tables.WithNotes($"Differences from {against.Name}: {differences.Count:N0}.{more}", listed));
        }

        return new Rows(parts);
    }

    private void Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var (paths, folder, earlier) = (parsed.GetRequiredValue(events), parsed.GetValue(output), parsed.GetValue(before));
        var isOtherLog = Path.Exists(earlier);
        Period? PeriodOf(Option<string> option) => parsed.GetValue(option) is { } text ? Period.Parse(text, option.Name) : null;
        var (first, second, charted) =
            (isOtherLog ? Period.Always with { Text = earlier! } : PeriodOf(before), PeriodOf(after), PeriodOf(charts));
        if (!isOtherLog && (first is null) != (second is null))
        {
            throw new InputException("--before and --after go together.");
        }

        if (folder is null && new[] { before, charts, signals }.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } idle)
        {
            throw new InputException($"What {idle.Name} asks for is written to files, so it needs --out FOLDER.");
        }

        using var source = parsed.GetValue(scenario) is { } name ? ScenarioSource.Open(name) : null;
        var (own, others) = (SourceOf(paths, parsed), isOtherLog ? SourceOf([earlier!], parsed) : null);
        var log = MeasuredLog.Read(own, cancellation);
        var other = others is null ? null : MeasuredLog.Read(others, cancellation);
        var ofOther = other?.Warnings.Select(each => each with { Place = $"before, {each.Place}" });
        log = log with { Warnings = [.. log.Warnings, .. ofOther ?? []] };
        terminal.WarnOfInput(log.Warnings);
        var report = new LogReport(string.Join(", ", paths.Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(path)))), log)
        {
            Comparison = first is null ? null : new BeforeAndAfter(other ?? log, first, log, second ?? Period.Always),
            Sheets = parsed.GetValue(signals) is { } list ? LogReport.SignalsIn(list, log) : null,
            Charted = charted ?? Period.Always,
        }.Against(source?.Scenario);
        var named = own.Files.Concat(others?.Files ?? []).Where(file => !file.WasFound).Select(file => file.Name);
        var inputs = new InputFiles([.. named, parsed.GetValue(detectors), .. source?.Files ?? []]);
        var files = folder is null ? [] : LogFolder.Write(folder, report, inputs, terminal);
        terminal.Result(Summary(report, files), () => View(report));
        if (folder is not null)
        {
            terminal.Note($"The report is {Path.Combine(folder, ExperimentReport.PageName)}, and the tables are beside it.");
        }
    }

    private LogSource SourceOf(string[] paths, ParseResult parsed) => new([.. paths.SelectMany(FilesAt)])
    {
        Detectors = parsed.GetValue(detectors) is { } table ? LogFile.Of(table, Scenarios.TextFile.ReadBytes(table)) : null,
        IsDayFirst = parsed.GetValue(dayFirst),
    };
}
