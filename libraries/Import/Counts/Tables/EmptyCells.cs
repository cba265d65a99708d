using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>What an empty cell in a table of counts stands for.</summary>
public enum EmptyCells
{
    /// <summary>No vehicles if its file holds no zero at all, and otherwise a gap.</summary>
    Automatic,

    /// <summary>No vehicles.</summary>
    Zero,

    /// <summary>A count that is missing, and is filled from those before and after.</summary>
    Gap,
}

/// <summary>Settles which empty cells and missing rows are zeros. The others are gaps.</summary>
/// <param name="filesWithZeros">The files in which some count is written as 0.</param>
internal sealed class EmptyCellRule(EmptyCells choice, IReadOnlySet<string> filesWithZeros, CountRemarks remarks)
{
    /// <param name="cells">One for each subject and time.</param>
    /// <returns>The cells that have a number.</returns>
    public List<CountCell> Apply(List<CountCell> cells)
    {
        var given = cells.FindAll(cell => cell.Vehicles is not null);
        var counted = given.Select(cell => cell.Subject).ToHashSet();
        var surveyed = given.Select(cell => (cell.Subject.Site, cell.Time)).ToHashSet();
        var empty = cells.Where(cell => cell is { Vehicles: null, IsMissing: false }).Concat(MissingRows(cells));

        // Unless the user says so, a time at which the whole site is empty was not counted, nor was a movement that always is.
        bool IsLikelyZero(CountCell cell) => counted.Contains(cell.Subject) && surveyed.Contains((cell.Subject.Site, cell.Time))
            && !filesWithZeros.Contains(cell.Source.Table.FileName);
        var zeros = empty.Where(cell => choice == EmptyCells.Zero || (choice == EmptyCells.Automatic && IsLikelyZero(cell))).ToList();
        if (choice == EmptyCells.Automatic && zeros is [var first, ..])
        {
            var message = Invariant(
                $"The file holds no zero, so its empty cells and missing rows were taken as no vehicles: {zeros.Count:N0}. ")
                + "If counts are missing there, choose gaps for empty cells.";
            remarks.Warn(WarningCodes.CountsAssumed, message, first.Source.Place);
        }

        counted.UnionWith(zeros.Select(cell => cell.Subject));
        WarnOfUncounted([.. cells.Where(cell => !counted.Contains(cell.Subject)).DistinctBy(cell => cell.Subject)]);
        return [.. given, .. zeros.Select(cell => cell with { Vehicles = 0 })];
    }

    /// <summary>
    /// A table with a row for each movement may leave out those without vehicles, while the rest of the site is counted.
    /// </summary>
    private static IEnumerable<CountCell> MissingRows(List<CountCell> cells) =>
        from cell in cells
        where cell.Subject.Site is not null && cell.Source.Table.Columns.SaysWhatIsCounted(cell.Source.Row)
        group cell by (cell.Subject.Site, cell.Time.Day, cell.Time.To - cell.Time.From) into site
        let times = site.Select(cell => cell.Time).Distinct().ToList()
        from movement in site.GroupBy(cell => cell.Subject)
        from time in times.Except(movement.Select(cell => cell.Time))
        select movement.First() with { Time = time, Vehicles = null };

    private void WarnOfUncounted(List<CountCell> uncounted)
    {
        foreach (var label in uncounted.GroupBy(cell => cell.Subject.Label))
        {
            var sites = label.Select(cell => cell.Subject.Site).OfType<CountSite>().Select(site => Spelling.Quote($"{site}")).ToList();
            var message = $"{Spelling.Quote(label.Key)} has no values{(sites is [] ? "" : $" at {RunWarning.Some(sites)}")}, and carries "
                + "only what other counts send over it. Write 0 or * if it has no traffic.";
            remarks.Warn(WarningCodes.CountsAssumed, message, label.First().Source.Place);
        }
    }
}
