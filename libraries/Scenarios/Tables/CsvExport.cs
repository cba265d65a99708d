using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace TrafficPlatform.Scenarios;

/// <summary>Writes CSV that is the same in every locale, and in which no text can run as a spreadsheet formula.</summary>
public static class CsvExport
{
    // Semicolons and tabs split cells where they are the list separator.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    public static string Table(IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows) =>
        rows.Aggregate(new StringBuilder(Row(header)), (text, row) => text.Append(Row(row))).ToString();

    /// <summary>One line, with its line feed. Null is an empty cell.</summary>
    public static string Row(params IEnumerable<object?> cells) => string.Join(',', cells.Select(Cell)) + "\n";

    private static string Cell(object? value) => value switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        double number when !double.IsFinite(number) => "",
        Enum choice => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString()),
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => Text(value.ToString() ?? ""),
    };

    private static string Text(string text)
    {
        // An apostrophe makes a spreadsheet show the cell as text. A plain negative number, as many SUMO ids are, needs none.
        if (text is ['\t' or '\r', ..] || (text.TrimStart() is ['=' or '+' or '-' or '@', ..] && !IsNegativeInteger(text)))
        {
            text = "'" + text;
        }

        return text.AsSpan().IndexOfAny(NeedQuotes) < 0 ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    private static bool IsNegativeInteger(string text) => text is ['-', _, ..] && text.Skip(1).All(char.IsAsciiDigit);
}
