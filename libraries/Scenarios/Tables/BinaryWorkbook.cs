using System.Globalization;
using System.Text;
using ClosedXML.Excel;
using ExcelDataReader;

namespace TrafficPlatform.Scenarios;

/// <summary>Reads .xls, the format of Excel up to 2003, which counting firms still send.</summary>
internal static class BinaryWorkbook
{
    /// <summary>The least that a compound file holds.</summary>
    private const int HeaderBytes = 512;

    static BinaryWorkbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>A workbook with a password starts in the same way, and then cannot be read.</summary>
    public static bool Is(ReadOnlySpan<byte> bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..] && bytes.Length > HeaderBytes;

    /// <inheritdoc cref="Workbook.Read"/>
    public static List<(string Name, List<SheetRow> Rows)> Read(byte[] bytes, string fileName)
    {
        using var reader = ExcelReaderFactory.CreateBinaryReader(new MemoryStream(bytes));
        List<(string, List<SheetRow>)> sheets = [];
        var cellsLeft = (long)ScenarioLimits.Values;
        do
        {
            if (reader.VisibleState != "visible")
            {
                continue;
            }

            List<SheetRow> rows = [];
            for (var line = 1; reader.Read(); line++)
            {
                var width = (cellsLeft -= Math.Max(1, reader.FieldCount)) >= 0 ? reader.FieldCount : throw Workbook.TooLarge(fileName);
                string[] cells = [.. Enumerable.Range(0, width).Select(column => TextOf(reader, column))];
                rows.Add(new SheetRow(line, cells) { IsHidden = reader.RowHeight == 0 });
            }

            sheets.Add((reader.Name, rows.FindAll(row => row.Filled > 0)));
        }
        while (reader.NextResult());
        return sheets;
    }

    /// <summary>The reader gives no value for a formula's failure, which must not pass for an empty cell.</summary>
    private static string TextOf(IExcelDataReader reader, int column) => reader.GetCellError(column) is { } error
        ? $"#{error.ToString().Replace("_", "", StringComparison.Ordinal).ToUpperInvariant()}!"
        : Workbook.TextOf(
            XLCellValue.FromObject(reader.GetValue(column), CultureInfo.InvariantCulture),
            reader.GetNumberFormatString(column) ?? "",
            reader.GetNumberFormatIndex(column));
}
