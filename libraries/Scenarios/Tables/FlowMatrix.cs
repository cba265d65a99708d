using System.Text.RegularExpressions;
using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Scenarios;

/// <summary>
/// Reads an origin-destination matrix: a row for each origin and a column for each destination. A cell is vehicles per hour, or a
/// percentage of its row's total.
/// </summary>
internal sealed partial class FlowMatrix
{
    /// <summary>Rounded percentages need not add up to exactly 100.</summary>
    private const double SumTolerance = 0.02;

    private readonly Sheet sheet;
    private readonly SheetNotes notes;
    private readonly Scenario scenario;
    private readonly List<SheetRow> rows;
    private readonly SheetNumbers numbers;

    /// <summary>The column that names each row's link.</summary>
    private readonly int names;

    private readonly int[] columns;
    private readonly int totals;

    public FlowMatrix(Sheet sheet, SheetNotes notes, Scenario scenario)
    {
        (this.sheet, this.notes, this.scenario) = (sheet, notes, scenario);
        var filled = Enumerable.Range(0, sheet.Header.Cells.Length).Where(column => sheet.Header[column].Length > 0).ToList();
        names = sheet.Rows.Select(row => Array.FindIndex(row.Cells, cell => cell.Length > 0)).DefaultIfEmpty().Min();
        totals = filled.FirstOrDefault(column => column > names && IsTotal(sheet.Header[column]), -1);
        columns = [.. filled.Where(column => column > names && column != totals)];
        rows = notes.DataRows(row => columns.Any(column => row[column] is [>= '0' and <= '9', ..]), startsWithNotes: false)
            .FindAll(row => !IsTotal(row[names]));
        numbers = new SheetNumbers(rows.SelectMany(row => row.Cells.Skip(names + 1)).Where(cell => !cell.EndsWith('%')), sheet.Separator);
    }

    /// <summary>Its corner says so, as in <c>to/from</c>.</summary>
    private bool HasOriginsAcross => OriginsAcross().IsMatch(sheet.Header[names]);

    /// <summary>Whether at least half of a row's cells after its first are links, and it is no flow that lacks a header.</summary>
    public static bool IsHeader(SheetRow row, Func<string, bool> isLink)
    {
        var headings = row.Cells.Skip(1).Where(cell => cell.Length > 0 && !IsTotal(cell)).ToList();
        var isFlow = RecordShape.Choices(typeof(VehicleClass)).Contains(Spelling.Fold(row[0]));
        return !isFlow && headings.Count > 0 && 2 * headings.Count(isLink) >= headings.Count;
    }

    public List<TableFlow> Read()
    {
        var minutes = scenario.DurationSeconds / 60.0;
        notes.Warn(
            WarningCodes.TableAssumed,
            sheet.Header,
            Invariant($"A matrix has no times or classes, so it was read as HDVs per hour for all of the scenario's {minutes:0.#} min, ")
                + $"with an origin in each {(HasOriginsAcross ? "column" : "row")}. Set a CAV share if you want CAVs, or give a row "
                + "for each flow to choose its times.");
        foreach (var column in columns.Where(column => notes.Link(sheet.Header[column]) is null))
        {
            RefuseLink(sheet.Header, sheet.Header[column]);
        }

        CheckRepeats(columns.Select(column => (sheet.Header, sheet.Header[column])));
        CheckRepeats(rows.Select(row => (row, row[names])));
        return [.. rows.SelectMany(row => Flows(row, minutes))];
    }

    private static bool IsTotal(string cell) =>
        Spelling.Fold(cell) is "total" or "totals" or "sum" or "grandtotal" or "vehperhour" or "vehh";

    private List<TableFlow> Flows(SheetRow row, double minutes)
    {
        notes.CheckWidth(row);
        if (notes.RefusesError(row, "", row[names]) || (notes.Link(row[names]) ?? RefuseLink(row, row[names])) is not { } own)
        {
            return [];
        }

        var shares = columns.Select(column => Percentage.Read(row[column])).OfType<double>().ToList();
        var perShare = shares.Count > 0 ? VehPerHourPerShare(row, shares.Sum()) : 0;
        return
        [
            .. from column in columns
               let other = notes.Link(sheet.Header[column])
               let rate = shares.Count > 0 ? perShare * Share(row, column) : Number(row, column)
               where rate != 0 && other is not null
               let flow = new DemandFlow
               {
                   Class = VehicleClass.Hdv,
                   Origin = HasOriginsAcross ? other : own,
                   Destination = HasOriginsAcross ? own : other,
                   ToMin = minutes,
                   VehPerHour = rate,
               }
               select new TableFlow(flow, row, Heading(column)),
        ];
    }

    private double VehPerHourPerShare(SheetRow row, double sum)
    {
        if (totals < 0 || Sheet.IsBlank(row[totals]) || row[totals].EndsWith('%'))
        {
            notes.Refuse(row, "", "Percentages need the row's vehicles per hour, in a column 'total'.");
            return 0;
        }

        if (Math.Abs(sum - 1) > SumTolerance)
        {
            notes.Refuse(row, "", Invariant($"The row's percentages add up to {100 * sum:0.#}, not to 100."));
            return 0;
        }

        return Number(row, totals) / sum;
    }

    private double Share(SheetRow row, int column)
    {
        if (Percentage.Read(row[column]) is null && Number(row, column) != 0)
        {
            notes.Refuse(row, Heading(column), $"The row has percentages, but this is {Spelling.Quote(row[column])}.");
        }

        return Percentage.Read(row[column]) ?? 0;
    }

    private double Number(SheetRow row, int column)
    {
        var number = 0.0;
        var isRead = !Sheet.IsBlank(row[column]) && !notes.RefusesError(row, Heading(column), row[column]);
        if (isRead && numbers.Read(row[column], out number) is { } problem)
        {
            notes.Refuse(row, Heading(column), problem);
        }

        return number;
    }

    private string Heading(int column) => $"column {Spelling.Quote(sheet.Header[column])}";

    private string? RefuseLink(SheetRow row, string id)
    {
        var hint = Spelling.Hint(id, scenario.Links.Select(link => link.Id));
        notes.Refuse(row, "", $"There is no link {Spelling.Quote(id)}.{hint} A matrix has only links and totals as its headings.");
        return null;
    }

    /// <summary>Matrices of several periods or classes, one below another, would add up.</summary>
    private void CheckRepeats(IEnumerable<(SheetRow Row, string Id)> headings)
    {
        HashSet<string> seen = [];
        foreach (var (row, id) in headings.Where(heading => notes.Link(heading.Id) is { } link && !seen.Add(link)))
        {
            notes.Refuse(row, "", $"Link {Spelling.Quote(id)} comes twice. For several periods or classes, give a row for each flow.");
        }
    }

    [GeneratedRegex(@"\A(to|d|dest\w*)\W+(from|o|orig\w*)\z", RegexOptions.IgnoreCase)]
    private static partial Regex OriginsAcross();
}
