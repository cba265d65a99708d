using System.Globalization;
using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>A number in a table of counts, with what it counts and when.</summary>
internal sealed record CountCell(CountSubject Subject, CountTime Time, double Vehicles, SheetRow Row);

/// <summary>Reads the rows of a table of counts, in any of its layouts. Problems go into the notes.</summary>
internal sealed class CountRows
{
    private const string NoSuchMovement = "*";

    private static readonly string[] SumWords = ["total", "totals", "grandtotal", "sum"];

    private readonly Sheet sheet;
    private readonly CountColumns columns;
    private readonly SheetNotes notes;
    private readonly SheetNumbers numbers;
    private readonly CountTimes times;
    private readonly int lastColumn;
    private readonly Dictionary<string, CountSite> sites = [];

    public CountRows(Sheet sheet, CountColumns columns, SheetNotes notes)
    {
        (this.sheet, this.columns, this.notes) = (sheet, columns, notes);
        int[] counted = [columns[CountColumn.Vehicles], .. columns.Movements.SelectMany(movement => movement)];
        lastColumn = columns.Positions.Max();
        var rows = notes.DataRows(row => counted.Any(column => row[column] is [>= '0' and <= '9', ..]), !columns.Positions.Contains(0))
            .FindAll(IsData);
        numbers = new SheetNumbers(rows.SelectMany(row => counted.Select(column => row[column])), sheet.Separator);
        times = new CountTimes(sheet, rows, columns, notes, numbers);
        rows.ForEach(Read);
    }

    public List<CountCell> Cells { get; } = [];

    /// <summary>The movements that some row marks as not existing.</summary>
    public HashSet<CountSubject> Starred { get; } = [];

    public bool IsByClock => times.IsByClock;

    private bool IsData(SheetRow row)
    {
        if (row.Cells.SequenceEqual(sheet.Header.Cells))
        {
            return false;
        }

        var isSum = row.Cells.Any(cell => SumWords.Contains(Spelling.Fold(cell)));
        var isNote = row.Filled == 1 && row[0] is [var first, ..] && char.IsLetter(first) && row[0].Any(char.IsWhiteSpace);
        if (isSum || isNote)
        {
            notes.Warn(WarningCodes.TablePartSkipped, row, $"The row was taken for {(isSum ? "a total" : "a note")}, and skipped.");
            return false;
        }

        if (sheet.Name is null && row.Cells.Length <= lastColumn)
        {
            notes.Refuse(row, sheet.Header[row.Cells.Length], "The row ends before this column. The file may have been cut off.");
            return false;
        }

        notes.CheckWidth(row);
        return !columns.Positions.Any(column => notes.RefusesError(row, sheet.Header[column], row[column]));
    }

    private void Read(SheetRow row)
    {
        if (times.Read(row) is not { } time)
        {
            return;
        }

        if (columns.IsByLink)
        {
            var to = Cell(row, CountColumn.ToLink) is var link && Sheet.IsBlank(link) && notes.Link(link) is null ? "" : link;
            Add(new CountSubject(null, null, Cell(row, CountColumn.FromLink), to), time, row, [columns[CountColumn.Vehicles]]);
        }
        else if (Site(row) is { } site)
        {
            foreach (var (movement, positions) in MovementsOf(row))
            {
                Add(new CountSubject(site, movement), time, row, positions);
            }
        }
    }

    private IEnumerable<(CompassMovement Movement, int[] Positions)> MovementsOf(SheetRow row)
    {
        if (columns.Movements.Count > 0)
        {
            return columns.Movements.Select(movement => (movement.Key, movement.ToArray()));
        }

        var name = $"{Cell(row, CountColumn.Direction)} {Cell(row, CountColumn.Movement)}".Trim();
        if (CountColumns.MovementOf(Spelling.Fold(name)) is { } named)
        {
            return [(named, [columns[CountColumn.Vehicles]])];
        }

        Refuse(row, CountColumn.Movement, $"Expected a movement such as NBL, but found {Spelling.Quote(name)}.");
        return [];
    }

    /// <summary>Classes of vehicle add up. Cells that are all empty are a gap.</summary>
    private void Add(CountSubject subject, CountTime time, SheetRow row, int[] positions)
    {
        if (positions.Any(position => row[position] == NoSuchMovement))
        {
            Starred.Add(subject);
        }

        int[] given = [.. positions.Where(position => row[position] != NoSuchMovement && !Sheet.IsBlank(row[position]))];
        var vehicles = given.Sum(position => Vehicles(row, position));
        if (vehicles * 60 / (time.To - time.From) > RouteFit.MostVehPerHour)
        {
            notes.Refuse(
                row, sheet.Header[given[0]], Invariant($"This is over {RouteFit.MostVehPerHour:N0} veh/h, which no road carries."));
        }

        if (given.Length > 0)
        {
            Cells.Add(new CountCell(subject, time, vehicles, row));
        }
    }

    private double Vehicles(SheetRow row, int position)
    {
        var problem = numbers.Read(row[position], out var vehicles)
            ?? (vehicles < 0 ? $"{Spelling.Quote(row[position])} is negative. Leave a missing count empty." : null);
        if (problem is not null)
        {
            notes.Refuse(row, sheet.Header[position], problem);
        }

        return vehicles;
    }

    private CountSite? Site(SheetRow row)
    {
        var position = (Degrees(row, CountColumn.Longitude, 180), Degrees(row, CountColumn.Latitude, 90)) is ({ } east, { } north)
            ? (east, north)
            : default((double, double)?);
        var site = new CountSite(Cell(row, CountColumn.Id), Cell(row, CountColumn.Name), position, row);
        if (site is { Id: "", Name: "", Position: null })
        {
            notes.Refuse(row, "", "The row does not say where it was counted. It needs an INTID, a location_name, or a position.");
            return null;
        }

        var key = site.ToString().ToUpperInvariant();
        return sites.TryAdd(key, site) ? site : sites[key];
    }

    /// <summary>Degrees have no thousands, so a comma is always their decimal mark.</summary>
    private double? Degrees(SheetRow row, CountColumn column, int most)
    {
        var cell = Cell(row, column);
        var plain = cell.Replace(',', '.').Replace('\u2212', '-');
        if (double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees) && Math.Abs(degrees) <= most)
        {
            return degrees;
        }

        if (!Sheet.IsBlank(cell))
        {
            Refuse(row, column, $"Expected degrees from -{most} to {most}, but found {Spelling.Quote(cell)}.");
        }

        return null;
    }

    private void Refuse(SheetRow row, CountColumn column, string message) => notes.Refuse(row, Cell(sheet.Header, column), message);

    private string Cell(SheetRow row, CountColumn column) => row[columns[column]];
}
