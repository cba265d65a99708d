using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>What reading one table has refused, and what it has skipped or assumed. All layouts read their cells here.</summary>
internal sealed class SheetNotes(Sheet sheet, string fileName, Scenario scenario)
{
    private const int MostWarnings = 20;

    private readonly ILookup<string, string> links =
        scenario.Links.ToLookup(link => link.Id, link => link.Id, StringComparer.OrdinalIgnoreCase);

    public RecordBinder Binder { get; } = new();

    public List<RunWarning> Warnings { get; } = [];

    public void Refuse(SheetRow row, string column, string message) => Binder.Problems.Add(new LocatedProblem(row.Line, column, message));

    public void Warn(string code, SheetRow row, string message)
    {
        if (Warnings.Count(warning => warning.Code == code) < MostWarnings)
        {
            Warnings.Add(new RunWarning(code, message, PlaceOf(row)));
        }
    }

    public string PlaceOf(SheetRow row) => $"{Path.GetFileName(fileName)}, {sheet.LineWord} {row.Line}";

    /// <summary>Refuses a cell that shows a formula's failure, which must never pass for an empty one.</summary>
    public bool RefusesError(SheetRow row, string column, string cell)
    {
        if (Sheet.IsError(cell))
        {
            Refuse(row, column, $"{Spelling.Quote(cell)} is a spreadsheet's error value. Mend the formula behind it.");
        }

        return Sheet.IsError(cell);
    }

    /// <summary>Refuses a row that is longer than the header.</summary>
    public void CheckWidth(SheetRow row)
    {
        if (row.Cells.Skip(sheet.Header.Cells.Length).Any(cell => cell.Length > 0) && sheet.Name is null)
        {
            var advice = sheet.Separator == ',' ? " A number with a comma must be in quotes." : "";
            Refuse(row, "", $"The row has more cells than the header's {sheet.Header.Cells.Length}.{advice}");
        }
    }

    /// <summary>The rows without comments. One that has a comment's mark and looks like data is read, or else reported.</summary>
    /// <param name="looksLikeData">Whether a row has numbers where the table needs them.</param>
    /// <param name="startsWithNotes">Whether the first column is the user's own, and so may hold numbers such as #12.</param>
    public List<SheetRow> DataRows(Func<SheetRow, bool> looksLikeData, bool startsWithNotes) => sheet.Rows.FindAll(row =>
    {
        var isRule = row.Filled == 1 && row[0].All(letter => letter == '#');
        if (!row.HasCommentMark || (Sheet.IsError(row[0]) && !isRule) || Link(row[0]) is not null)
        {
            return true;
        }

        if (!looksLikeData(row))
        {
            return false;
        }

        var isNumbered = startsWithNotes && row[0] is ['#', not ' ', ..];
        if (!isNumbered)
        {
            Warn(WarningCodes.TablePartSkipped, row, "The row looks like data, but starts as a comment and was skipped. Delete it, "
                + "or take the mark off.");
        }

        return isNumbered;
    });

    public string? Link(string cell) => IdAmong(links, cell);

    /// <summary>
    /// The id as written; else without a spreadsheet's text marks, or the ".0" that a numeric column gains; in any letter case.
    /// </summary>
    /// <param name="ids">Each under itself, with letter case ignored.</param>
    public static string? IdAmong(ILookup<string, string> ids, string cell)
    {
        var whole = cell.TrimEnd('0') is [.. var digits, '.' or ','] ? digits : cell;
        string[] spellings = [cell, cell.TrimStart('\''), cell.TrimStart('=').Trim('"'), whole];
        return spellings.Select(id => ids[id].Contains(id) ? id : ids[id].ToArray() is [var only] ? only : null)
            .FirstOrDefault(id => id is not null);
    }
}

/// <summary>A flow, and where in a table it stands.</summary>
/// <param name="Column">The column that all its problems belong to, if there is one.</param>
internal sealed record TableFlow(DemandFlow Flow, SheetRow Row, string? Column = null);
