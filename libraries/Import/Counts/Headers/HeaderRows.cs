using System.Text.RegularExpressions;

namespace TrafficPlatform.Import;

/// <summary>The heading of one column, which may stand in several rows.</summary>
/// <param name="Cells">Its own cells that are not empty, from the top.</param>
/// <param name="Text">Those, after what it has from cells that span it.</param>
internal sealed record ColumnHeading(string[] Cells, string Text, List<Term> Terms);

/// <summary>Joins the rows of a header, in which a direction may stand once above its turns, and a turn above its classes.</summary>
internal static partial class HeaderRows
{
    /// <summary>Leg, direction, turn and class.</summary>
    public const int MostRows = 4;

    /// <summary>One heading such as "Nr" or "St" is a word. This many are movements.</summary>
    private const int FewestInitials = 3;

    /// <summary>Whether a cell is a number, a date or a time, and so no heading.</summary>
    public static bool IsFigure(string cell) => Figure().IsMatch(cell);

    /// <summary>Whether a row names directions, turns or classes, so that it may stand above another row of a header.</summary>
    public static bool MaySpan(SheetRow row) => row.Cells.Any(cell => Spanning(cell).Exists(IsOfCounts));

    public static bool IsOfCounts(Term term) => term.Kind is not (TermKind.Unknown or TermKind.Filler);

    /// <summary>The terms of each cell of a row. Among others of its kind, NL is a northbound left turn.</summary>
    public static List<Term>[] TermsOf(SheetRow row)
    {
        var hasInitials = row.Cells.Count(Initials().IsMatch) >= FewestInitials;
        return [.. row.Cells.Select(cell => Term.Of(hasInitials && Initials().IsMatch(cell) ? cell.Insert(1, " ") : cell))];
    }

    /// <returns>Null if it is not clear which columns a cell spans.</returns>
    public static ColumnHeading[]? Join(IReadOnlyList<SheetRow> rows)
    {
        var (width, lowest) = (rows.Max(row => row.Cells.Length), TermsOf(rows[^1]));
        List<Term>[] terms = [.. Enumerable.Range(0, width).Select(column => lowest.ElementAtOrDefault(column) ?? [])];
        string[] texts = [.. Enumerable.Range(0, width).Select(column => rows[^1][column])];
        string[] OwnCells(int column) => [.. rows.Select(row => row[column]).Where(cell => cell.Length > 0)];
        foreach (var row in rows.SkipLast(1).Reverse())
        {
            if (Spans(row, terms) is not { } labels)
            {
                return null;
            }

            var namesLegs = row.Cells.Any(cell => CountColumns.RoleOf(cell) == CountColumn.Leg);
            foreach (var column in Enumerable.Range(0, width).Where(column => OwnCells(column).Length > 0))
            {
                var above = texts[column].Length == 0 && row[column].Length > 0 ? Term.Of(row[column]) : Spanning(labels[column]);
                var hasDirection = terms[column].Exists(term => term.StatesDirection);
                above.RemoveAll(term => hasDirection && (term.StatesDirection || term.Kind == TermKind.Point));
                terms[column] = [.. namesLegs ? Term.AsLegs(above) : above, .. terms[column]];
                texts[column] = $"{(above.Count > 0 ? labels[column] : row[column])} {texts[column]}".Trim();
            }
        }

        return [.. texts.Select((text, column) => new ColumnHeading(OwnCells(column), text.ReplaceLineEndings(" "), terms[column]))];
    }

    /// <summary>A cell above others may hold a street's name as well, whose words say nothing.</summary>
    private static List<Term> Spanning(string cell) => Term.Of(cell) is var terms && Term.AreKnown(terms)
        ? terms
        : terms.FindAll(term => term.StatesDirection || term.Kind is TermKind.NotVehicles or TermKind.Total);

    /// <summary>
    /// The cell that stands over each column. A merged cell is saved in its first column, and a typed one may be centred.
    /// </summary>
    private static string[]? Spans(SheetRow row, List<Term>[] below)
    {
        var labels = new string[below.Length];
        for (var column = 0; column < labels.Length; column++)
        {
            labels[column] = row[column].Length > 0 || column == 0 ? row[column] : labels[column - 1];
        }

        static bool IsDirection(Term term) => term.StatesDirection || term.Kind == TermKind.Point;
        var approaches = Approaches(below);
        var isCentred = approaches is [[var first, ..], ..] && !below[first].Exists(IsDirection)
            && !Spanning(labels[first]).Exists(IsDirection) && row.Cells.Any(cell => Spanning(cell).Exists(IsDirection));
        foreach (var columns in isCentred ? approaches : [])
        {
            if (columns.Select(column => row[column]).Where(cell => cell.Length > 0).ToList() is not [var label])
            {
                return null;
            }

            columns.ForEach(column => labels[column] = label);
        }

        return labels;
    }

    /// <summary>The columns of turns, in groups that each end before a turn comes again.</summary>
    private static List<List<int>> Approaches(List<Term>[] columns)
    {
        List<List<int>> groups = [];
        foreach (var (column, terms) in columns.Index().Where(column => column.Item.Exists(term => term.Kind == TermKind.Turn)))
        {
            if (groups is [] || groups[^1].Exists(other => columns[other].SequenceEqual(terms)))
            {
                groups.Add([]);
            }

            groups[^1].Add(column);
        }

        return groups;
    }

    [GeneratedRegex("""\A[="'+-]*[0-9][0-9.,:/\sT"+Z-]*([ap]\.?m\.?)?\z""", RegexOptions.IgnoreCase)]
    private static partial Regex Figure();

    [GeneratedRegex(@"\A[NSEW][LTRU]\z", RegexOptions.IgnoreCase)]
    private static partial Regex Initials();
}
