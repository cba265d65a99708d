using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>Reads every table in some files of counts into cells, and says what it did not read.</summary>
internal sealed class CountFiles
{
    private readonly CountRemarks remarks;

    /// <exception cref="InputException">With every problem of the first table that has any, by line and column.</exception>
    public CountFiles(ImportOptions options, Scenario scenario, Lazy<SiteMatcher> matcher, CountRemarks remarks)
    {
        this.remarks = remarks;
        var mapping = options.Columns is { } path ? ColumnMapping.Parse(TextFile.ReadBytes(path), path) : new ColumnMapping();
        Tables =
            [.. options.CountFiles.SelectMany(file => new SheetTables(file, mapping, scenario, remarks).Read(TextFile.ReadBytes(file)))];
        CheckMapping(mapping, options.Columns);
        Tables.ForEach(CheckHeader);
        ThrowIfRefused();

        var sites = new TableSites(mapping, matcher, remarks);
        var read = Tables.ConvertAll(table => new CountRows(table, sites, remarks));
        if (read.TrueForAll(rows => rows.LacksSite))
        {
            Tables[0].Notes.Refuse(Tables[0].Sheet.Header, "", "Nothing says where the counts were taken. Add a column INTID or "
                + "location_name, or name the junction in a title line, or name the sheet or the file after it.");
        }

        ThrowIfRefused();
        foreach (var (table, rows) in Tables.Zip(read))
        {
            DescribeUnread(table, rows.Rows);
        }

        IsByClock = Tables.Exists(table => CountTimes.AreByClock(table.Columns));
        Cells = [.. Tables.Zip(read).SelectMany(each => OnOneClock(each.First, each.Second.Cells))];
        Starred = [.. read.SelectMany(rows => rows.Starred)];
    }

    public List<CountTable> Tables { get; }

    public List<CountCell> Cells { get; }

    /// <summary>The movements that some row marks as not existing.</summary>
    public HashSet<CountSubject> Starred { get; }

    /// <summary>Whether the times are times of day.</summary>
    public bool IsByClock { get; }

    public void ThrowIfRefused() =>
        Tables.ForEach(table => RecordFile.ThrowIfAny(table.Notes.Binder.Problems.Distinct(), table.FileName, table.Sheet.LineWord));

    private static void CheckHeader(CountTable table)
    {
        if (table.Columns.Repeated is { } heading)
        {
            table.Notes.Refuse(table.Sheet.Header, "", $"There are two {Spelling.Quote(heading)} columns, or two that mean the same.");
        }
    }

    private void CheckMapping(ColumnMapping mapping, string? path)
    {
        var headings = Tables.SelectMany(table => table.Columns.Written.Index()).ToList();
        var unused = mapping.Columns.Keys.Except(headings.Select(heading => mapping.KeyFor(heading.Index, heading.Item))).OfType<string>();
        InputProblem Unfit(string key) =>
            new(path, $"columns.{key}", "No table has this column. One such as 'column 3' needs 'headerLine'."
            + Spelling.Hint(key, headings.Select(heading => heading.Item.Text)));
        if (unused.Select(Unfit).ToList() is [_, ..] problems)
        {
            throw new InputException(problems);
        }
    }

    private void DescribeUnread(CountTable table, List<SheetRow> rows)
    {
        var (header, columns) = (table.Sheet.Header, table.Columns);
        string NameOf(int position) => header[position] is [_, ..] text ? $"column {Spelling.Quote(text)}" : ColumnMapping.KeyOf(position);
        List<string> harmless = [];
        var width = Math.Min(CountColumns.MostColumns, rows.Select(row => row.Cells.Length).Append(header.Cells.Length).Max());
        foreach (var position in Enumerable.Range(0, width).Except(columns.Positions))
        {
            var name = NameOf(position);
            var mayHoldVehicles = position >= header.Cells.Length || columns.MayHoldVehicles(position);
            var vehicles = mayHoldVehicles ? CountRemarks.Sum(rows.Select(row => row[position]), table.Sheet.Separator) : 0;
            if (vehicles == 0)
            {
                harmless.AddRange(header[position].Length > 0 ? [Spelling.Quote(header[position])] : []);
                continue;
            }

            remarks.Unread(vehicles, $"in the unknown {name}");
            var message = Invariant($"The numbers in {name} add up to {vehicles:N0}, and were not read. Say what it holds, or ignore it.");
            remarks.Warn(WarningCodes.CountsLeftOut, message, table.Notes.PlaceOf(header));
        }

        if (columns.GuessedTimes is { } times)
        {
            var edge = columns.Has(CountColumn.Start) ? "start" : "end";
            remarks.Note($"The times in {NameOf(times)} were taken for the {edge} of each count.");
        }

        if (harmless.Count > 0)
        {
            remarks.Note($"Columns that were not read: {RunWarning.Some(harmless, harmless.Count)}.");
        }

        if (rows.Find(row => row.IsHidden) is { } hidden)
        {
            table.Notes.Warn(WarningCodes.TableAssumed, hidden, SheetFile.HiddenRowsRead);
        }
    }

    /// <summary>Beside tables with times of day, one without them cannot be put in its place. It is usually their summary.</summary>
    private List<CountCell> OnOneClock(CountTable table, List<CountCell> cells)
    {
        var place = table.Notes.PlaceOf(table.Sheet.Header);
        if (IsByClock && !CountTimes.AreByClock(table.Columns))
        {
            var vehicles = TotalRows.HeadsSummary(table.Sheet.Header) ? 0 : cells.Sum(cell => cell.Vehicles ?? 0);
            remarks.Drop(vehicles, $"in the table at {place}, which has no times of day");
            table.Notes.Warn(
                WarningCodes.TablePartSkipped, table.Sheet.Header, "Unlike others, this table has no times of day. It was skipped.");
            return [];
        }

        if (CountTimes.AreMissing(table.Columns))
        {
            remarks.Warn(WarningCodes.CountsAssumed, "The table has no times, so each row was taken as one hour's vehicles.", place);
        }

        return cells;
    }
}
