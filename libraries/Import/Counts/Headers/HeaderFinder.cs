namespace TrafficPlatform.Import;

/// <summary>A header of counts among the rows of a sheet.</summary>
/// <param name="Start">The position of its first row, and <paramref name="End"/> that of the row after its last.</param>
/// <param name="Line">That of its last row.</param>
internal sealed record CountHeader(int Start, int End, int Line, CountColumns Columns);

/// <summary>Finds the headers of counts in a sheet, each of one row or several.</summary>
internal sealed class HeaderFinder(ColumnMapping mapping)
{
    private const int FewestFigures = 2;

    public static bool HasFigures(SheetRow row) => row.Cells.Count(HeaderRows.IsFigure) >= FewestFigures;

    /// <summary>The row on a line, widened to the rows below it. It is empty if the sheet has none there.</summary>
    private static SheetRow RowAt(int line, List<SheetRow> rows)
    {
        var row = rows.Find(each => each.Line == line) ?? new SheetRow(line, []);
        var width = Math.Max(row.Cells.Length, rows.Find(each => each.Line > line)?.Cells.Length ?? 0);
        return row with { Cells = [.. Enumerable.Range(0, Math.Min(width, CountColumns.MostColumns)).Select(column => row[column])] };
    }

    /// <exception cref="InputException">The file is no table.</exception>
    public List<WholeSheet> SheetsOf(byte[] content, string fileName) =>
        SheetFile.ReadWhole(content, fileName, MayBeHeader).ConvertAll(TimesAcross.Unfold);

    /// <summary>The columns under the one row on a line, whether or not it is a header of counts.</summary>
    public CountColumns ColumnsOn(int line, List<SheetRow> rows) =>
        new(HeaderRows.Join([RowAt(line, rows)])!, mapping, new ColumnSamples(rows.SkipWhile(row => row.Line <= line)));

    /// <summary>Whether a line may be part of a header, which shows the separator of a CSV file.</summary>
    private bool MayBeHeader(SheetRow row)
    {
        if (row.Cells.Length > CountColumns.MostColumns || mapping.HeaderLine is not null)
        {
            return false;
        }

        var known = HeaderRows.TermsOf(row).Select(terms => Term.AreKnown(terms) && terms.Exists(HeaderRows.IsOfCounts));
        var counts = row.Cells.Zip(known, (cell, isKnown) => isKnown || mapping.KeyNamed(cell) is not null).Count(isCount => isCount);
        return counts > 0 && counts + row.Cells.Count(cell => CountColumns.RoleOf(cell) is not null) > 1;
    }

    /// <summary>The first header. A comment may describe the columns, so it counts only if no other row does.</summary>
    public CountHeader? First(List<SheetRow> rows)
    {
        if (mapping.HeaderLine is { } line)
        {
            return OnLine(line, rows);
        }

        var starts = Enumerable.Range(0, Math.Min(rows.Count, Sheet.HeaderWithinLines)).OrderBy(start => rows[start].HasCommentMark);
        return starts.Select(start => From(start, rows)).FirstOrDefault(header => header is not null);
    }

    /// <summary>A further header that starts at a row. Unlike the first, it cannot hold a number.</summary>
    public CountHeader? Further(int start, List<SheetRow> rows) =>
        mapping.HeaderLine is null && !rows[start].HasCommentMark && IsText(rows[start]) ? From(start, rows) : null;

    private static bool IsText(SheetRow row) => !row.Cells.Any(HeaderRows.IsFigure);

    /// <summary>Whether a row may be the lowest of several in a header, and is not a title or a note under it.</summary>
    private static bool MayEndHeader(SheetRow row)
    {
        var terms = HeaderRows.TermsOf(row);
        return terms.Count(cell => Term.AreKnown(cell) && cell.Exists(HeaderRows.IsOfCounts)) > 1
            || row.Cells.All(cell => cell.Length == 0 || CountColumns.RoleOf(cell) is not null);
    }

    private CountHeader? OnLine(int line, List<SheetRow> rows)
    {
        var end = rows.Count(row => row.Line <= line);
        var several =
            from depth in Enumerable.Range(2, HeaderRows.MostRows - 1).Reverse()
            where depth <= end && rows[end - 1].Line == line
            select Of(end - depth, end, rows);
        var single = ColumnsOn(line, rows);
        return several.FirstOrDefault(header => header is not null) ?? (single.AreOfCounts ? new(end, end, line, single) : null);
    }

    private CountHeader? From(int start, List<SheetRow> rows) =>
        Enumerable.Range(start + 1, Math.Min(HeaderRows.MostRows, rows.Count - start)).Reverse()
            .Select(end => Of(start, end, rows)).FirstOrDefault(header => header is not null);

    private CountHeader? Of(int start, int end, List<SheetRow> rows)
    {
        var header = rows[start..end];
        if (header.Exists(row => row.Cells.Length > CountColumns.MostColumns))
        {
            return null;
        }

        if (header.Count > 1)
        {
            var isStack = header.TrueForAll(IsText) && header[..^1].TrueForAll(HeaderRows.MaySpan) && MayEndHeader(header[^1]);

            // One cell above a header that is whole without it is a title.
            if (!isStack || (header[0].Filled == 1 && Of(start + 1, end, rows) is not null))
            {
                return null;
            }
        }

        var samples = new ColumnSamples(rows.Skip(end));
        return HeaderRows.Join(header) is { } headings && new CountColumns(headings, mapping, samples) is { AreOfCounts: true } columns
            ? new CountHeader(start, end, header[^1].Line, columns)
            : null;
    }
}
