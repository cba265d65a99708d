namespace TrafficPlatform.Import;

/// <summary>A column of a table of counts, as it is shown to someone who is to say what it holds.</summary>
/// <param name="Key">What a mapping calls it.</param>
/// <param name="Samples">Its first values.</param>
/// <param name="ReadAs">A mapping's word for it, or null if it is not read.</param>
public sealed record PreviewColumn(string Key, string Heading, IReadOnlyList<string> Samples, string? ReadAs);

/// <summary>The columns of the first table in a file of counts.</summary>
/// <param name="HeaderLine">The last line of its header, or 0 if it has none.</param>
/// <param name="IsUnderstood">Whether its header is one of counts. If not, the line is a guess.</param>
public sealed record CountPreview(int HeaderLine, bool IsUnderstood, IReadOnlyList<PreviewColumn> Columns)
{
    private const int SampleRows = 3;

    /// <exception cref="InputException">The file is no table.</exception>
    public static CountPreview Of(byte[] content, string fileName, ColumnMapping mapping)
    {
        var finder = new HeaderFinder(mapping);
        var sheets = finder.SheetsOf(content, fileName);
        foreach (var sheet in sheets)
        {
            if (finder.First(sheet.Rows) is { } header)
            {
                return Of(sheet, header.Line, header.Columns);
            }
        }

        var table = sheets.Find(sheet => sheet.Rows.Exists(HeaderFinder.HasFigures))
            ?? throw TextFile.Refuse(fileName, "The file holds no table of numbers.");
        var line = mapping.HeaderLine ?? table.Rows.TakeWhile(row => !IsData(row, table)).LastOrDefault()?.Line ?? 0;
        return Of(table, line, finder.ColumnsOn(line, table.Rows));
    }

    /// <summary>A title may hold numbers too, but is narrower than the table.</summary>
    private static bool IsData(SheetRow row, WholeSheet sheet) =>
        HeaderFinder.HasFigures(row) && 2 * row.Filled > sheet.Rows.Take(Sheet.HeaderWithinLines).Max(other => other.Filled);

    private static CountPreview Of(WholeSheet sheet, int line, CountColumns columns)
    {
        var samples = sheet.Rows.Where(row => row.Line > line).Take(SampleRows).ToList();
        var uses = columns.Written.CountBy(heading => heading.Text, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
        var shown =
            from column in columns.Written.Index()
            let text = column.Item.Text
            let values = samples.ConvertAll(row => row[column.Index])
            where text.Length > 0 || values.Exists(value => value.Length > 0)
            let key = text.Length > 0 && uses[text] == 1 ? text : ColumnMapping.KeyOf(column.Index)
            select new PreviewColumn(key, text, values, columns.WordFor(column.Index));
        return new CountPreview(line, columns.AreOfCounts, [.. shown]);
    }
}
