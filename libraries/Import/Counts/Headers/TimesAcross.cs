namespace TrafficPlatform.Import;

/// <summary>Rewrites a table with a row for each movement and a column for each time, so that each count has a row.</summary>
internal static class TimesAcross
{
    private const int FewestTimes = 2;

    /// <summary>The new rows keep their line. Any other table stays as it is.</summary>
    public static WholeSheet Unfold(WholeSheet sheet)
    {
        List<SheetRow> rows = [];
        (SheetRow Row, int[] Times, int[] Others)? header = null;
        foreach (var row in sheet.Rows)
        {
            if (row.Cells.Any(NamesMovements) && TimesIn(row) is { Length: >= FewestTimes } found)
            {
                int[] kept = [.. Enumerable.Range(found[0], row.Cells.Length - found[0]).Except(found).Where(at => !IsSum(row[at]))];
                header = (row, found, kept);
                rows.Add(
                    row with { Cells = [.. row.Cells[..found[0]], "start_time", ColumnMapping.Count, .. kept.Select(at => row[at])] });
            }
            else if (header is var (top, times, others) && times.Any(at => HeaderRows.IsFigure(row[at]) || Sheet.IsError(row[at])))
            {
                // The other columns stand once, so that what they hold is not multiplied.
                IEnumerable<string> Others(int time) => others.Select(at => time == times[0] ? row[at] : "");
                rows.AddRange(times.Select(at => row with { Cells = [.. row.Cells[..times[0]], top[at], row[at], .. Others(at)] }));
            }
            else
            {
                rows.Add(row);
            }

            if (rows.Count > ScenarioLimits.Values)
            {
                throw new InputException(FormattableString.Invariant($"A table can have at most {ScenarioLimits.Values:N0} counts."));
            }
        }

        return header is null ? sheet : sheet with { Rows = rows };
    }

    private static bool NamesMovements(string cell) => cell is [not (>= '0' and <= '9'), ..]
        && CountColumns.RoleOf(cell) is CountColumn.Movement or CountColumn.ToLink or CountColumn.FromLink;

    /// <summary>None unless the first two stand side by side, which they do not in a title such as "From 07:00 to 09:00".</summary>
    private static int[] TimesIn(SheetRow row) =>
        Enumerable.Range(0, row.Cells.Length).Where(at => CountTimes.IsClock(row[at])).ToArray() is [var first, var second, ..] times
            && second == first + 1 ? times : [];

    private static bool IsSum(string heading) => Term.Of(heading).Exists(term => term.Kind is TermKind.Total or TermKind.NotVehicles);
}
