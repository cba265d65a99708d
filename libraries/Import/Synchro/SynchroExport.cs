using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace TrafficPlatform.Import;

/// <summary>Writes a plan into a copy of the Synchro file that its scenario came from.</summary>
public static partial class SynchroExport
{
    /// <summary>
    /// The file with the scenario's cycles, offsets and splits. Every other byte stays, as do the signals whose timing is the file's.
    /// A workbook comes back as CSV.
    /// </summary>
    /// <exception cref="InputException">The file is damaged, or a signal's phases and limits are not those of the scenario.</exception>
    public static byte[] WithPlan(byte[] original, string fileName, Scenario plan)
    {
        var content = Workbook.Is(original) ? AsCsv(original, fileName) : original;
        var file = new UtdfFile(content, fileName);
        var signals = Match(file, plan);
        var planned = ControllerPlan.Of([.. signals.Select(each => each.Signal)], [.. signals.Select(each => each.Signal.Timing)]);
        var cells = signals.Zip(planned).SelectMany(pair => pair.First.Changed(pair.Second!));
        var encoding = TextFile.EncodingOf(content, fileName);
        var lines = AfterLineBreak().Split(encoding.GetString(content));
        var hasDecimalComma = file.Numbers.DecimalMark == ',' || (file.Numbers.DecimalMark is null && file.Separator == ';');
        foreach (var cell in cells)
        {
            var text = cell.Value.ToString("0.###", CultureInfo.InvariantCulture).Replace('.', hasDecimalComma ? ',' : '.');
            lines[cell.Line - 1] = WithCell(lines[cell.Line - 1], file.Separator, cell.Column, text);
        }

        return encoding.GetBytes(string.Concat(lines));
    }

    /// <summary>Whether any signal has no <see cref="Signal.Controller"/>, as in a scenario that an earlier release imported.</summary>
    public static bool LacksControllers(Scenario scenario) => scenario.Junctions.Any(junction => junction.Signal is { Controller: null });

    /// <summary>Gives each signal that has no <see cref="Signal.Controller"/> that of the file.</summary>
    /// <exception cref="InputException">The file is damaged, or a signal's phases and limits are not those of the scenario.</exception>
    public static Scenario WithControllers(byte[] original, string fileName, Scenario scenario)
    {
        var signals = Match(new UtdfFile(original, fileName), scenario).ToDictionary(each => each.Signal.Id, each => each.Signal);
        Junction Completed(Junction junction) => junction.Signal is { Controller: null } signal
            ? junction with { Signal = signal with { Controller = signals[junction.Id].Controller } }
            : junction;
        return scenario with { Junctions = [.. scenario.Junctions.Select(Completed)] };
    }

    private static TimingCells[] Match(UtdfFile file, Scenario scenario)
    {
        var controllers = SynchroPlan.ReadAll(file).ToDictionary(controller => controller.Id);
        return
        [
            .. new Network(scenario with { Demand = [] }).Signals.Select(signal => controllers.TryGetValue(signal.Id, out var known)
                ? new TimingCells(known, signal)
                : throw TextFile.Refuse(file.Name, $"It has no plan for the scenario's signal {Spelling.Quote(signal.Id)}.")),
        ];
    }

    private static string WithCell(string line, char separator, int column, string text)
    {
        var (start, end, isQuoted) = (0, 0, false);
        for (var passed = 0; end < line.Length && line[end] is not ('\r' or '\n'); end++)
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
