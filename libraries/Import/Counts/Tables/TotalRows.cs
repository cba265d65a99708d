namespace TrafficPlatform.Import;

/// <summary>Tells the rows that sum up others, such as "Hourly Total" or "PHF", from those that count.</summary>
internal sealed class TotalRows(CountColumns columns, SheetNumbers numbers)
{
    public const string Skipped = "Rows such as this one were taken for totals, and skipped.";

    /// <summary>A day of five-minute rows. A total without a label is looked for over no more.</summary>
    private const int MostSummedRows = 288;

    private const double Tolerance = 1e-6;

    private static readonly HashSet<string> Sums = [.. "total totals subtotal subtotals grandtotal sum".Split(' ')];

    /// <summary>What may stand beside such a word. With any other, the cell may name a street.</summary>
    private static readonly HashSet<string> Extents =
        [.. "grand sub hour hourly hr h day daily min minute am pm peak period site intersection int approach app for of".Split(' ')];

    /// <summary>What a row without a time may be called.</summary>
    private static readonly HashSet<string> Summaries = [.. "peak hour hourly average mean avg max maximum factor".Split(' ')];

    /// <param name="above">The rows of counts before it.</param>
    public bool IsTotal(SheetRow row, List<SheetRow> above)
    {
        var labels = row.Cells.Where((_, position) => position != columns[CountColumn.Class]);
        var time = columns.Has(CountColumn.Start) ? row[columns[CountColumn.Start]] : null;
        if (labels.Any(NamesSum))
        {
            return true;
        }

        if (time is null || CountTimes.IsTime(time))
        {
            return false;
        }

        return time.Length > 0 ? NamesSummary(time) : !columns.SaysWhatIsCounted(row) && (NamesSummary(row[0]) || AddsUp(row, above));
    }

    /// <summary>Whether a table's first heading, such as "Peak 15-minute flow rates", says that it is worked out from others.</summary>
    public static bool HeadsSummary(SheetRow header) => Term.Words(header[0]).Exists(Summaries.Contains);

    private static bool NamesSum(string cell) =>
        (cell.Contains("total", StringComparison.OrdinalIgnoreCase) || cell.Contains("sum", StringComparison.OrdinalIgnoreCase))
        && Term.Words(cell) is var words && words.Exists(Sums.Contains)
        && words.TrueForAll(word => Sums.Contains(word) || Extents.Contains(word) || char.IsDigit(word[0]));

    /// <summary>Vendors follow a total with rows for its classes and shares.</summary>
    private static bool NamesSummary(string cell) => Term.Words(cell).Exists(Summaries.Contains)
        || Term.Of(cell).Exists(term => term.IsClass || term.Kind is TermKind.Total or TermKind.NotVehicles);

    /// <summary>Whether each of its numbers is the sum of the same two rows or more just above it.</summary>
    private bool AddsUp(SheetRow row, List<SheetRow> above)
    {
        double[] Numbers(SheetRow of) =>
            [.. columns.Vehicles.Select(column => numbers.Read(of[column.Position], out var number) is null ? number : 0)];
        var rest = Numbers(row);
        foreach (var (summed, other) in above.TakeLast(MostSummedRows).Reverse().Index())
        {
            rest = [.. rest.Zip(Numbers(other), (left, number) => left - number)];
            if (summed > 0 && Array.TrueForAll(rest, left => Math.Abs(left) < Tolerance))
            {
                return true;
            }
        }

        return false;
    }
}
