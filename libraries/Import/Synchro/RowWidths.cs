namespace TrafficPlatform.Import;

/// <summary>Finds a row that has gained or lost a cell, which puts every value after it under the wrong column.</summary>
internal static class RowWidths
{
    /// <summary>Where this share of a section's rows have one width, its writer does not leave out empty cells at their ends.</summary>
    private const double UniformShare = 0.9;

    private const int MostLostCells = 2;

    private const string Advice = "Its values would be read under the wrong columns. Look for a cell that is missing or left over, "
        + "or for a separator within a number, as in 1,880.";

    /// <param name="isText">False for a worksheet, whose rows end with their last value.</param>
    public static (SheetRow Row, string Cause)? FirstMisfit(SheetRow header, List<SheetRow> rows, bool isText)
    {
        static int FilledWidth(SheetRow row) => Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;
        var columns = FilledWidth(header);
        if (rows.Find(row => FilledWidth(row) > columns) is { } wide)
        {
            return (wide, $"The row has a value in cell {FilledWidth(wide)}, but the header has {columns} columns. {Advice}");
        }

        var (usual, alike) = rows.CountBy(row => row.Cells.Length).DefaultIfEmpty().MaxBy(width => width.Value);
        if (!isText || alike < UniformShare * rows.Count || usual < columns)
        {
            return null;
        }

        // Some programs write one record shorter than the others, and then do so for every node.
        var byRecord = rows.ToLookup(row => row[0], StringComparer.OrdinalIgnoreCase);
        bool IsAlwaysShort(SheetRow row) => byRecord[row[0]].Count() > 1 && byRecord[row[0]].All(other => other.Cells.Length < usual);
        return rows.Find(row => row.Cells.Length != usual && !IsAlwaysShort(row) && !IsTyped(row, usual, columns)) is { } odd
            ? (odd, $"The row has {odd.Cells.Length} cells, where the section's others have {usual}. {Advice}")
            : null;
    }

    /// <summary>A row that was typed in later may have just the header's columns, or stop well before them at its last value.</summary>
    private static bool IsTyped(SheetRow row, int usual, int columns) =>
        (usual > columns && row.Cells.Length == columns) || (row.Cells[^1] != "" && row.Cells.Length < columns - MostLostCells);
}
