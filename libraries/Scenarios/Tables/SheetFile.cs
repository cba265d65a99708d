using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Finds the table in a CSV file or a workbook by its header.</summary>
internal static class SheetFile
{
    public const string HiddenRowsRead = "Hidden rows, such as this one, were read too. Delete those that are not meant.";

    /// <param name="layouts">What a header may look like, the likeliest first.</param>
    /// <returns>The first table, with notes that already say what else a workbook holds. Null if there is no header.</returns>
    /// <exception cref="InputException">The file is of another kind, or cannot be read.</exception>
    public static (Sheet Sheet, SheetNotes Notes)? Open(
        ReadOnlySpan<byte> bytes, string fileName, Scenario scenario, params Func<SheetRow, bool>[] layouts)
    {
        if (Tables(bytes, fileName, layouts) is not [var sheet, .. var others])
        {
            return null;
        }

        var notes = new SheetNotes(sheet, fileName, scenario);
        if (others.Count > 0)
        {
            var names = RunWarning.Some(others.Select(other => Spelling.Quote(other.Name!)));
            var message = $"Only this sheet was read, and not {names}. To run another, move it to the front.";
            notes.Warn(WarningCodes.TablePartSkipped, sheet.Header, message);
        }

        if (sheet.Rows.Find(row => row.IsHidden) is { } hidden)
        {
            notes.Warn(WarningCodes.TableAssumed, hidden, HiddenRowsRead);
        }

        return (sheet, notes);
    }

    /// <summary>Every visible sheet of a workbook, or the one of a CSV file.</summary>
    /// <param name="mayBeHeader">Shows the separator of a CSV file, if any line passes.</param>
    /// <exception cref="InputException">The file is of another kind, or cannot be read.</exception>
    public static List<WholeSheet> ReadWhole(byte[] bytes, string fileName, Func<SheetRow, bool> mayBeHeader) => Workbook.Is(bytes)
        ? Workbook.Read(bytes, fileName).ConvertAll(sheet => new WholeSheet(',', sheet.Rows, sheet.Name))
        : [CsvSheet.ReadWhole(TextOf(bytes, fileName), fileName, mayBeHeader)];

    private static List<Sheet> Tables(ReadOnlySpan<byte> bytes, string fileName, Func<SheetRow, bool>[] layouts)
    {
        if (Workbook.Is(bytes))
        {
            return [.. Workbook.Read(bytes.ToArray(), fileName).Select(sheet => TableOn(sheet.Name, sheet.Rows, layouts)).OfType<Sheet>()];
        }

        var text = TextOf(bytes, fileName);
        return [.. layouts.Select(isHeader => CsvSheet.Read(text, fileName, isHeader)).OfType<Sheet>().Take(1)];
    }

    private static string TextOf(ReadOnlySpan<byte> bytes, string fileName) =>
        FileKinds.Misplaced(bytes, fileName, FileKind.DemandTable) is { } advice && !MayBeCsv(bytes, fileName)
            ? throw advice
            : TextFile.Decode(bytes, fileName);

    /// <summary>A title or a note in a table may hold words that are also a scenario's keys.</summary>
    private static bool MayBeCsv(ReadOnlySpan<byte> bytes, string fileName) =>
        FileKinds.Of(bytes) is FileKind.Scenario or FileKind.Experiment or FileKind.Result or FileKind.State
        && Path.GetExtension(fileName).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or "";

    private static Sheet? TableOn(string name, List<SheetRow> rows, Func<SheetRow, bool>[] layouts) =>
        layouts.Select(isHeader => Sheet.FindHeader(rows.Take(Sheet.HeaderWithinLines), row => row, isHeader))
            .FirstOrDefault(row => row is not null) is { } header
            ? new Sheet(',', header, rows.FindAll(row => row.Line > header.Line), name)
            : null;
}
