using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>A CSV file or a workbook of counts, with its days averaged and its times counted from the start of the run.</summary>
internal sealed class CountTable
{
    private readonly Sheet sheet;
    private readonly string fileName;

    /// <param name="period">The stretch of the day to keep, such as <c>07:00-09:00</c>, or null for all.</param>
    /// <exception cref="InputException">With every problem, by line and column.</exception>
    public CountTable(byte[] bytes, string fileName, Scenario scenario, string? period)
    {
        this.fileName = fileName;
        (sheet, Remarks) = SheetFile.Open(bytes, fileName, scenario, CountColumns.IsHeader) ?? throw TextFile.Refuse(
            fileName,
            Invariant($"None of the first {Sheet.HeaderWithinLines} lines is a header of counts, such as DATE,TIME,INTID,NBL,NBT,NBR or ")
                + "from,to,start,end,count.",
            line: 1);
        Remarks.Warnings.AddRange(sheet.Name is null ? TextFile.EncodingWarnings(bytes, fileName) : []);
        var columns = new CountColumns(sheet.Header);
        IsByLink = columns.IsByLink;
        CheckHeader(columns);
        var rows = new CountRows(sheet, columns, Remarks);
        CheckLastRow(bytes);
        ThrowIfRefused();

        var cells = period is null ? rows.Cells : Within(period, rows);
        if (cells.Count == 0 && rows.Cells.Count > 0)
        {
            throw PeriodProblem($"The table has no counts within {period}.");
        }

        if (cells.Count == 0)
        {
            Remarks.Refuse(sheet.Header, "", "The table has a header, but no counts.");
            ThrowIfRefused();
        }

        ClockStart = rows.IsByClock ? ClockTimes.StartOf(cells.Select(cell => (cell.Time.From, cell.Time.To)).ToHashSet()) : null;
        Counts = [.. cells.GroupBy(cell => cell.Subject).SelectMany(MeanOverDays)];
        ThrowIfRefused();
        Absent = [.. rows.Starred.Except(rows.Cells.Select(cell => cell.Subject))];
        Describe(columns, cells);
    }

    public bool IsByLink { get; }

    public IReadOnlyList<TableCount> Counts { get; }

    /// <summary>The movements that the table says do not exist.</summary>
    public IReadOnlyList<CountSubject> Absent { get; }

    /// <summary>The minute of the day at which the run starts, or null if the table has no times of day.</summary>
    public double? ClockStart { get; }

    /// <summary>Holds its warnings.</summary>
    public SheetNotes Remarks { get; }

    public List<string> Notes { get; } = [];

    public void Warn(string code, string message) => Remarks.Warn(code, sheet.Header, message);

    private void ThrowIfRefused() => RecordFile.ThrowIfAny(Remarks.Binder.Problems.Distinct(), fileName, sheet.LineWord);

    private void CheckHeader(CountColumns columns)
    {
        if (columns.Repeated is { } heading)
        {
            Remarks.Refuse(sheet.Header, "", $"There are two {Spelling.Quote(heading)} columns.");
        }

        var namesSites = columns.Has(CountColumn.Id) || columns.Has(CountColumn.Name)
            || (columns.Has(CountColumn.Longitude) && columns.Has(CountColumn.Latitude));
        if (!IsByLink && !namesSites)
        {
            Remarks.Refuse(
                sheet.Header, "", "No column says where the counts were taken. Add INTID, location_name, or longitude and latitude.");
        }

        ThrowIfRefused();
    }

    /// <summary>A file that was cut within its last number shows it only by lacking the spare cell that its other rows end in.</summary>
    private void CheckLastRow(byte[] bytes)
    {
        if (sheet is { Name: null, Rows: [_, .., var last] } && !TextFile.Decode(bytes, fileName).EndsWith('\n') && last.Filled > 1
            && last.Cells.Length >= sheet.Header.Filled && sheet.Rows.SkipLast(1).All(row => row.Cells.Length > last.Cells.Length))
        {
            Remarks.Refuse(last, "", "The file may have been cut off within this row. If it is whole, end it with a line break.");
        }
    }

    private static InputException PeriodProblem(string message) => new([new InputProblem(null, ImportOptions.PeriodPlace, message)]);

    private static List<CountCell> Within(string period, CountRows rows)
    {
        if (CountTimes.Stretch(period) is not var (from, to))
        {
            throw PeriodProblem($"The period of the counts is written as 07:00-09:00, but this is {Spelling.Quote(period)}.");
        }

        return rows.IsByClock
            ? rows.Cells.FindAll(cell => ClockTimes.Since(from, (cell.Time.From, cell.Time.To)).To <= to - from)
            : throw PeriodProblem("A period can be chosen only from counts that have times of day.");
    }

    private List<TableCount> MeanOverDays(IGrouping<CountSubject, CountCell> cells)
    {
        foreach (var day in cells.GroupBy(cell => cell.Time.Day).Select(day => day.OrderBy(cell => cell.Time.From).ToList()))
        {
            foreach (var (earlier, later) in day.Zip(day.Skip(1)).Where(pair => pair.Second.Time.From < pair.First.Time.To))
            {
                Remarks.Refuse(
                    later.Row, "", $"This counts the same place and time as {sheet.LineWord} {earlier.Row.Line}. Keep one of them.");
            }
        }

        return
        [
            .. from cell in cells
               group cell by ClockTimes.Since(ClockStart ?? 0, (cell.Time.From, cell.Time.To)) into days
               orderby days.Key
               select new TableCount(cells.Key, days.Key.From, days.Key.To, days.Average(cell => cell.Vehicles), days.First().Row),
        ];
    }

    private void Describe(CountColumns columns, List<CountCell> cells)
    {
        if (ClockStart is { } start)
        {
            var end = CountTimes.Format(start + Counts.Max(count => count.ToMin));
            Notes.Add($"The counts run from {CountTimes.Format(start)} to {end}. The scenario's time 0 is their start.");
        }

        if (columns.NamesLegs)
        {
            Notes.Add("A column such as n_appr_cars_l was read as the north leg, so as southbound traffic.");
        }

        if (columns.Movements.Any(movement => movement.Count() > 1))
        {
            Notes.Add("The classes of vehicle of each movement were added up, and all run as cars.");
        }

        if (columns.Ignored.Count > 0)
        {
            Notes.Add($"Columns that were not read: {RunWarning.Some(columns.Ignored.Select(Spelling.Quote), columns.Ignored.Count)}.");
        }

        var sharesTimes = cells.Count > Counts.Count;
        if (cells.Select(cell => Spelling.Quote(cell.Time.Day)).Distinct().ToList() is [_, _, ..] days)
        {
            Warn(WarningCodes.CountsAssumed, $"The counts are from several days, {RunWarning.Some(days)}, and were taken as one"
                + (sharesTimes ? ", with the mean of those that share a time of day" : "") + ". Delete the days that are not meant.");
        }
    }
}
