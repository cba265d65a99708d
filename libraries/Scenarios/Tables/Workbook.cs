using System.Globalization;
using System.IO.Compression;
using ClosedXML.Excel;
using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Scenarios;

/// <summary>
/// Reads .xlsx and .xls, and writes .xlsx. A cell is read as the text that a CSV file would have for it, with no rounding.
/// </summary>
internal static class Workbook
{
    /// <summary>A workbook is held in memory whole, at many times this size. It is enough for some 100,000 rows of demand.</summary>
    private const long MostUnpackedBytes = 32L << 20;

    private const int FirstNameOffset = 30;

    private const string Unreadable =
        "The workbook cannot be read. Save it again from a spreadsheet program, as .xlsx or as CSV, and without a password.";

    /// <summary>The ids of Excel's own formats 0% and 0.00%.</summary>
    private static readonly int[] PercentFormats = [9, 10];

    /// <summary>A time of day is a date within the first days of a spreadsheet's calendar.</summary>
    private static readonly DateTime FirstRealDate = new(1904, 2, 1);

    public static bool Is(ReadOnlySpan<byte> bytes) => IsZipped(bytes) || BinaryWorkbook.Is(bytes);

    /// <summary>Goes by the name of a zip's first entry, so a zip that only holds a workbook among other files is none.</summary>
    private static bool IsZipped(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK"u8) && bytes.Length > FirstNameOffset
        && bytes[FirstNameOffset..] is var name
        && (name.StartsWith("[Content_Types]"u8) || name.StartsWith("xl/"u8)
            || name.StartsWith("_rels/"u8) || name.StartsWith("docProps/"u8));

    /// <summary>The visible worksheets in their order, each with its rows that are not empty.</summary>
    /// <exception cref="InputException">The workbook is damaged or too large.</exception>
    public static List<(string Name, List<SheetRow> Rows)> Read(byte[] bytes, string fileName)
    {
        try
        {
            if (BinaryWorkbook.Is(bytes))
            {
                return BinaryWorkbook.Read(bytes, fileName);
            }

            CheckSize(bytes, fileName);
            using var book = new XLWorkbook(new MemoryStream(bytes));
            var cellsLeft = (long)ScenarioLimits.Values;
            SheetRow RowOf(IGrouping<int, IXLCell> used)
            {
                var width = used.Max(cell => cell.Address.ColumnNumber);
                var cells = (cellsLeft -= width) >= 0 ? new string[width] : throw TooLarge(fileName);
                Array.Fill(cells, "");
                used.ToList().ForEach(cell => cells[cell.Address.ColumnNumber - 1] = TextOf(cell));
                return new SheetRow(used.Key, cells) { IsHidden = used.First().WorksheetRow().IsHidden };
            }

            return
            [
                .. from sheet in book.Worksheets.OrderBy(sheet => sheet.Position)
                   where sheet.Visibility == XLWorksheetVisibility.Visible
                   let rows = sheet.CellsUsed(XLCellsUsedOptions.Contents)
                       .GroupBy(cell => cell.Address.RowNumber).Select(RowOf)
                   select (sheet.Name, rows.Where(row => row.Filled > 0).OrderBy(row => row.Line).ToList()),
            ];
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library reports a damaged part through whatever exception its parsing runs into.
            throw TextFile.Refuse(fileName, Unreadable);
        }
    }

    /// <summary>Text is stored as text, so no id turns into a number or a formula.</summary>
    public static byte[] Write(string sheetName, IEnumerable<object?[]> rows) => Write([(sheetName, rows)]);

    /// <inheritdoc cref="Write(string, IEnumerable{object?[]})"/>
    public static byte[] Write(IEnumerable<(string Name, IEnumerable<object?[]> Rows)> sheets)
    {
        using var book = new XLWorkbook();
        foreach (var (sheet, rows) in sheets.Select(each => (book.AddWorksheet(each.Name), each.Rows)))
        {
            foreach (var (row, cells) in rows.Index())
            {
                foreach (var (column, value) in cells.Index())
                {
                    sheet.Cell(row + 1, column + 1).Value = value is Enum choice
                        ? choice.ToString().ToLowerInvariant()
                        : XLCellValue.FromObject(value, CultureInfo.InvariantCulture);
                }
            }
        }

        using var content = new MemoryStream();
        book.SaveAs(content);
        return content.ToArray();
    }

    /// <summary>The bytes are counted as they come, since a zip's headers may lie.</summary>
    private static void CheckSize(byte[] bytes, string fileName)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        var (buffer, left) = (new byte[1 << 16], MostUnpackedBytes);
        foreach (var entry in zip.Entries)
        {
            using var content = entry.Open();
            for (int count; (count = content.Read(buffer)) > 0;)
            {
                left = count <= left ? left - count : throw TooLarge(fileName);
            }
        }
    }

    public static InputException TooLarge(string fileName) => TextFile.Refuse(
        fileName, Invariant($"The workbook is past the limit of {MostUnpackedBytes >> 20} MB unpacked, or of {ScenarioLimits.Values:N0} ")
            + "cells. Save the table as CSV.");

    /// <param name="format">The code of the cell's format, and <paramref name="formatId"/> its number if it is one of Excel's own.</param>
    public static string TextOf(XLCellValue cell, string format, int formatId) => cell switch
    {
        { IsNumber: true } when IsPercent(format, formatId) => Invariant($"{(decimal)cell.GetNumber() * 100}%"),
        { IsNumber: true } => SheetNumbers.Unambiguous(cell.GetNumber()),
        { IsTimeSpan: true } => ClockTimes.Format(cell.GetTimeSpan()),
        { IsDateTime: true } when cell.GetDateTime() < FirstRealDate => ClockTimes.Format(cell.GetDateTime().TimeOfDay),

        // A time that a formula has added up may fall just short of its minute.
        { IsDateTime: true } => Invariant($"{cell.GetDateTime().AddSeconds(0.5):yyyy-MM-dd HH:mm}"),
        _ => Sheet.Trim(cell.ToString(CultureInfo.InvariantCulture)),
    };

    /// <summary>A formula is never run. Its cell is what the spreadsheet last showed, or the formula if it was never worked out.</summary>
    private static string TextOf(IXLCell cell) => cell is { CachedValue.IsBlank: true, HasFormula: true }
        ? $"={cell.FormulaA1}"
        : TextOf(cell.CachedValue, cell.Style.NumberFormat.Format, cell.Style.NumberFormat.NumberFormatId);

    /// <summary>A percent sign in quotes or after a backslash is only shown, and does not scale the number.</summary>
    private static bool IsPercent(string format, int formatId) =>
        PercentFormats.Contains(formatId)
        || format.Replace("\\%", "", StringComparison.Ordinal).Split('"').Where((_, part) => part % 2 == 0)
            .Any(part => part.Contains('%', StringComparison.Ordinal));
}
