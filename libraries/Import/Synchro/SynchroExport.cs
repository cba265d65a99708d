using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace TrafficPlatform.Import;

/// <summary>Writes a plan into a copy of the Synchro file that its scenario came from.</summary>
public static partial class SynchroExport
{
    /// <summary>
    /// The file with the settings of the scenario's phases, its first plans and its counted volumes, wherever those differ.
    /// Every other byte stays. A workbook comes back as CSV.
    /// </summary>
    /// <exception cref="InputException">The file is damaged, or a signal's phases and limits are not those of the scenario.</exception>
    public static byte[] WithPlan(byte[] original, string fileName, Scenario plan)
    {
        var content = Workbook.Is(original) ? AsCsv(original, fileName) : original;
        var file = new UtdfFile(content, fileName);
        var signals = Match(file, plan);
        var planned = StagePlans.Of([.. signals.Select(each => each.View)], [.. signals.Select(each => each.Signal.Timing)]);
        var cells = signals.Zip(planned).SelectMany(pair => pair.First.Cells.Changed(pair.First.View.Design, pair.Second))
            .Concat(VolumeCells.Changed(file, plan));
        var encoding = TextFile.EncodingOf(content, fileName);
        var lines = AfterLineBreak().Split(encoding.GetString(content));
        var hasDecimalComma = file.Numbers.DecimalMark == ',' || (file.Numbers.DecimalMark is null && file.Separator == ';');
        foreach (var cell in cells)
        {
            var text = cell.Value?.ToString("0.###", CultureInfo.InvariantCulture).Replace('.', hasDecimalComma ? ',' : '.') ?? "";
            lines[cell.Line - 1] = WithCell(lines[cell.Line - 1], file.Separator, cell.Column, text);
        }

        return encoding.GetBytes(string.Concat(lines));
    }

    /// <summary>Whether any signal has no <see cref="Signal.Design"/>, as in a scenario that an earlier release imported.</summary>
    public static bool LacksDesigns(Scenario scenario) => scenario.Junctions.Any(junction => junction.Signal is { Design: null });

    /// <summary>Gives each signal that has no <see cref="Signal.Design"/> the file's times. It runs as it did before.</summary>
    /// <exception cref="InputException">The file is damaged, or a signal's phases and limits are not those of the scenario.</exception>
    public static Scenario WithDesigns(byte[] original, string fileName, Scenario scenario)
    {
        var views = Match(new UtdfFile(original, fileName), scenario).ToDictionary(each => each.Signal.Id, each => each.View);
        Junction Completed(Junction junction) => junction.Signal is { Design: null } signal
            ? junction with { Signal = RoundedRings.Backed(signal, views[junction.Id].Design, [views[junction.Id].Plan]) }
            : junction;
        return scenario with { Version = Scenario.DesignVersion, Junctions = [.. scenario.Junctions.Select(Completed)] };
    }

    private static (NetworkSignal Signal, TimingCells Cells, StageView View)[] Match(UtdfFile file, Scenario scenario)
    {
        var controllers = SynchroPlan.ReadAll(file).ToDictionary(controller => controller.Id);
        return
        [
            .. from signal in new Network(scenario with { Demand = [] }).Signals
               let cells = controllers.TryGetValue(signal.Id, out var known)
                   ? new TimingCells(known)
                   : throw TextFile.Refuse(file.Name, $"It has no plan for the scenario's signal {Spelling.Quote(signal.Id)}.")
               select (signal, cells, cells.ViewOf(signal)),
        ];
    }

    private static string WithCell(string line, char separator, int column, string text)
    {
        var (start, end, passed, isQuoted) = (0, 0, 0, false);
        for (; end < line.Length && line[end] is not ('\r' or '\n'); end++)
        {
            isQuoted ^= line[end] == '"';
            if (line[end] == separator && !isQuoted)
            {
                if (passed++ == column)
                {
                    break;
                }

                start = end + 1;
            }
        }

        // A spreadsheet leaves the empty cells off the end of a row.
        if (passed < column)
        {
            return WithCell(line.Insert(end, new string(separator, column - passed)), separator, column, text);
        }

        var needsQuotes = text.Contains(separator) || line.AsSpan(start..end).Contains('"');
        return line[..start] + (needsQuotes ? $"\"{text}\"" : text) + line[end..];
    }

    /// <summary>The cells are the user's own, and go to Synchro and not to a spreadsheet, so none is marked as text.</summary>
    private static byte[] AsCsv(byte[] workbook, string fileName)
    {
        static string Cell(string text) => text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
        var rows = new UtdfFile(workbook, fileName).WorksheetRows;

        // Synchro leaves a line empty before each section.
        var lines = rows.Select((row, index) =>
            (index > 0 && row[0].StartsWith('[') ? "\r\n" : "") + string.Join(',', row.Cells.Select(Cell)));
        return Encoding.UTF8.GetBytes(string.Join("\r\n", lines.Append("")));
    }

    [GeneratedRegex(@"(?<=\n|\r(?!\n))")]
    private static partial Regex AfterLineBreak();
}
