namespace TrafficPlatform.Import;

/// <summary>The counts of one file or several, with their days averaged and their times counted from the start of the run.</summary>
internal sealed class CountSurvey
{
    private readonly CountFiles files;

    /// <exception cref="InputException">A file has problems, or no count lies in the period.</exception>
    public CountSurvey(ImportOptions options, Scenario scenario, Lazy<SiteMatcher> matcher)
    {
        files = new CountFiles(options, scenario, matcher, Remarks);
        var sums = new CellSums(Remarks).Of(RowLengths.Apply(files.Cells, Remarks));
        files.ThrowIfRefused();

        var filesWithZeros = files.Cells.Where(cell => cell.Vehicles == 0).Select(cell => cell.Source.Table.FileName).ToHashSet();
        var numbered = new EmptyCellRule(options.EmptyCells, filesWithZeros, Remarks).Apply(sums);
        if (numbered.Count == 0)
        {
            files.Tables[0].Notes.Refuse(files.Tables[0].Sheet.Header, "", "The table has a header, but no counts.");
            files.ThrowIfRefused();
        }

        VehiclesInFiles = Total(numbered) + Remarks.LeftOut.Sum(part => part.Vehicles);
        var cells = options.Period is { } period ? Within(period, numbered) : numbered;
        ClockStart = files.IsByClock ? ClockTimes.StartOf(cells.Select(cell => (cell.Time.From, cell.Time.To)).ToHashSet()) : null;
        Counts = [.. cells.GroupBy(cell => cell.Subject).SelectMany(MeanOverDays)];
        files.ThrowIfRefused();
        Absent = [.. files.Starred.Except(numbered.Select(cell => cell.Subject))];
        HasSeveralSheets = files.Tables.DistinctBy(table => (table.FileName, table.Sheet.Name)).Count() > 1;
        Describe(cells);
    }

    public IReadOnlyList<TableCount> Counts { get; }

    /// <summary>The movements that the tables say do not exist.</summary>
    public IReadOnlyList<CountSubject> Absent { get; }

    /// <summary>The minute of the day at which the run starts, or null if the tables have no times of day.</summary>
    public double? ClockStart { get; }

    /// <summary>All that the files count, without their totals.</summary>
    public double VehiclesInFiles { get; }

    public CountRemarks Remarks { get; } = new();

    public IEnumerable<RunWarning> Warnings => files.Tables.SelectMany(table => table.Notes.Warnings).Concat(Remarks.Warnings);

    /// <summary>Whether a line alone does not say where a count stands.</summary>
    public bool HasSeveralSheets { get; }

    /// <summary>Warns of the counts as a whole.</summary>
    public void Warn(string code, string message) =>
        Remarks.Warn(code, message, files.Tables[0].Notes.PlaceOf(files.Tables[0].Sheet.Header));

    private static double Total(IEnumerable<CountCell> cells) => cells.Sum(cell => cell.Vehicles ?? 0);

    private static InputException PeriodProblem(string message) => new([new InputProblem(null, ImportOptions.PeriodPlace, message)]);

    private List<CountCell> Within(string period, List<CountCell> cells)
    {
        if (CountTimes.Stretch(period) is not var (from, to))
        {
            throw PeriodProblem($"The period of the counts is written as 07:00-09:00, but this is {Spelling.Quote(period)}.");
        }

        if (!files.IsByClock)
        {
            throw PeriodProblem("A period can be chosen only from counts that have times of day.");
        }

        var within = cells.FindAll(cell => ClockTimes.Since(from, (cell.Time.From, cell.Time.To)).To <= to - from);
        Remarks.Drop(Total(cells) - Total(within), $"outside the period {period}");
        var (first, last) = (CountTimes.Format(cells.Min(cell => cell.Time.From)), CountTimes.Format(cells.Max(cell => cell.Time.To)));
        return within.Count > 0 ? within : throw PeriodProblem($"There are no counts within {period}. They run from {first} to {last}.");
    }

    private List<TableCount> MeanOverDays(IGrouping<CountSubject, CountCell> cells)
    {
        List<TableCount> counts =
        [
            .. from cell in cells
               group cell by ClockTimes.Since(ClockStart ?? 0, (cell.Time.From, cell.Time.To)) into days
               orderby days.Key
               select new TableCount(cells.Key, days.Key.From, days.Key.To, Total(days) / days.Count(), days.First().Source),
        ];
        foreach (var (earlier, later) in counts.Zip(counts.Skip(1)).Where(pair => pair.Second.FromMin < pair.First.ToMin).Take(1))
        {
            later.Source.Refuse(
                "", $"This overlaps another day's interval at {earlier.Source.Place}, so they have no mean. Keep one day.");
        }

        return counts;
    }

    private void Describe(List<CountCell> cells)
    {
        if (ClockStart is { } start)
        {
            var end = CountTimes.Format(start + Counts.Max(count => count.ToMin));
            Remarks.Notes.Insert(0, $"The counts run from {CountTimes.Format(start)} to {end}. The scenario's time 0 is their start.");
        }

        var sharesTimes = cells.Count > Counts.Count;
        Remarks.Drop(sharesTimes ? Total(cells) - Counts.Sum(count => count.Vehicles) : 0, "in taking the mean of several days");
        if (cells.Select(cell => Spelling.Quote(cell.Time.Day)).Distinct().ToList() is [_, _, ..] days)
        {
            Warn(WarningCodes.CountsAssumed, $"The counts are from several days, {RunWarning.Some(days)}, and were taken as one"
                + (sharesTimes ? ", with the mean of those that share a time of day" : "") + ". Delete the days that are not meant.");
        }
    }
}
