using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace TrafficPlatform.Scenarios;

/// <summary>Reads a CSV file as a <see cref="Sheet"/>. Its header shows which separator it has.</summary>
internal static partial class CsvSheet
{
    private const string Separators = ",;\t|";

    /// <returns>Null if no line near the top is a header.</returns>
    public static Sheet? Read(string text, string fileName, Func<SheetRow, bool> isHeader)
    {
        if (FindHeader(text, isHeader) is not { } header)
        {
            return null;
        }

        var rows = Split(text[header.Start..], header.Separator, header.Row.Line, fileName);
        return rows.Count > 0
            ? new Sheet(header.Separator, rows[0], rows[1..])
            : throw TextFile.Refuse(fileName, "The header cannot be read.", header.Row.Line);
    }

    /// <summary>Without a header that shows the separator, it is the one that splits the first lines into the most cells.</summary>
    public static WholeSheet ReadWhole(string text, string fileName, Func<SheetRow, bool> mayBeHeader)
    {
        var header = FindHeader(text, mayBeHeader);
        var separator = header?.Separator ?? Readings(text).GroupBy(reading => reading.Separator)
            .MaxBy(lines => lines.Sum(reading => reading.Row.Cells.Length))?.Key ?? Separators[0];

        // A title may have a quotation mark that is never closed.
        var start = header?.Start ?? 0;
        var titles = Row().Replace(text[..start], row => row.ValueSpan.Count('"') % 2 == 1 ? row.Value.Replace('"', '\'') : row.Value);
        return new WholeSheet(separator, Split(titles + text[start..], separator, 1, fileName));
    }

    public static bool HasHeader(string text, Func<SheetRow, bool> isHeader) => FindHeader(text, isHeader) is not null;

    private static Reading? FindHeader(string text, Func<SheetRow, bool> isHeader) =>
        Sheet.FindHeader(Readings(text), reading => reading.Row, isHeader);

    /// <summary>Each row near the top, under each separator.</summary>
    private static IEnumerable<Reading> Readings(string text)
    {
        var line = 1;
        for (var row = Row().Match(text); row.Length > 0 && line <= Sheet.HeaderWithinLines; row = row.NextMatch())
        {
            foreach (var separator in Separators.Where(row.Value.Contains))
            {
                string[] cells = [.. row.Value.TrimEnd('\n').Split(separator).Select(cell => Sheet.Trim(cell).Trim('"').Trim())];
                yield return new Reading(row.Index, separator, new SheetRow(line, cells));
            }

            line += row.ValueSpan.Count('\n');
        }
    }

    /// <summary>A lone quotation mark in a comment would swallow the rows after it.</summary>
    private static string WithoutStrayQuotes(string line) =>
        line.AsSpan().TrimStart() is ['#', ..] or ['/', '/', ..] && line.AsSpan().Count('"') % 2 == 1 ? line.Replace('"', '\'') : line;

    private static List<SheetRow> Split(string text, char separator, int firstLine, string fileName)
    {
        using var kept = new StringWriter { NewLine = "\n" };
        foreach (var range in text.AsSpan().Split('\n'))
        {
            kept.WriteLine(WithoutStrayQuotes(text[range]));
        }

        List<SheetRow> rows = [];
        try
        {
            var options = new SepReaderOptions(new Sep(separator))
            {
                HasHeader = false,
                DisableColCountCheck = true,
                Unescape = true,
                Trim = SepTrim.All,
            };
            using var reader = options.FromText(kept.ToString());
            for (var (line, cells) = (firstLine, 0L); reader.MoveNext(); line += 1 + reader.Current.Span.Count('\n'))
            {
                var row = reader.Current;
                if (row.Span.Count('"') % 2 == 1)
                {
                    throw TextFile.Refuse(fileName, "A quotation mark here is never closed.", line);
                }

                if ((cells += row.ColCount) > ScenarioLimits.Values)
                {
                    throw TextFile.Refuse(fileName, $"The table holds more than the limit of {ScenarioLimits.Values:N0} cells.", line);
                }

                string[] values = [.. row[..].ToStringsArray().Select(Sheet.Trim)];
                if (values.Any(cell => cell.Length > 0))
                {
                    rows.Add(new SheetRow(line, values));
                }
            }
        }
        catch (NotSupportedException)
        {
            throw TextFile.Refuse(
                fileName, "A row is too long. Look for a quotation mark that is never closed.", rows.LastOrDefault()?.Line + 1);
        }

        return rows;
    }

    /// <summary>A line with its end, or several where a properly quoted cell holds a line break, as a wrapped heading does.</summary>
    [GeneratedRegex($$"""(?>(?<=^|[{{Separators}}])"(?>[^"]+|"")*"(?=[{{Separators}}]|$)|[^\n])*\n?""", RegexOptions.Multiline)]
    private static partial Regex Row();

    /// <param name="Start">Where in the text its row starts.</param>
    private sealed record Reading(int Start, char Separator, SheetRow Row);
}
