using nietras.SeparatedValues;

namespace TrafficPlatform.Scenarios;

/// <summary>A row of trimmed cells. A cell past its end is empty.</summary>
internal sealed record SheetRow(int Line, string[] Cells)
{
    public string this[int column] => (uint)column < Cells.Length ? Cells[column] : "";
}

/// <summary>The rows of a CSV file from its header on, without titles, comments and empty rows.</summary>
internal sealed record Sheet(char Separator, SheetRow Header, List<SheetRow> Rows)
{
    private const int HeaderWithinLines = 100;

    /// <summary>Null if no line near the top has two cells that <paramref name="isColumn"/> knows.</summary>
    public static Sheet? Read(string text, string fileName, Func<string, bool> isColumn)
    {
        using var lines = new StringReader(text);
        for (var (number, start) = (1, 0); number <= HeaderWithinLines && lines.ReadLine() is { } line; number++, start += line.Length + 1)
        {
            foreach (var separator in ",;\t|".Where(separator => !IsComment(line) && line.Split(separator).Count(isColumn) >= 2))
            {
                var rows = Split(text[start..], separator, number, fileName);
                return new Sheet(separator, rows[0], rows[1..]);
            }
        }

        return null;
    }

    private static bool IsComment(string line) => line.AsSpan().TrimStart(" \t\"") is ['#', ..] or ['/', '/', ..];

    private static List<SheetRow> Split(string text, char separator, int firstLine, string fileName)
    {
        // Comments are blanked first, or a lone quotation mark in one would swallow the rows after it.
        using var kept = new StringWriter { NewLine = "\n" };
        foreach (var range in text.AsSpan().Split('\n'))
        {
            kept.WriteLine(IsComment(text[range]) && !text[range].TrimStart().StartsWith('"') ? "" : text[range]);
        }

        List<SheetRow> rows = [];
        try
        {
            var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All };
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

                string[] values = [.. row[..].ToStringsArray().Select(cell => cell.Trim().Trim('\u200B', '\uFEFF'))];
                if (values.Any(cell => cell.Length > 0) && (rows.Count == 0 || !IsComment(values[0])))
                {
                    rows.Add(new SheetRow(line, values));
                }
            }
        }
        catch (NotSupportedException)
        {
            throw TextFile.Refuse(fileName, "A row is too long. Look for a quotation mark that is never closed.", rows.LastOrDefault()?.Line + 1);
        }

        return rows.Count > 0 ? rows : throw TextFile.Refuse(fileName, "The header cannot be read.", firstLine);
    }
}
