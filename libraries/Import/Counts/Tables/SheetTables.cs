namespace TrafficPlatform.Import;

/// <summary>The rows under one header of counts.</summary>
/// <param name="Sheet">Its header is joined into one row, and its rows are without titles.</param>
/// <param name="Captions">The caption of each row, by its line.</param>
internal sealed record CountTable(
    string FileName, Sheet Sheet, CountColumns Columns, SheetNotes Notes, IReadOnlyDictionary<int, Caption> Captions);

/// <summary>Splits the sheets of a file into tables of counts, each with the titles that stand above and among its rows.</summary>
internal sealed class SheetTables(string fileName, ColumnMapping mapping, Scenario scenario, CountRemarks remarks)
{
    /// <summary>A row of text that fills this many columns of counts is the header of some other table.</summary>
    private const int ForeignHeaderCells = 3;

    private readonly HeaderFinder finder = new(mapping);
    private readonly List<CountTable> tables = [];
    private Caption caption = new(null);

    /// <exception cref="InputException">The file is no table, or has no header of counts.</exception>
    public List<CountTable> Read(byte[] bytes)
    {
        var sheets = finder.SheetsOf(bytes, fileName);
        sheets.ForEach(Read);
        if (tables.Count == 0)
        {
            var where = mapping.HeaderLine is null ? $"None of the first {Sheet.HeaderWithinLines} lines is a" : "This is no";
            var message = $"{where} header of counts, such as DATE,TIME,INTID,NBL,NBT,NBR or from,to,start,end,count. "
                + "If it is a table of counts, say what each of its columns is.";
            throw TextFile.Refuse(fileName, message, Math.Max(1, mapping.HeaderLine ?? 1));
        }

        if (sheets is [{ Name: null }])
        {
            remarks.Warnings.AddRange(TextFile.EncodingWarnings(bytes, fileName));
            CheckLastRow(tables[^1], bytes);
        }

        return tables;
    }

    /// <summary>Whether a row has no count and no time, or is a key with its value.</summary>
    private static bool IsTitle(SheetRow row, CountColumns columns)
    {
        if (row.HasCommentMark || CountTimes.IsTime(row[columns[CountColumn.Start]]))
        {
            return row.Filled <= 2 && !row.HasCommentMark && Caption.StartsWithKey(row);
        }

        var hasCounts = columns.Vehicles.Any(column => row[column.Position] is [>= '0' and <= '9' or '#' or '*', ..] cell
            && !StreetName.IsMeeting(cell));
        return hasCounts ? Caption.StartsWithKey(row) : row.Cells.Any(cell => cell.Any(char.IsLetter)) && !NamesCount(row, columns);
    }

    private static bool NamesCount(SheetRow row, CountColumns columns) =>
        row.Filled > 1 && (columns.IsByLink || Term.AreKnown(Term.Of(row[columns[CountColumn.Movement]])));

    private void Read(WholeSheet sheet)
    {
        var sheetClass = sheet.Name is null ? null : Caption.ClassNamed(sheet.Name);
        caption = sheetClass is null ? new Caption(null) : Caption.OfSheet(sheetClass, caption);
        var header = finder.First(sheet.Rows);
        var above = sheet.Rows[..(header?.Start ?? sheet.Rows.Count)];
        above.Take(Sheet.HeaderWithinLines).ToList().ForEach(caption.Add);
        if (above.Find(row => row.Cells.Count(HeaderRows.IsFigure) >= ForeignHeaderCells && !Caption.StartsWithKey(row)) is { } stray)
        {
            const string Message = "Numbers that stand under no header of counts, as here, were not read.";
            remarks.Warn(WarningCodes.TablePartSkipped, Message, PlaceOf(sheet, stray));
        }

        while (header is not null)
        {
            header = ReadTable(sheet, header);
        }
    }

    /// <returns>The next header.</returns>
    private CountHeader? ReadTable(WholeSheet whole, CountHeader header)
    {
        var (rows, columns) = (whole.Rows, header.Columns);
        var sheet = new Sheet(whole.Separator, new(header.Line, [.. columns.Written.Select(heading => heading.Text)]), [], whole.Name);
        var (notes, captions) = (new SheetNotes(sheet, fileName, scenario), new Dictionary<int, Caption>());
        tables.Add(new CountTable(fileName, sheet, columns, notes, captions));
        List<SheetRow> titles = [];
        void PassTitles(bool mayBeNotes)
        {
            caption = titles.Count > 0 ? new Caption(caption) : caption;
            titles.ForEach(caption.Add);
            if (mayBeNotes && titles.Count > 0 && !caption.IsUsed)
            {
                notes.Warn(WarningCodes.TablePartSkipped, titles[0], "The row was taken for a note, and skipped.");
            }

            titles.Clear();
        }

        for (var position = header.End; position < rows.Count; position++)
        {
            var row = rows[position];

            // Repeated above rows of totals, a header has no times under it to show which column holds them.
            var repeats = row.Cells.SequenceEqual(sheet.Header.Cells);
            if (finder.Further(position, rows) is { } next && !(repeats && columns.GuessedTimes != next.Columns.GuessedTimes))
            {
                PassTitles(mayBeNotes: false);
                return next;
            }

            if (repeats)
            {
                continue;
            }

            if (!IsTitle(row, columns))
            {
                PassTitles(mayBeNotes: true);
                sheet.Rows.Add(row);
                captions[row.Line] = caption;
            }
            else if (columns.Vehicles.Count(column => row[column.Position].Any(char.IsLetter)) >= ForeignHeaderCells
                && !Caption.StartsWithKey(row))
            {
                return SkipForeignTable(whole, position, columns, isFirstRow: sheet.Rows.Count == 0);
            }
            else
            {
                titles.Add(row);
            }
        }

        PassTitles(mayBeNotes: true);
        return null;
    }

    /// <returns>The next header of counts.</returns>
    private CountHeader? SkipForeignTable(WholeSheet sheet, int start, CountColumns before, bool isFirstRow)
    {
        var (rows, place) = (sheet.Rows, PlaceOf(sheet, sheet.Rows[start]));
        if (isFirstRow)
        {
            var line = $"{LineWord(sheet)} {rows[start].Line}";
            throw new InputException([new(fileName, line, "This row of the header is not understood. Delete it if it changes nothing.")]);
        }

        var next = Enumerable.Range(start + 1, rows.Count - start - 1).Select(position => finder.Further(position, rows))
            .FirstOrDefault(header => header is not null);
        var skipped = rows[(start + 1)..(next?.Start ?? rows.Count)];
        var isSummary = rows[start].Cells.SelectMany(Term.Of).Any(term => term.Kind is TermKind.Total or TermKind.NotVehicles);
        var cells = skipped.SelectMany(row => before.Vehicles.Select(column => row[column.Position]));
        remarks.Unread(isSummary ? 0 : CountRemarks.Sum(cells, sheet.Separator), $"under the header at {place}, which is not understood");
        remarks.Warn(WarningCodes.TablePartSkipped, "This is no header of counts, so the rows under it were not read.", place);
        caption = new Caption(caption);
        skipped.Skip(skipped.FindLastIndex(row => !IsTitle(row, before)) + 1).ToList().ForEach(caption.Add);
        return next;
    }

    /// <summary>A file that was cut within its last number shows it only by lacking the spare cell that its other rows end in.</summary>
    private void CheckLastRow(CountTable table, byte[] bytes)
    {
        if (table.Sheet is { Rows: [_, .., var last] } sheet && !TextFile.Decode(bytes, fileName).EndsWith('\n') && last.Filled > 1
            && last.Cells.Length >= sheet.Header.Filled && sheet.Rows.SkipLast(1).All(row => row.Cells.Length > last.Cells.Length))
        {
            table.Notes.Refuse(last, "", "The file may have been cut off within this row. If it is whole, end it with a line break.");
        }
    }

    private static string LineWord(WholeSheet sheet) => Sheet.LineWordOf(sheet.Name);

    private string PlaceOf(WholeSheet sheet, SheetRow row) => $"{Path.GetFileName(fileName)}, {LineWord(sheet)} {row.Line}";
}
