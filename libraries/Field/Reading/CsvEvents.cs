using System.Globalization;
using System.Text;
using nietras.SeparatedValues;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using static System.FormattableString;

namespace TrafficPlatform.Field;

/// <summary>Reads the events of a CSV file row by row, so that it may be of any size.</summary>
/// <param name="Top">Its header, or its first row if it has none.</param>
internal sealed record CsvEvents(LogFile File, Encoding Encoding, char Separator, SheetRow Top, LogColumns Columns, bool HasHeader)
{
    /// <summary>Room for a header below many lines of titles.</summary>
    public const int HeadBytes = 16 * 1024;

    private const int RowsBetweenChecks = 1 << 16;

    /// <returns>Null if the file is not a log.</returns>
    /// <exception cref="InputException">It is not text, or its header lacks a column.</exception>
    public static CsvEvents? Find(LogFile file, byte[] head)
    {
        var (text, encoding) = (TextOf(head, file.Name), TextFile.EncodingOf(WholeLines(head), file.Name));
        if (CsvSheet.Read(text, file.Name, row => LogColumns.Of(row.Cells).AreNearlyEnough) is { } sheet)
        {
            var columns = LogColumns.Of(sheet.Header.Cells);
            return columns.AreEnough
                ? new(file, encoding, sheet.Separator, sheet.Header, columns, HasHeader: true)
                : throw TextFile.Refuse(file.Name, columns.Lack, sheet.Header.Line);
        }

        // Below some other header, rows of times and numbers are another table, such as one of counts.
        bool HasOtherHeader(Sheet sheet) => text.Split('\n').Take(sheet.Header.Line - 1)
            .Any(line => line.Split(sheet.Separator) is var cells && cells.Length == sheet.Header.Cells.Length && !cells.Contains(""));
        return CsvSheet.Read(text, file.Name, row => LogColumns.Guess(row.Cells) is not null) is { } bare
            && LogColumns.Guess(bare.Header.Cells) is { } guessed && !HasOtherHeader(bare)
            ? new(file, encoding, bare.Separator, bare.Header, guessed, HasHeader: false)
            : null;
    }

    /// <summary>The whole lines of a file's head.</summary>
    public static string TextOf(byte[] head, string fileName)
    {
        var text = TextFile.Decode(WholeLines(head), fileName);
        return head.Length < HeadBytes ? text : text[..(text.LastIndexOf('\n') + 1)];
    }

    /// <summary>Reads a whole number as spreadsheets and data frames write it, such as 82 or 82.0. 1,000 could be two numbers.</summary>
    public static long? Whole(ReadOnlySpan<char> cell) =>
        long.TryParse(cell, NumberStyles.Integer, CultureInfo.InvariantCulture, out var whole) ? whole
        : cell is [.., '.' or ',', _, _, _] ? null
        : double.TryParse(cell.ToString().Replace(',', '.'), CultureInfo.InvariantCulture, out var number) && double.IsInteger(number)
            ? long.CreateSaturating(number)
        : null;

    /// <summary>A signal's id without what a data frame or a guard against formulas has added.</summary>
    public static ReadOnlySpan<char> SignalId(ReadOnlySpan<char> cell) => cell switch
    {
        ['\'', '=' or '+' or '-' or '@', ..] => cell[1..],
        [_, .., '.', '0'] when !cell[..^2].ContainsAnyExceptInRange('0', '9') => cell[..^2],
        _ => cell,
    };

    /// <exception cref="InputException">A row cannot be read, or the log becomes too large.</exception>
    public void ReadInto(EventLog log, TimeStamps times, CancellationToken cancellation)
    {
        using var text = new StreamReader(File.Open(), Encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
        var before = HasHeader ? Top.Line + Top.Cells.Sum(cell => cell.Count('\n')) : Top.Line - 1;
        for (var skipped = 0; skipped < before; skipped++)
        {
            text.ReadLine();
        }

        var options = new SepReaderOptions(new Sep(Separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        var line = before + 1;
        List<int> notes = [];
        try
        {
            var named = Columns.Signal < 0 ? log.Signal(LogColumns.SignalInName(File.Name)) : null;
            var needed = 1 + new[] { Columns.Time, Columns.Date, Columns.Signal, Columns.Code, Columns.Parameter }.Max();
            using var reader = options.From(text);
            for (; reader.MoveNext(); line = before + reader.Current.LineNumberToExcl)
            {
                var row = reader.Current;
                log.Admit(1);
                if (row.ColCount >= needed && Whole(row[Columns.Code].Span) is { } code && row[0].Span is not ['#', ..])
                {
                    var signal = named ?? log.Signal(SignalId(row[Columns.Signal].Span));
                    var parameter = Whole(row[Columns.Parameter].Span)
                        ?? (EventLog.Uses(code) ? throw NoNumber("parameter", row[Columns.Parameter].ToString()) : 0);
                    EventLog.Add(signal, times.Read(Stamp(row)), code, parameter);
                }
                else if (IsNote(new SheetRow(line, [.. row[..].ToStringsArray().Select(Sheet.Trim)]), needed))
                {
                    notes.Add(line);
                }

                if (log.Rows % RowsBetweenChecks == 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                }
            }
        }
        catch (Exception error) when (error is FormatException or NotSupportedException)
        {
            var cause = error is FormatException ? error.Message : "A row is too long. Look for a quotation mark that is never closed.";
            throw TextFile.Refuse(File.Name, cause, line);
        }

        if (notes.Count > 0)
        {
            var message = Invariant($"Lines that hold no event, such as this one, were skipped: {notes.Count:N0} in all.");
            log.Warnings.Add(new(WarningCodes.TablePartSkipped, message, Invariant($"{File.Name}, line {notes[0]}")));
        }
    }

    /// <summary>A head may end within a character.</summary>
    private static byte[] WholeLines(byte[] head) =>
        head.Length < HeadBytes ? head : head[..(head.AsSpan().LastIndexOfAny((byte)'\n', (byte)'\r') + 1)];

    private static FormatException NoNumber(string what, string cell) =>
        new($"Expected a whole number as the {what}, but found {(cell.Length == 0 ? "nothing" : Spelling.Quote(cell))}.");

    private ReadOnlySpan<char> Stamp(SepReader.Row row) =>
        Columns.Date < 0 ? row[Columns.Time].Span : $"{row[Columns.Date].Span} {row[Columns.Time].Span}";

    /// <summary>Judges a row that is no event. Empty rows, comments and the header of an appended file need no word.</summary>
    /// <returns>True for a remark, such as the count that a database writes below its rows.</returns>
    /// <exception cref="FormatException">It is meant as an event.</exception>
    private bool IsNote(SheetRow row, int neededCells) =>
        !(row.Cells.All(cell => cell.Trim('-', '\u001A').Length == 0) || row.HasCommentMark || LogColumns.Of(row.Cells) == Columns)
        && (row.Filled == 1 && !TimeStamps.IsOne(row[Columns.Time]) ? true
            : row.Cells.Length < neededCells ? throw new FormatException($"The row has only {row.Cells.Length} of {neededCells} cells.")
            : throw NoNumber("event's code", row[Columns.Code]));
}
