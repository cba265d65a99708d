using TrafficPlatform.Model;
using static TrafficPlatform.Scenarios.FlowColumns;

namespace TrafficPlatform.Scenarios;

/// <summary>Reads a demand table that has a row for each flow.</summary>
internal sealed class FlowRows
{
    private static readonly string[] NoteWords = ["note", "comment", "remark", "descr", "source", "text"];
    private static readonly string[] PercentWords = ["percent", "pct"];

    private readonly Sheet sheet;
    private readonly SheetNotes notes;
    private readonly Dictionary<string, int> columns;
    private readonly List<SheetRow> rows;
    private readonly SheetNumbers numbers;

    /// <summary>The time of day at which the run starts, or null if the table counts minutes.</summary>
    private readonly double? clockStart;

    public FlowRows(Sheet sheet, Dictionary<string, int> columns, SheetNotes notes)
    {
        (this.sheet, this.columns, this.notes) = (sheet, columns, notes);
        rows = notes.DataRows(row => Numbers.All(column => Cell(row, column) is [>= '0' and <= '9', ..]), !columns.ContainsValue(0));
        numbers = new SheetNumbers(rows.SelectMany(row => Numbers.Select(column => Cell(row, column))), sheet.Separator);
        var intervals = rows.Select(ClockInterval).OfType<(double, double)>().ToHashSet();
        clockStart = intervals.Count > 0 ? ClockTimes.StartOf(intervals) : null;
    }

    public List<TableFlow> Read()
    {
        if (clockStart is > 0 and var start)
        {
            notes.Warn(
                WarningCodes.TableAssumed,
                sheet.Header,
                $"The table has times of day, and the run starts at {ClockTimes.Format(TimeSpan.FromMinutes(start))}. Incidents and "
                    + "results count from then. To choose the start yourself, give minutes from it.");
        }

        CheckSplitNumbers();
        return [.. rows.SelectMany(row => Flows(row).Select(flow => new TableFlow(flow, row)))];
    }

    private DemandFlow[] Flows(SheetRow row)
    {
        notes.CheckWidth(row);
        var errors = columns.Keys.Where(column => notes.RefusesError(row, column, Cell(row, column))).ToList();
        if (errors.Count > 0)
        {
            return [];
        }

        var (from, to) = Interval(row);
        var destination = Cell(row, Destination);
        var flow = new DemandFlow
        {
            Class = columns.ContainsKey(Class) ? Bind<VehicleClass>(row, Class) : VehicleClass.Hdv,
            Origin = notes.Link(Cell(row, Origin)) ?? Cell(row, Origin),
            Destination = notes.Link(destination) ?? (Sheet.IsBlank(destination) ? null : destination),
            Via = ViaLinks(Cell(row, Via)),
            FromMin = from,
            ToMin = to,
            VehPerHour = Number(row, VehPerHour),
            KeepsClass = !Sheet.IsBlank(Cell(row, KeepsClass)) && Bind<bool>(row, KeepsClass),
        };
        return (columns.ContainsKey(CavShare) ? Share(row) : 0) switch
        {
            0 => [flow],
            1 => [flow with { Class = VehicleClass.Cav }],
            var share =>
            [
                flow with { Class = VehicleClass.Cav, VehPerHour = flow.VehPerHour * share },
                flow with { VehPerHour = flow.VehPerHour - (flow.VehPerHour * share) },
            ],
        };
    }

    private string[]? ViaLinks(string cell) => notes.Link(cell) is null && Sheet.IsBlank(cell)
        ? null
        : [.. cell.Split(ViaSeparator, StringSplitOptions.TrimEntries).Select(link => notes.Link(link) ?? link)];

    private (double From, double To)? ClockInterval(SheetRow row) =>
        ClockTimes.Read(Cell(row, FromMin)) is { } from && ClockTimes.Read(Cell(row, ToMin)) is { } to
            ? (from, ClockTimes.EndOf(from, to))
            : null;

    private (double From, double To) Interval(SheetRow row)
    {
        if (clockStart is not { } start)
        {
            return (Minutes(row, FromMin), Minutes(row, ToMin));
        }

        if (ClockInterval(row) is { } interval && interval.To > interval.From)
        {
            return ClockTimes.Since(start, interval);
        }

        var column = ClockTimes.Read(Cell(row, FromMin)) is null ? FromMin : ToMin;
        notes.Refuse(row, column, ClockInterval(row) is null
            ? $"The table has times of day, such as 07:30, but this is {Spelling.Quote(Cell(row, column))}."
            : $"The end ({Cell(row, ToMin)}) must come after the start ({Cell(row, FromMin)}).");
        return (0, 1);
    }

    /// <summary>Under a heading that names no unit, 730 or 7.30 may as well be a time of day.</summary>
    private double Minutes(SheetRow row, string column)
    {
        var heading = sheet.Header[columns[column]];
        if (Of(heading) is null)
        {
            notes.Refuse(
                row, column, $"Write a time of day such as 07:30, or rename {Spelling.Quote(heading)} to '{column}' for minutes.");
            return 0;
        }

        return Number(row, column);
    }

    /// <summary>A bare number is a percentage under a heading that says so, and otherwise a share from 0 to 1.</summary>
    private double Share(SheetRow row)
    {
        var (cell, heading) = (Cell(row, CavShare), sheet.Header[columns[CavShare]]);
        var isInPercent = heading.Contains('%') || PercentWords.Any(Spelling.Fold(heading).Contains);
        var share = Percentage.Read(cell) ?? (isInPercent ? Percentage.Read($"{cell}%") : Percentage.Read($"{cell}%") * 100);
        if (share is not (>= 0 and <= 1))
        {
            notes.Refuse(row, CavShare, $"Expected a share such as 30% or 0.3, but found {Spelling.Quote(cell)}.");
            return 0;
        }

        return Math.Round(share.Value, 12);
    }

    /// <summary>In a comma-separated file, the rest of a number such as 1,200 lands unnoticed in a column of notes.</summary>
    private void CheckSplitNumbers()
    {
        var following = Numbers.Where(column => !columns.ContainsValue(columns[column] + 1) && sheet is { Separator: ',', Name: null });
        foreach (var column in following.Where(column => columns[column] + 1 < sheet.Header.Cells.Length))
        {
            var next = columns[column] + 1;
            var holdsText = sheet.Header[next].Length == 0 || rows.Any(row => !IsDigits(row[next]))
                || NoteWords.Any(word => sheet.Header[next].Contains(word, StringComparison.OrdinalIgnoreCase));
            foreach (var row in rows.Where(row => IsDigits(row[next])))
            {
                ReportSplit(row, column, row[next], holdsText);
            }
        }
    }

    private void ReportSplit(SheetRow row, string column, string rest, bool holdsText)
    {
        var whole = Cell(row, column);
        var mayBeThousands = SheetNumbers.MayBeThousands(whole, rest);

        // A column that is all numbers is the user's own count. Only a flow of a few vehicles is then suspect.
        if (mayBeThousands && (holdsText || whole.Length == 1))
        {
            var advice = $"Write {whole}{rest} for thousands, or {whole}.0 if {rest} belongs to the next column.";
            notes.Refuse(row, column, $"'{whole},{rest}' is ambiguous. {advice}");
        }
        else if (holdsText && whole.All(char.IsAsciiDigit) && rest.Length < 3)
        {
            var advice = $"For a decimal, write {whole}.{rest}.";
            notes.Warn(WarningCodes.TablePartSkipped, row, $"'{whole},{rest}' was read as {whole} and a note. {advice}");
        }
    }

    private static bool IsDigits(string cell) =>
        cell is [>= '0' and <= '9', ..] && cell.All(letter => char.IsDigit(letter) || letter == '.');

    private string Cell(SheetRow row, string column) => row[columns.GetValueOrDefault(column, -1)];

    private T Bind<T>(SheetRow row, string column)
        where T : struct => (T?)notes.Binder.Bind(new ScalarNode(row.Line, Cell(row, column)), typeof(T), column) ?? default;

    private double Number(SheetRow row, string column)
    {
        if (numbers.Read(Cell(row, column), out var number) is { } problem)
        {
            notes.Refuse(row, column, problem);
        }

        return number;
    }
}
