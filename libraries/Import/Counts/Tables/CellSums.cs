using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>Adds up the cells of each movement and interval, so that every vehicle counts once.</summary>
internal sealed class CellSums(CountRemarks remarks)
{
    private const double Tolerance = 1e-6;

    /// <returns>One cell for each subject and time. It is empty if all its parts are.</returns>
    public List<CountCell> Of(List<CountCell> cells)
    {
        var sums = cells.GroupBy(cell => (cell.Subject, cell.Time)).Select(same => Sum([.. same]));
        return [.. sums.GroupBy(cell => (cell.Subject, cell.Time.Day)).SelectMany(day => WithoutSubtotals([.. day]))];
    }

    private static double Total(IEnumerable<CountCell> cells) => cells.Sum(cell => cell.Vehicles ?? 0);

    private static void RefuseOverlap(CountCell later, CountCell earlier)
    {
        var (table, other) = (later.Source.Table, earlier.Source);
        var place = other.Table == table ? $"{table.Sheet.LineWord} {other.Row.Line}" : other.Place;
        var advice = CountTimes.AreMissing(table.Columns)
            ? "No column of times was found. Say which it is, or keep the rows of one hour."
            : "If they count different vehicles, add a column 'class' or 'date' that tells them apart. Otherwise delete one.";
        later.Source.Refuse("", $"This counts the same place and time as {place}. {advice}");
    }

    private CountCell Sum(List<CountCell> parts)
    {
        var given = WithoutRepeats(parts.FindAll(part => part.Vehicles is not null));
        if (given is [])
        {
            return parts[0];
        }

        if (parts.Find(part => part.Vehicles is null && part.Class.Group != ClassGroup.All) is { } empty)
        {
            const string Message = "An empty cell beside other counts of its movement, as here, was taken as no vehicles.";
            remarks.Warn(WarningCodes.CountsAssumed, Message, empty.Source.Place);
        }

        if (given.Exists(part => part.IsOnRed) && given.Exists(part => !part.IsOnRed))
        {
            const string Message = "Turns on red were added to the other vehicles of their turn. If those include them, ignore them.";
            remarks.Warn(WarningCodes.CountsAssumed, Message, given.First(part => part.IsOnRed).Source.Place);
        }

        var sum = given[0] with { Vehicles = given.GroupBy(part => part.IsOnRed).Sum(same => OverClasses([.. same])) };
        if (sum.Vehicles * 60 / (sum.Time.To - sum.Time.From) > RouteFit.MostVehPerHour)
        {
            sum.Source.Refuse(sum.Heading, Invariant($"This is over {RouteFit.MostVehPerHour:N0} veh/h, which no road carries."));
        }

        return sum;
    }

    /// <summary>A report may show its peak hour again under a title of its own. Any other cell that stands twice is refused.</summary>
    private List<CountCell> WithoutRepeats(List<CountCell> parts)
    {
        static Caption Section(CountCell cell) => cell.Source.Table.Captions[cell.Source.Row.Line];
        List<CountCell> kept = [];
        foreach (var part in parts)
        {
            if (kept.Find(other => other.Class == part.Class && other.IsOnRed == part.IsOnRed) is not { } first)
            {
                kept.Add(part);
            }
            else if (first.Vehicles == part.Vehicles && (Section(first) != Section(part) || first.Source.Table != part.Source.Table))
            {
                remarks.Drop(part.Vehicles ?? 0, "that stand twice");
                remarks.Warn(WarningCodes.TablePartSkipped, "Counts that repeat earlier ones, as here, were skipped.", part.Source.Place);
            }
            else
            {
                RefuseOverlap(part, first);
            }
        }

        return kept;
    }

    /// <summary>A total is used only if the classes beside it lack the cars, as where just the trucks among it are listed.</summary>
    private double OverClasses(List<CountCell> listed)
    {
        var parts = listed.FindAll(part => !listed.Exists(whole => whole != part && whole.Class.Includes(part.Class)));
        if (parts.Count < listed.Count)
        {
            remarks.Note("Classes that another table or row holds together, as 'Cars & trucks' does, were counted once.");
        }

        if (parts is [var only])
        {
            return only.Vehicles ?? 0;
        }

        var groups = parts.ToLookup(part => part.Class.Group);
        var (classes, unstated) = (Total(groups[ClassGroup.Light]) + Total(groups[ClassGroup.Other]), Total(groups[ClassGroup.Unstated]));
        var (hasCars, hasUnstated) = (groups.Contains(ClassGroup.Light), groups.Contains(ClassGroup.Unstated));
        var place = parts[0].Source.Place;
        remarks.Note("The classes of vehicle of each movement were added up, without their totals, and all run as cars.");
        if (parts.Where(part => part.Class.IsUnknown).Select(part => Spelling.Quote(part.Class.Name)).ToList() is [_, ..] unknown)
        {
            remarks.Warn(WarningCodes.CountsAssumed, $"Taken for classes of vehicle, and added up: {RunWarning.Some(unknown)}.", place);
        }

        if (!hasCars && !hasUnstated && groups.Contains(ClassGroup.All))
        {
            return Total(groups[ClassGroup.All]);
        }

        if (!hasCars && hasUnstated && groups.Contains(ClassGroup.Other) && !groups.Contains(ClassGroup.All))
        {
            const string Message = "Counts without a class were taken as cars, and the other classes were added. If they are totals, "
                + "call them so.";
            remarks.Warn(WarningCodes.CountsAssumed, Message, place);
        }

        // Beside the cars, a count without a class is their total.
        var sum = hasCars ? classes : classes + unstated;
        var total = groups.Contains(ClassGroup.All) ? Total(groups[ClassGroup.All]) : hasCars && hasUnstated ? unstated : sum;
        if (Math.Abs(total - sum) > Tolerance)
        {
            remarks.Drop(total - sum, "by which totals exceed their classes");
            remarks.Warn(WarningCodes.CountsAssumed, "Some totals, as here, are not the sum of their classes. The classes count.", place);
        }

        return sum;
    }

    /// <summary>A count whose interval covers others is their subtotal if it adds up, and is refused if not.</summary>
    private List<CountCell> WithoutSubtotals(List<CountCell> day)
    {
        List<CountCell> kept = [];
        var given = day.Where(cell => cell.Vehicles is not null).OrderBy(cell => cell.Time.From).ThenByDescending(cell => cell.Time.To)
            .ToList();
        foreach (var (position, cell) in given.Index())
        {
            var within = given.Skip(position + 1).TakeWhile(other => other.Time.From < cell.Time.To).ToList();
            var shortest = within.Count == 0 ? 0 : within.Min(other => other.Time.To - other.Time.From);
            var finest = within.FindAll(other => other.Time.To - other.Time.From <= shortest + Tolerance && other.Time.To <= cell.Time.To);
            if (finest.Count > 1 && Math.Abs(Total(finest) - cell.Vehicles!.Value) < Tolerance)
            {
                remarks.Warn(WarningCodes.TablePartSkipped, TotalRows.Skipped, cell.Source.Place);
                continue;
            }

            if (kept is [.., var earlier] && cell.Time.From < earlier.Time.To)
            {
                RefuseOverlap(cell, earlier);
            }

            kept.Add(cell);
        }

        bool IsUncovered(CountCell empty) => !kept.Exists(cell => cell.Time.From < empty.Time.To && empty.Time.From < cell.Time.To);
        return [.. kept, .. day.Where(cell => cell.Vehicles is null && IsUncovered(cell))];
    }
}
