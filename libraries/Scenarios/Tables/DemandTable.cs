using System.Globalization;
using System.Text.RegularExpressions;
using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Reads demand from a CSV file, as spreadsheets in any locale save it.</summary>
public static partial class DemandTable
{
    private const string Class = "class", Origin = "origin", Destination = "destination";
    private const string FromMin = "from_min", ToMin = "to_min", VehPerHour = "veh_per_hour", KeepsClass = "keeps_class";

    private static readonly string[] Required = [Class, Origin, FromMin, ToMin, VehPerHour];
    private static readonly string[] Columns = [Class, Origin, Destination, FromMin, ToMin, VehPerHour, KeepsClass];

    /// <inheritdoc cref="Read(ReadOnlySpan{byte}, string, Scenario)"/>
    public static IReadOnlyList<DemandFlow> Read(string path, Scenario scenario) => Read(TextFile.ReadBytes(path), path, scenario);

    /// <summary>The table's flows, checked against a valid scenario whose demand they are to replace.</summary>
    /// <exception cref="InputException">With every problem, by line and column.</exception>
    public static IReadOnlyList<DemandFlow> Read(ReadOnlySpan<byte> bytes, string fileName, Scenario scenario)
    {
        var sheet = Sheet.Read(TextFile.Decode(bytes, fileName), fileName, cell => ColumnOf(cell) is not null)
            ?? throw TextFile.Refuse(fileName, $"There is no header row. A demand table starts with: {string.Join(',', Columns[..^1])}");
        var reader = new RowReader(sheet, FindColumns(sheet.Header, fileName), scenario);
        DemandFlow[] flows = [.. sheet.Rows.Select(reader.Flow)];
        if (flows.Length == 0)
        {
            throw TextFile.Refuse(fileName, "The table has a header but no rows.", sheet.Header.Line);
        }

        var unread = reader.Problems.Select(problem => (problem.Line, problem.Path)).ToHashSet();

        // A row without a class is a total or a note, and its other cells mean nothing.
        var strayRows = unread.Where(cell => cell.Path is "" or Class).Select(cell => cell.Line).ToHashSet();
        var misfits = ScenarioValidator.Problems(scenario with { Demand = flows }).Select(problem => Locate(problem, sheet))
            .Where(problem => !unread.Contains((problem.Line, problem.Path)) && !strayRows.Contains(problem.Line));
        RecordFile.ThrowIfAny(reader.Problems.Concat(misfits), fileName);
        return flows;
    }

    /// <summary>The flows as a table that <see cref="Read(string, Scenario)"/> takes back.</summary>
    public static string ToCsv(IEnumerable<DemandFlow> flows) => CsvExport.Table(Columns, flows.Select(flow =>
        new object?[] { flow.Class, flow.Origin, flow.Destination, flow.FromMin, flow.ToMin, flow.VehPerHour, flow.KeepsClass }));

    private static string? ColumnOf(string cell) => Spelling.Fold(cell) switch
    {
        "vehh" or "vph" or "vehiclesperhour" => VehPerHour,
        var folded => Columns.FirstOrDefault(column => Spelling.Fold(column) == folded),
    };

    private static Dictionary<string, int> FindColumns(SheetRow header, string fileName)
    {
        Dictionary<string, int> found = [];
        List<string> problems = [];
        foreach (var (index, cell) in header.Cells.Index())
        {
            if (ColumnOf(cell) is { } column && !found.TryAdd(column, index))
            {
                problems.Add($"There are two '{column}' columns.");
            }
        }

        // Other columns are people's own notes, unless one looks like a misspelling of a column that is absent.
        var others = header.Cells.Where(cell => ColumnOf(cell) is null).ToArray();
        foreach (var column in Columns.Except(found.Keys))
        {
            if (others.FirstOrDefault(cell => Spelling.Nearest(cell, [column]) is not null) is { } slip)
            {
                problems.Add($"Unknown column {Spelling.Quote(slip)}. Did you mean '{column}'?");
            }
            else if (Required.Contains(column) || (column == Destination && others.Any(cell => cell.Length > 0)))
            {
                problems.Add($"The column '{column}' is missing.");
            }
        }

        RecordFile.ThrowIfAny(problems.Select(problem => new LocatedProblem(header.Line, "", problem)), fileName);
        return found;
    }

    private static LocatedProblem Locate(InputProblem problem, Sheet sheet) => FlowPath().Match(problem.Place ?? "") is { Success: true } match
        ? new LocatedProblem(sheet.Rows[int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)].Line, ColumnOf(match.Groups[2].Value) ?? "", problem.Message)
        : new LocatedProblem(sheet.Header.Line, problem.Place ?? "", problem.Message);

    [GeneratedRegex(@"^demand\[(\d+)\]\.(\w+)$")]
    private static partial Regex FlowPath();

    private sealed class RowReader(Sheet sheet, Dictionary<string, int> columns, Scenario scenario)
    {
        private readonly RecordBinder binder = new();
        private readonly ILookup<string, string> links = scenario.Links.ToLookup(link => link.Id, link => link.Id, StringComparer.OrdinalIgnoreCase);
        private readonly SheetNumbers numbers = new(
            sheet.Rows.SelectMany(row => new[] { FromMin, ToMin, VehPerHour }.Select(column => row[columns[column]])), sheet.Separator);

        public List<LocatedProblem> Problems => binder.Problems;

        public DemandFlow Flow(SheetRow row)
        {
            if (row.Cells.Skip(sheet.Header.Cells.Length).Any(cell => cell.Length > 0))
            {
                var advice = sheet.Separator == ',' ? " A number with a comma must be in quotes." : "";
                Problems.Add(new LocatedProblem(row.Line, "", $"The row has more cells than the header's {sheet.Header.Cells.Length}.{advice}"));
            }

            return new DemandFlow
            {
                Class = Bind<VehicleClass>(row, Class),
                Origin = Link(Cell(row, Origin)) ?? Cell(row, Origin),
                Destination = Link(Cell(row, Destination)) ?? (IsBlank(Cell(row, Destination)) ? null : Cell(row, Destination)),
                FromMin = Number(row, FromMin),
                ToMin = Number(row, ToMin),
                VehPerHour = Number(row, VehPerHour),
                KeepsClass = !IsBlank(Cell(row, KeepsClass)) && Bind<bool>(row, KeepsClass),
            };
        }

        /// <summary>Spreadsheets, R and databases each have their own way to write an empty cell.</summary>
        private static bool IsBlank(string cell) => cell.ToUpperInvariant() is "" or "-" or "NA" or "N/A" or "#N/A" or "NAN" or "NULL" or "NONE";

        private string Cell(SheetRow row, string column) => row[columns.GetValueOrDefault(column, -1)];

        private T Bind<T>(SheetRow row, string column)
            where T : struct => (T?)binder.Bind(new ScalarNode(row.Line, Cell(row, column)), typeof(T), column) ?? default;

        private double Number(SheetRow row, string column)
        {
            if (numbers.Read(Cell(row, column), out var number) is { } problem)
            {
                Problems.Add(new LocatedProblem(row.Line, column, problem));
            }

            return number;
        }

        /// <summary>The id as written; else without a spreadsheet's text marks, or the ".0" that a numeric column gains; in any letter case.</summary>
        private string? Link(string cell)
        {
            string[] spellings = [cell, cell.TrimStart('\''), cell.TrimStart('=').Trim('"'), cell.TrimEnd('0') is [.. var whole, '.' or ','] ? whole : cell];
            return spellings.Select(id => links[id].Contains(id) ? id : links[id].ToArray() is [var only] ? only : null).FirstOrDefault(id => id is not null);
        }
    }
}
