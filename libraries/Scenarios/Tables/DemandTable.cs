using System.Globalization;
using System.Text.RegularExpressions;
using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Reads demand from a CSV file or a workbook, as spreadsheets in any locale save it: a list of flows, or a matrix.</summary>
public static partial class DemandTable
{
    /// <summary>The warnings that are about a demand, and go when another replaces it.</summary>
    internal static readonly string[] DemandCodes =
    [
        WarningCodes.TableAssumed, WarningCodes.TablePartSkipped, WarningCodes.DemandInvented, WarningCodes.CountsAssumed,
        WarningCodes.CountsLeftOut, WarningCodes.MainCountsLeftOut, WarningCodes.CountsMissed, WarningCodes.VolumesMissing,
        WarningCodes.VolumesImplausible, WarningCodes.VolumesUnbalanced,
    ];

    /// <inheritdoc cref="Read(ReadOnlySpan{byte}, string, Scenario)"/>
    public static IReadOnlyList<DemandFlow> Read(string path, Scenario scenario) => Read(TextFile.ReadBytes(path), path, scenario);

    /// <summary>The flows of <see cref="Apply"/>, without its warnings.</summary>
    /// <exception cref="InputException">With every problem, by line and column.</exception>
    public static IReadOnlyList<DemandFlow> Read(ReadOnlySpan<byte> bytes, string fileName, Scenario scenario) =>
        Apply(scenario, bytes, fileName).Demand;

    /// <summary>A valid scenario with the table as its demand, and with warnings of whatever was skipped or assumed in it.</summary>
    /// <exception cref="InputException">With every problem, by line and column.</exception>
    public static Scenario Apply(Scenario scenario, ReadOnlySpan<byte> bytes, string fileName)
    {
        var (sheet, notes) = Open(bytes, fileName, scenario);
        var flows = FlowColumns.IsHeader(sheet.Header) ? ReadRows(sheet, notes, fileName) : new FlowMatrix(sheet, notes, scenario).Read();
        if (flows.Count + notes.Binder.Problems.Count == 0)
        {
            notes.Refuse(sheet.Header, "", "The table has a header but no rows.");
        }

        var changed = scenario with { Demand = [.. flows.Select(flow => flow.Flow)] };
        RecordFile.ThrowIfAny([.. notes.Binder.Problems, .. Misfits(changed, flows, sheet, notes)], fileName, sheet.LineWord);
        var guessed = sheet.Name is null ? TextFile.EncodingWarnings(bytes, fileName) : [];
        var kept = scenario.Warnings.Where(warning => !DemandCodes.Contains(warning.Code));
        return changed with { Warnings = [.. kept.Union(guessed).Concat(notes.Warnings)] };
    }

    /// <summary>The flows as a table that <see cref="Read(string, Scenario)"/> takes back.</summary>
    public static string ToCsv(IEnumerable<DemandFlow> flows) => string.Concat(Rows([.. flows]).Select(row => CsvExport.Row(row)));

    /// <summary>The same table as an .xlsx file.</summary>
    public static byte[] ToWorkbook(IEnumerable<DemandFlow> flows) => Workbook.Write("Demand", [.. Rows([.. flows])]);

    /// <summary>Whether some text starts as a demand table does. Without a scenario, a matrix is known by its corner.</summary>
    internal static bool HasHeader(string text) => CsvSheet.HasHeader(
        text.ReplaceLineEndings("\n"),
        row => FlowColumns.IsHeader(row) || Spelling.Fold(row[0]) is "fromto" or "tofrom" or "od" or "origindestination");

    /// <summary>The header, and a row for each flow.</summary>
    private static IEnumerable<object?[]> Rows(DemandFlow[] flows) => flows.Any(flow => flow.Via is [_, ..])
        ? flows.Select(object?[] (flow) => [.. Cells(flow), string.Join(FlowColumns.ViaSeparator, flow.Via ?? [])])
            .Prepend([.. FlowColumns.Written, FlowColumns.Via])
        : flows.Select(Cells).Prepend([.. FlowColumns.Written]);

    private static object?[] Cells(DemandFlow flow) =>
        [flow.Class, flow.Origin, flow.Destination, flow.FromMin, flow.ToMin, flow.VehPerHour, flow.KeepsClass];

    private static (Sheet Sheet, SheetNotes Notes) Open(ReadOnlySpan<byte> bytes, string fileName, Scenario scenario)
    {
        var links = scenario.Links.Select(link => link.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return SheetFile.Open(bytes, fileName, scenario, FlowColumns.IsHeader, row => FlowMatrix.IsHeader(row, links.Contains))
            ?? throw TextFile.Refuse(
                fileName,
                $"There is no header row. A demand table starts with: {string.Join(',', FlowColumns.Written[..^1])}. "
                    + "A matrix has the ids of the scenario's links along its top and its side.");
    }

    private static List<TableFlow> ReadRows(Sheet sheet, SheetNotes notes, string fileName)
    {
        var columns = FlowColumns.Find(sheet.Header, notes);
        RecordFile.ThrowIfAny(notes.Binder.Problems, fileName, sheet.LineWord);
        return new FlowRows(sheet, columns, notes).Read();
    }

    /// <summary>What does not fit the scenario, in cells that could be read.</summary>
    private static IEnumerable<LocatedProblem> Misfits(Scenario changed, List<TableFlow> flows, Sheet sheet, SheetNotes notes)
    {
        LocatedProblem Locate(InputProblem problem)
        {
            if (FlowPath().Match(problem.Place ?? "") is not { Success: true } path)
            {
                return new LocatedProblem(sheet.Header.Line, problem.Place ?? "", problem.Message);
            }

            var flow = flows[int.Parse(path.Groups[1].Value, CultureInfo.InvariantCulture)];
            return new LocatedProblem(flow.Row.Line, flow.Column ?? FlowColumns.Of(path.Groups[2].Value) ?? "", problem.Message);
        }

        var unread = notes.Binder.Problems.Select(problem => (problem.Line, problem.Path)).ToHashSet();

        // A row without a class is a total or a note, and its other cells mean nothing.
        var strayRows = unread.Where(cell => cell.Path is "" or FlowColumns.Class).Select(cell => cell.Line).ToHashSet();
        return ScenarioValidator.Problems(changed).Select(Locate).Distinct()
            .Where(problem => !unread.Contains((problem.Line, problem.Path)) && !strayRows.Contains(problem.Line));
    }

    [GeneratedRegex(@"^demand\[(\d+)\]\.(\w+)$")]
    private static partial Regex FlowPath();
}
