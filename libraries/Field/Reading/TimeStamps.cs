using System.Globalization;
using System.Text.RegularExpressions;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Field;

/// <summary>Reads the time stamps of a log. A row mostly has the date of the row before, so that is parsed only when it changes.</summary>
/// <param name="isDayFirst">Whether 01/02/2024 is in February.</param>
internal sealed partial class TimeStamps(bool isDayFirst)
{
    /// <summary>A spreadsheet counts days from the end of 1899. These are its numbers for 1970 and 2100.</summary>
    private const double FirstSerialDay = 25_569, LastSerialDay = 73_051;

    /// <summary>The year 1990 in seconds since 1970. A count in any finer unit is a thousand times as large or more.</summary>
    private const double LeastEpochSeconds = 631_152_000;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly string[] PlainDates =
        ["yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyyMMdd", "d.M.yyyy", "d.M.yy", "d-MMM-yyyy", "d-MMM-yy", "d MMM yyyy", "d MMMM yyyy",
            "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy"];

    private static readonly string[] MonthFirst = ["M/d/yyyy", "M-d-yyyy", "M/d/yy"], DayFirst = ["d/M/yyyy", "d-M-yyyy", "d/M/yy"];

    private string lastDate = "";
    private long lastMidnight;
    private bool isOrderShown;

    /// <summary>A date that reads both ways, unless some other showed the order.</summary>
    public string? DoubtfulDate { get => isOrderShown ? null : field; private set; }

    /// <summary>Whether some time was given in UTC, and so may not be the time on the street.</summary>
    public bool HasUtc { get; set; }

    public static bool IsOne(string text) => Stamp().IsMatch(text);

    /// <exception cref="FormatException">It is no time stamp.</exception>
    /// <exception cref="DayFirstException">Its date can only be read with the day first.</exception>
    public long Read(ReadOnlySpan<char> text)
    {
        if (lastDate.Length > 0 && text.StartsWith(lastDate) && TimeOfDay(text[lastDate.Length..]) is { } usual)
        {
            return lastMidnight + usual;
        }

        if (double.TryParse(text, NumberStyles.Float, Invariant, out var number))
        {
            return OfNumber(number);
        }

        if (Stamp().Match(text.ToString()) is not { Success: true } stamp)
        {
            throw new FormatException($"Expected a date and a time with its seconds, such as 2024-05-13 15:00:00.1, but found "
                + $"{Spelling.Quote(text.ToString())}. A spreadsheet cuts these short when it saves a log, so use the original file.");
        }

        var (date, half) = (stamp.Groups["date"].Value, stamp.Groups["half"].Value);
        var minutes = ClockTimes.Read($"{stamp.Groups["clock"].Value}{half}") is { } read and < 24 * 60
            ? read
            : throw new FormatException($"{Spelling.Quote(text.ToString())} has no valid time of day.");
        var seconds = double.Parse(stamp.Groups["seconds"].Value.Replace(',', '.'), Invariant);
        HasUtc |= stamp.Groups["utc"].Success;
        (lastMidnight, lastDate) = (Midnight(date), text[..stamp.Groups["clock"].Index].ToString());
        return lastMidnight + ((long)minutes * LogTime.Minute) + (long)Math.Round(seconds * LogTime.Second);
    }

    /// <summary>A spreadsheet's days, or seconds since 1970 or any of their thousandths.</summary>
    /// <exception cref="FormatException">It is neither.</exception>
    public long OfNumber(double number)
    {
        if (number is >= FirstSerialDay and < LastSerialDay)
        {
            return (long)Math.Round((number - FirstSerialDay) * LogTime.Day / LogTime.Tenth) * LogTime.Tenth;
        }

        var seconds = number;
        while (seconds is >= 1000 * LeastEpochSeconds and < double.PositiveInfinity)
        {
            seconds /= 1000;
        }

        HasUtc = true;
        return seconds >= LeastEpochSeconds && seconds <= LogTime.Seconds(LoggedEvent.LatestTime)
            ? (long)Math.Round(seconds * LogTime.Second)
            : throw new FormatException(string.Create(Invariant, $"The number {number} is no time. Expected a date and a time."));
    }

    /// <summary>The form of nearly every row, 15:00:00.1, without the cost of a general parser. Null for any other.</summary>
    private static long? TimeOfDay(ReadOnlySpan<char> text)
    {
        const int WholeLength = 8, MostDecimals = 9;
        if (text is not ([_, _, ':', _, _, ':', _, _] or [_, _, ':', _, _, ':', _, _, '.', ..])
            || text.Length > WholeLength + 1 + MostDecimals)
        {
            return null;
        }

        var decimals = text[Math.Min(text.Length, WholeLength + 1)..];
        return (Digits(text[..2]), Digits(text[3..5]), Digits(text[6..8]), Digits(decimals)) is
            ( >= 0 and < 24 and var hours, >= 0 and < 60 and var minutes, >= 0 and < 60 and var seconds, >= 0 and var fraction)
            ? (hours * LogTime.Hour) + (minutes * LogTime.Minute) + (seconds * LogTime.Second)
                + (long)Math.Round(fraction * double.Exp10(3 - decimals.Length))
            : null;
    }

    /// <returns>-1 if there is anything but digits.</returns>
    private static long Digits(ReadOnlySpan<char> text)
    {
        var number = 0L;
        foreach (var digit in text)
        {
            number = number >= 0 && char.IsAsciiDigit(digit) ? (10 * number) + (digit - '0') : -1;
        }

        return number;
    }

    private long Midnight(string date)
    {
        long? As(string[] formats) =>
            DateTime.TryParseExact(date, formats, Invariant, DateTimeStyles.None, out var day) ? LogTime.Of(day) : null;
        if (As(PlainDates) is { } plain)
        {
            return plain;
        }

        var (meant, other) = isDayFirst ? (As(DayFirst), As(MonthFirst)) : (As(MonthFirst), As(DayFirst));
        if (meant is null && other is not null && !isDayFirst && !isOrderShown)
        {
            throw new DayFirstException();
        }

        isOrderShown |= other is null || isDayFirst;
        DoubtfulDate ??= meant == other ? null : date;
        var order = other is null ? "" : $" with the {(isDayFirst ? "day" : "month")} first, as the log's other dates are";
        return meant ?? throw new FormatException($"{Spelling.Quote(date)} is no date{order}.");
    }

    [GeneratedRegex(
        @"\A(?<date>.{6,20}?),?[T\s_]+(?<clock>[0-9]{1,2}:[0-9][0-9]):(?<seconds>[0-5][0-9]([.,][0-9]+)?)\s*(?<half>[AP]M)?"
        + @"\s*((?<utc>Z|UTC|GMT|\+00(:?00)?)|[+-][0-9][0-9](:?[0-9][0-9])?)?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Stamp();
}

/// <summary>A date shows that the log puts the day first, so what was read of it has to be read again.</summary>
internal sealed class DayFirstException : Exception;
