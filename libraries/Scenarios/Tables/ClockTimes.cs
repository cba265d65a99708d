using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace TrafficPlatform.Scenarios;

/// <summary>Turns a table's times of day, such as 07:30 or 7:30 PM, into minutes from the start of the run.</summary>
internal static partial class ClockTimes
{
    private const double DayMinutes = 24 * 60;
    private const double NoonMinutes = 12 * 60;

    /// <summary>Minutes from midnight, or null if the text is no time of day. 25:00 is one o'clock on the next day.</summary>
    public static double? Read(string text)
    {
        if (Time().Match(text) is not { Success: true } time)
        {
            return null;
        }

        double Part(string name) => time.Groups[name].Success ? double.Parse(time.Groups[name].Value, CultureInfo.InvariantCulture) : 0;
        var minutes = (60 * Part("hour")) + Part("minute") + (Part("second") / 60);
        return time.Groups["half"].Value.ToUpperInvariant() switch
        {
            "" => minutes,
            _ when Part("hour") is < 1 or > 12 => null,
            var half => (minutes % NoonMinutes) + (half == "P" ? NoonMinutes : 0),
        };
    }

    public static string Format(TimeSpan time)
    {
        var seconds = (long)Math.Round(time.TotalSeconds);
        return Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}") + (seconds % 60 == 0 ? "" : Invariant($":{seconds % 60:00}"));
    }

    /// <summary>An end before its start lies past midnight, unless that makes the interval longer than half a day.</summary>
    public static double EndOf(double from, double to) =>
        (to < from && to + DayMinutes - from <= NoonMinutes) || to == 0 ? to + DayMinutes : to;

    /// <summary>When the run starts: at the earliest time, or for a table over midnight at the one that keeps it shortest.</summary>
    /// <param name="intervals">With their ends from <see cref="EndOf"/>.</param>
    public static double StartOf(IReadOnlyCollection<(double From, double To)> intervals)
    {
        var starts = intervals.Select(interval => interval.From).Distinct().Order();
        var latestEnd = intervals.Max(interval => interval.To);
        var goesOnAtMidnight = latestEnd > DayMinutes || (latestEnd == DayMinutes && starts.First() == 0);
        return goesOnAtMidnight ? starts.MinBy(start => intervals.Max(interval => Since(start, interval).To)) : starts.First();
    }

    /// <summary>An interval in minutes from the run's start.</summary>
    public static (double From, double To) Since(double start, (double From, double To) interval)
    {
        var shift = (interval.From < start ? DayMinutes : 0) - start;
        return (interval.From + shift, interval.To + shift);
    }

    [GeneratedRegex(
        @"\A(?<hour>[0-9]{1,2})([:h](?<minute>[0-5][0-9])(:(?<second>[0-5][0-9]))?|(?=\s*[ap]))\s*((?<half>[ap])\.?m\.?)?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Time();
}
