using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>When a row of counts was taken, in minutes from midnight or from the start of the run.</summary>
/// <param name="Day">As it is written. It only tells days apart, so the order of day and month does not matter.</param>
/// <param name="To">The same as <paramref name="From"/> while the row's length is not known.</param>
internal sealed record CountTime(string Day, double From, double To)
{
    public bool HasLength => To > From;
}

/// <summary>Reads the times of a table of counts: times of day with or without an end, minutes of the run, or none.</summary>
internal sealed partial class CountTimes
{
    public const double HourMinutes = 60;

    private const double DayMinutes = 24 * 60;
    private const double Noon = DayMinutes / 2;
    private const double LongestRunMinutes = 7 * DayMinutes;

    private readonly SheetRow header;
    private readonly CountColumns columns;
    private readonly SheetNotes notes;
    private readonly SheetNumbers numbers;
    private readonly bool takesDigits;
    private double startAbove;
    private bool hasPassedNoon;

    public CountTimes(Sheet sheet, List<SheetRow> rows, CountColumns columns, SheetNotes notes, SheetNumbers numbers)
    {
        (header, this.columns, this.notes, this.numbers) = (sheet.Header, columns, notes, numbers);

        // From 0 to 900 may be seconds or minutes as well, unless some time keeps a leading zero.
        takesDigits = !columns.Has(CountColumn.End) || !columns.Has(CountColumn.Start)
            || rows.Any(row => row[columns[CountColumn.Start]] is ['=', ..] or ['0', _, _, _]);
        if (columns.Has(CountColumn.FromMin) != columns.Has(CountColumn.ToMin))
        {
            notes.Refuse(header, "", "Minutes of the run need both 'from_min' and 'to_min'.");
        }
    }

    public static bool AreByClock(CountColumns columns) =>
        (columns.Has(CountColumn.Start) || columns.Has(CountColumn.End)) && !columns.Has(CountColumn.FromMin);

    public static bool AreMissing(CountColumns columns) => !AreByClock(columns) && !columns.Has(CountColumn.FromMin);

    /// <summary>Whether a cell may be a time of day, or a stretch of it.</summary>
    public static bool IsTime(string cell) => Digits().IsMatch(cell) || Clock(Split(cell).Time) is not null || Stretch(cell) is not null;

    /// <summary>Whether a cell can be nothing but a time of day, or a stretch of it.</summary>
    public static bool IsClock(string cell) => cell.Contains(':', StringComparison.Ordinal) ? IsTime(cell)
        : cell.Length == "0700-0715".Length + cell.Count(char.IsWhiteSpace) && Stretch(cell) is not null;

    public static bool IsMidnight(string cell) => Clock(Split(cell).Time) == 0;

    /// <summary>Reads a stretch of the day, such as <c>07:00-09:00</c>.</summary>
    public static (double From, double To)? Stretch(string text) =>
        Dash().Split(text.Trim()) is [var first, var last] && (Clock(first), Clock(last)) is ({ } from, { } to)
            && WithHalfOfDay(first, last, from, to) is var start && EndOf(start, to) is var end
            && end > start && start < DayMinutes
            ? (start, end)
            : null;

    public static string Format(double minutes) => ClockTimes.Format(TimeSpan.FromMinutes(minutes % DayMinutes));

    /// <returns>Null if the row is refused.</returns>
    public CountTime? Read(SheetRow row)
    {
        var time = AreByClock(columns) ? PastNoon(ByClock(row), row)
            : !columns.Has(CountColumn.FromMin) ? new CountTime("", 0, HourMinutes)
            : (Minutes(row, CountColumn.FromMin), Minutes(row, CountColumn.ToMin)) is ({ } from, { } to) ? new CountTime("", from, to)
            : null;
        var needsLength = !AreByClock(columns) || (columns.Has(CountColumn.Start) && columns.Has(CountColumn.End));
        if (time is not null && !(time.From >= 0 && (time.HasLength || !needsLength) && time.To <= LongestRunMinutes))
        {
            notes.Refuse(row, "", "The count has to end after its start, and within a week of the start of the run.");
            return null;
        }

        return time is { Day: "" } ? time with { Day = row[columns[CountColumn.Date]] } : time;
    }

    /// <summary>In "4:00-4:15 PM", the start is in the afternoon too.</summary>
    private static double WithHalfOfDay(string first, string last, double from, double to) =>
        !first.Any(char.IsLetter) && last.Contains('p', StringComparison.OrdinalIgnoreCase) && from + Noon < to ? from + Noon : from;

    /// <summary>"12:45-1:00" ends in the afternoon.</summary>
    private static double EndOf(double from, double to) =>
        from is >= Noon and < Noon + HourMinutes && to >= HourMinutes && to + Noon - from <= HourMinutes
            ? to + Noon
            : ClockTimes.EndOf(from, to);

    /// <summary>Also reads 0715 and 07.15.</summary>
    private static double? Clock(string text) => ClockTimes.Read(WithoutColon().Replace(text, "$1:$2"));

    /// <summary>On a clock of twelve hours without AM and PM, the 1:00 that follows 12:45 is in the afternoon.</summary>
    private CountTime? PastNoon(CountTime? time, SheetRow row)
    {
        if (time is { From: >= HourMinutes and < Noon } && time.From + Noon - startAbove is >= 0 and <= HourMinutes
            && (hasPassedNoon || startAbove is >= Noon and < Noon + HourMinutes) && !row[columns[CountColumn.Start]].Any(char.IsLetter))
        {
            if (!hasPassedNoon)
            {
                notes.Warn(WarningCodes.CountsAssumed, row, "Times that go on from 12 to 1, as here, were taken to be in the afternoon.");
            }

            (time, hasPassedNoon) = (time with { From = time.From + Noon, To = time.To + Noon }, true);
        }

        startAbove = time?.From ?? startAbove;
        return time;
    }

    private CountTime? ByClock(SheetRow row)
    {
        var first = columns.Has(CountColumn.Start) ? CountColumn.Start : CountColumn.End;
        var cell = row[columns[first]];
        if (Stretch(cell) is var (earliest, latest))
        {
            return new CountTime("", earliest, latest);
        }

        var hasBoth = first == CountColumn.Start && columns.Has(CountColumn.End);
        var start = Clock(row, first);
        var end = hasBoth ? Clock(row, CountColumn.End) : start;
        return (start, end) is ({ } from, { } to) ? new CountTime(Split(cell).Day, from, hasBoth ? EndOf(from, to) : to) : null;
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
        var read = columns.Has(CountColumn.Hour) && cell.Length <= 2 ? ClockTimes.Read($"{cell}:{MinuteOf(row)}") : Parse(cell);
        var minutes = read <= DayMinutes ? read : null;
        if (minutes is null)
        {
            notes.Refuse(row, header[columns[column]], $"Expected a time of day such as 07:15, but found {Spelling.Quote(cell)}. "
                + "For minutes of the run, call the columns 'from_min' and 'to_min'.");
        }

        return minutes;
    }

    private string MinuteOf(SheetRow row) => row[columns[CountColumn.Minute]].PadLeft(2, '0');

    /// <summary>A spreadsheet makes 715 of 0715, and 15 of 0015.</summary>
    private double? Parse(string cell) => Digits().Match(cell) is { Success: true } digits && takesDigits
        ? int.Parse(digits.Groups[1].Value, CultureInfo.InvariantCulture) is <= 2400 and var time
            ? ClockTimes.Read(Invariant($"{time / 100}:{time % 100:00}"))
            : null
        : Digits().IsMatch(cell) ? null : Clock(Split(cell).Time);

    private static (string Day, string Time) Split(string cell) => DateAndTime().Match(cell) is { Success: true } parts
        ? (parts.Groups["day"].Value, parts.Groups["time"].Success ? parts.Groups["time"].Value : "00:00")
        : ("", cell);

    [GeneratedRegex(@"\s*[-–]\s*|\s+to\s+", RegexOptions.IgnoreCase)]
    private static partial Regex Dash();

    [GeneratedRegex(@"\A([0-9]{2}|[0-9](?=\.))\.?([0-9]{2})\z")]
    private static partial Regex WithoutColon();

    [GeneratedRegex("""\A(?:="|')?([0-9]{1,4})(?:[.,]0)?"?\z""")]
    private static partial Regex Digits();

    /// <summary>Spreadsheets write midnight as the date alone. A time zone is dropped, since counts are in local time.</summary>
    [GeneratedRegex(
        @"\A(?<day>\w{1,9}[-/. ]\w{1,9},?[-/. ][0-9]{1,4})"
            + @"((T|,?\s+)(?<time>[0-9:]{4,8}(\s*[ap]\.?m\.?)?)(\.0+)?\s*(Z|[+-][0-9:]{2,5})?)?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex DateAndTime();
}
