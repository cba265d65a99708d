using System.Globalization;
using System.Text.RegularExpressions;

namespace TrafficPlatform.Scenarios;

/// <summary>Reads the numbers of one table, whose cells together tell whether its decimal mark is a point or a comma.</summary>
internal sealed partial class SheetNumbers
{
    private readonly char separator;
    private readonly char? decimalMark;

    public SheetNumbers(IEnumerable<string> cells, char separator)
    {
        this.separator = separator;
        decimalMark = cells.Select(cell => PlainMark(Compact(cell))).OfType<char>().Distinct().ToArray() is [var only] ? only : null;
    }

    /// <summary>Null if the table's cells do not tell.</summary>
    public char? DecimalMark => decimalMark;

    /// <summary>A number as text that cannot be taken for thousands.</summary>
    public static string Unambiguous(double number) =>
        number.ToString(CultureInfo.InvariantCulture) is var text && Ambiguous().IsMatch(text) ? $"{text}0" : text;

    /// <summary>Whether a comma between two cells may be the one in a number such as 1,200.</summary>
    public static bool MayBeThousands(string before, string after) => Ambiguous().IsMatch($"{before},{after.Split('.')[0]}");

    /// <summary>Returns what is wrong with the cell, or null.</summary>
    public string? Read(string cell, out double number)
    {
        number = 0;
        var text = Compact(cell);

        // A point in a comma-separated file is a decimal point, since a locale that groups with points separates with semicolons.
        var mark = PlainMark(text) ?? decimalMark ?? (separator == ',' && !text.Contains(',') ? '.' : (char?)null);
        if (mark is null && Ambiguous().IsMatch(text))
        {
            var (whole, part) = (text[..^4], text[^3..]);
            return $"{Spelling.Quote(cell)} is ambiguous. Write {whole}{part} for thousands, or {whole}{text[^4]}{part}0 for decimals.";
        }

        var plain = mark == ',' ? string.Concat(text.Select(letter => letter switch { ',' => '.', '.' => ',', _ => letter })) : text;
        return Number().IsMatch(plain) && double.TryParse(plain, NumberStyles.Float | NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out number)
            ? null
            : $"Expected a number, but found {(cell.Length == 0 ? "an empty cell" : Spelling.Quote(cell))}.";
    }

    private static string Compact(string cell) => GroupSpace().Replace(cell, "").Replace('\u2212', '-');

    /// <summary>The decimal mark, if the text alone shows it.</summary>
    private static char? PlainMark(string text)
    {
        var last = text.AsSpan().LastIndexOfAny(".,");
        if (last < 0 || Ambiguous().IsMatch(text))
        {
            return null;
        }

        var repeated = text.IndexOf(text[last]) < last;
        return (text[last] == '.') == repeated ? ',' : '.';
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex(@"^[+-]?([0-9]*|[0-9]{1,3}(,[0-9]{3})+)(\.[0-9]*)?([eE][+-]?[0-9]+)?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"(?<=[0-9])[\s'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex GroupSpace();
}
