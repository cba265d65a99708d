using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>When a row of counts was taken, in minutes from midnight or from the start of the run.</summary>
/// <param name="Day">As it is written. It only tells days apart, so the order of day and month does not matter.</param>
internal sealed record CountTime(string Day, double From, double To);

/// <summary>Reads the times of a table of counts: times of day with or without an end, minutes of the run, or none.</summary>
internal sealed partial class CountTimes
{
    private const double UsualMinutes = 15, HourMinutes = 60, DayMinutes = 24 * 60;
    private const double LongestRunMinutes = 7 * DayMinutes;

    private readonly SheetRow header;
    private readonly CountColumns columns;
    private readonly SheetNotes notes;
    private readonly SheetNumbers numbers;
    private readonly bool takesDigits;
    private readonly double lengthMinutes;

    public CountTimes(Sheet sheet, List<SheetRow> rows, CountColumns columns, SheetNotes notes, SheetNumbers numbers)
    {
        (header, this.columns, this.notes, this.numbers) = (sheet.Header, columns, notes, numbers);

        // From 0 to 900 may be seconds or minutes as well, unless some time keeps a leading zero.
        takesDigits = !columns.Has(CountColumn.End) || rows.Any(row => row[columns[CountColumn.Start]] is ['=', ..] or ['0', _, _, _]);
        if (columns.Has(CountColumn.FromMin) != columns.Has(CountColumn.ToMin))
        {
            notes.Refuse(header, "", "Minutes of the run need both 'from_min' and 'to_min'.");
        }
        else if (!columns.Has(CountColumn.FromMin) && !IsByClock)
        {
            notes.Warn(WarningCodes.CountsAssumed, header, "The table has no times, so each row was taken as one hour's vehicles.");
        }
        else if (IsByClock && !columns.Has(CountColumn.End))
        {
            lengthMinutes = UsualStep(rows);
        }
    }

    public bool IsByClock => columns.Has(CountColumn.Start) && !columns.Has(CountColumn.FromMin);

    /// <summary>Reads a stretch of the day, such as <c>07:00-09:00</c>.</summary>
    public static (double From, double To)? Stretch(string text) =>
        text.Split(['-', '–'], StringSplitOptions.TrimEntries).Select(ClockTimes.Read).ToArray() is [{ } from, { } to]
            && ClockTimes.EndOf(from, to) is var end && end > from && from < DayMinutes
            ? (from, end)
            : null;

    public static string Format(double minutes) => ClockTimes.Format(TimeSpan.FromMinutes(minutes % DayMinutes));

    /// <returns>Null if the row is refused.</returns>
    public CountTime? Read(SheetRow row)
    {
        var time = IsByClock ? ByClock(row)
            : !columns.Has(CountColumn.FromMin) ? new CountTime("", 0, HourMinutes)
            : (Minutes(row, CountColumn.FromMin), Minutes(row, CountColumn.ToMin)) is ({ } from, { } to) ? new CountTime("", from, to)
            : null;
        if (time is not null && !(time.From >= 0 && time.To > time.From && time.To <= LongestRunMinutes))
        {
            notes.Refuse(row, "", "The count has to end after its start, and within a week of the start of the run.");
            return null;
        }

        return time is { Day: "" } ? time with { Day = row[columns[CountColumn.Date]] } : time;
    }

    private CountTime? ByClock(SheetRow row)
    {
        var cell = row[columns[CountColumn.Start]];
        if (Stretch(cell) is var (first, last))
        {
            return new CountTime("", first, last);
        }

        var start = Clock(row, CountColumn.Start);
        var end = columns.Has(CountColumn.End) ? Clock(row, CountColumn.End) : start + lengthMinutes;
        return (start, end) is ({ } from, { } to) ? new CountTime(Split(cell).Day, from, ClockTimes.EndOf(from, to)) : null;
    }

    /// <summary>Rows without an end last until the next one usually starts.</summary>
    private double UsualStep(List<SheetRow> rows)
    {
        double[] starts = [.. rows.Select(row => Parse(row[columns[CountColumn.Start]])).OfType<double>().Distinct().Order()];
        var steps = starts.Zip(starts.Skip(1), (start, next) => next - start).Where(step => step <= HourMinutes).CountBy(step => step);
        var usual = steps.OrderByDescending(step => step.Value).ThenBy(step => step.Key).FirstOrDefault().Key;
        if (usual == 0 && starts.Length > 0)
        {
            var message = Invariant($"The rows do not show how long a count lasts, so {UsualMinutes} minutes were taken. Add an 'end'.");
            notes.Warn(WarningCodes.CountsAssumed, header, message);
        }

        return usual > 0 ? usual : UsualMinutes;
    }

    private double? Minutes(SheetRow row, CountColumn column)
    {
        if (numbers.Read(row[columns[column]], out var minutes) is not { } problem)
        {
            return minutes;
        }

        notes.Refuse(row, header[columns[column]], problem);
        return null;
    }

    private double? Clock(SheetRow row, CountColumn column)
    {
        var cell = row[columns[column]];
        var minutes = Parse(cell) is <= DayMinutes and var time ? time : default(double?);
        if (minutes is null)
        {
            notes.Refuse(row, header[columns[column]], $"Expected a time of day such as 07:15, but found {Spelling.Quote(cell)}. "
                + "For minutes of the run, call the columns 'from_min' and 'to_min'.");
        }

        return minutes;
    }

    /// <summary>A spreadsheet makes 715 of 0715, and 15 of 0015.</summary>
    private double? Parse(string cell) => Digits().Match(cell) is { Success: true } digits && takesDigits
        ? int.Parse(digits.Groups[1].Value, CultureInfo.InvariantCulture) is <= 2400 and var time
            ? ClockTimes.Read(Invariant($"{time / 100}:{time % 100:00}"))
            : null
        : ClockTimes.Read(Split(cell).Time);

    private static (string Day, string Time) Split(string cell) => DateAndTime().Match(cell) is { Success: true } parts
        ? (parts.Groups["day"].Value, parts.Groups["time"].Success ? parts.Groups["time"].Value : "00:00")
        : ("", cell);

    [GeneratedRegex("""\A(?:="|')?([0-9]{1,4})(?:[.,]0)?"?\z""")]
    private static partial Regex Digits();

    /// <summary>Spreadsheets write midnight as the date alone. A time zone is dropped, since counts are in local time.</summary>
    [GeneratedRegex(
        @"\A(?<day>\w{1,9}[-/. ]\w{1,9},?[-/. ][0-9]{1,4})"
            + @"((T|,?\s+)(?<time>[0-9:]{4,8}(\s*[ap]\.?m\.?)?)(\.0+)?\s*(Z|[+-][0-9:]{2,5})?)?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex DateAndTime();
}
