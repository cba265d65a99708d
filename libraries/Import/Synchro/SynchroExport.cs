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
        var controllers = SynchroPlan.ReadAll(file).ToDictionary(controller => controller.Id);
        var cells = new Network(plan with { Demand = [] }).Signals.SelectMany(signal => controllers.TryGetValue(signal.Id, out var known)
            ? new TimingCells(known, signal).Changed()
            : throw TextFile.Refuse(fileName, $"It has no plan for the scenario's signal {Spelling.Quote(signal.Id)}."));
        var encoding = TextFile.EncodingOf(content, fileName);
        var lines = AfterLineBreak().Split(encoding.GetString(content));
        var hasDecimalComma = file.Numbers.DecimalMark == ',' || (file.Numbers.DecimalMark is null && file.Separator == ';');
        foreach (var cell in cells)
        {
            var text = cell.Seconds.ToString("0.###", CultureInfo.InvariantCulture).Replace('.', hasDecimalComma ? ',' : '.');
            lines[cell.Line - 1] = WithCell(lines[cell.Line - 1], file.Separator, cell.Column, text);
        }

        return encoding.GetBytes(string.Concat(lines));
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
