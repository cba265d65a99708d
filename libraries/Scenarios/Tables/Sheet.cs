using System.Text.RegularExpressions;

namespace TrafficPlatform.Scenarios;

/// <summary>A row of trimmed cells. A cell past its end is empty.</summary>
internal sealed record SheetRow(int Line, string[] Cells)
{
    public string this[int column] => (uint)column < Cells.Length ? Cells[column] : "";

    /// <summary>Whether a workbook hides it, by hand or by a filter.</summary>
    public bool IsHidden { get; init; }

    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>Whether it starts as a comment does. <see cref="SheetNotes"/> decides whether it is one.</summary>
    public bool HasCommentMark => this[0] is ['#', ..] or ['/', '/', ..];
}

/// <summary>All the rows of a CSV file or a worksheet that are not empty, for a reader that also needs the titles.</summary>
/// <inheritdoc cref="Sheet"/>
internal sealed record WholeSheet(char Separator, List<SheetRow> Rows, string? Name = null);

/// <summary>The rows of a CSV file or a worksheet from its header on, without titles and empty rows.</summary>
/// <param name="Separator">A comma for a worksheet, whose numbers have a decimal point as those of such a file do.</param>
/// <param name="Name">The worksheet's, or null for a CSV file.</param>
internal sealed partial record Sheet(char Separator, SheetRow Header, List<SheetRow> Rows, string? Name = null)
{
    public const int HeaderWithinLines = 100;

    /// <summary>What a message puts before the number of a row.</summary>
    public string LineWord => LineWordOf(Name);

    /// <inheritdoc cref="LineWord"/>
    public static string LineWordOf(string? name) => name is null ? "line" : $"sheet {Spelling.Quote(name)}, row";

    /// <summary>Whether a cell shows a formula's failure, such as #N/A or #REF!, in any language.</summary>
    public static bool IsError(string cell) => ErrorValue().IsMatch(cell);

    /// <summary>Spreadsheets, R and databases each have their own way to write an empty cell.</summary>
    public static bool IsBlank(string cell) => cell.ToUpperInvariant() is "" or "-" or "–" or "NA" or "N/A" or "NAN" or "NULL" or "NONE";

    public static string Trim(string cell) => cell.Trim().Trim('\u200B', '\uFEFF');

    /// <summary>The first row that can be a header. A comment may describe the columns, so it counts only if no other row does.</summary>
    public static T? FindHeader<T>(IEnumerable<T> candidates, Func<T, SheetRow> rowOf, Func<SheetRow, bool> isHeader) =>
        candidates.Where(each => isHeader(rowOf(each))).OrderBy(each => rowOf(each).HasCommentMark).FirstOrDefault();

    [GeneratedRegex(@"\A(#(N/?[ABDV]|Н/Д|[¡¿]?[\p{Lu}/0]+[!?]|#{2,})|Err:\d+)\z")]
    private static partial Regex ErrorValue();
}
