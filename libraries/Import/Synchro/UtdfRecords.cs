using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>What one section of a UTDF file says about one node. A cell is named by its record and its column.</summary>
/// <param name="columns">Positions in a row, by names in capitals.</param>
/// <param name="line">That of its first record.</param>
internal sealed class UtdfRecords(UtdfFile file, string section, string node, Dictionary<string, int> columns, int line)
{
    /// <summary>The record of a section whose rows have no names.</summary>
    public const string Only = "";

    public const char OverriddenMark = '*';

    private const int MostIdDigits = 9;

    private readonly Dictionary<string, SheetRow> rows = new(StringComparer.OrdinalIgnoreCase);

    public string Node => node;

    public IEnumerable<string> Columns => columns.Keys;

    public static bool IsNodeId(string text) => text.Length is > 0 and <= MostIdDigits && text.All(char.IsAsciiDigit);

    public bool Has(string record) => rows.ContainsKey(record);

    public void Add(string record, SheetRow row)
    {
        if (!rows.TryAdd(record, row))
        {
            var what = record == Only ? $"Node {node}" : $"The record {Spelling.Quote(record)}";
            throw file.Problem(section, row.Line, $"{what} is given twice, first in line {rows[record].Line}.");
        }
    }

    /// <summary>Null if the file has no such record.</summary>
    public (int Line, int Column)? PlaceOf(string record, string column) =>
        rows.TryGetValue(record, out var row) && columns.TryGetValue(column, out var position) ? (row.Line, position) : null;

    /// <summary>Without the star by which Synchro marks a value that the user has set in place of the one that it worked out.</summary>
    public string Text(string record, string column) =>
        rows.GetValueOrDefault(record)?[columns.GetValueOrDefault(column, -1)].Trim(OverriddenMark, ' ') ?? "";

    /// <returns>Null for an empty cell.</returns>
    /// <exception cref="InputException">The cell is no number, or lies out of the range.</exception>
    public double? Number(string record, string column, double least, double most)
    {
        if (Text(record, column) is not { Length: > 0 } cell)
        {
            return null;
        }

        return file.Numbers.Read(cell, out var number) is { } fault ? throw Problem(record, column, fault)
            : number >= least && number <= most ? number
            : throw Problem(record, column, Invariant($"Expected a number from {least} to {most}, but found {Spelling.Quote(cell)}."));
    }

    /// <inheritdoc cref="Number"/>
    public int? Whole(string record, string column, int least, int most) => Number(record, column, least, most) switch
    {
        null => null,
        { } number when double.IsInteger(number) => (int)number,
        _ => throw Problem(record, column, $"Expected a whole number, but found {Spelling.Quote(Text(record, column))}."),
    };

    /// <exception cref="InputException">The cell is empty, is no number, or lies out of the range.</exception>
    public double Required(string record, string column, double least, double most) =>
        Number(record, column, least, most) ?? throw Empty(record, column);

    public InputException Empty(string record, string column) => Problem(record, column, "It has no value. The file may be cut short.");

    public InputException Problem(string record, string column, string message)
    {
        string?[] parts = [record == Only ? null : record, column == UtdfFile.Data ? null : column, node == "" ? null : $"of node {node}"];
        var cell = Spelling.Printable(string.Join(' ', parts.OfType<string>()));
        return file.Problem(section, rows.GetValueOrDefault(record)?.Line ?? line, $"{cell}: {message}");
    }
}
