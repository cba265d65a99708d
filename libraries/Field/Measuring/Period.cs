using System.Globalization;
using System.Text.RegularExpressions;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Field;

/// <summary>Some days of a log, and the same hours of each.</summary>
/// <param name="Hours">From midnight. They may run on into the next day.</param>
internal sealed partial record Period(string Text, Stretch Days, Stretch Hours)
{
    public const string Examples = "2024-05-13, 07:00-09:00, or 2024-05-13..2024-05-17 07:00-09:00";

    public static Period Always { get; } = new("the whole log", new(0, LoggedEvent.LatestTime), new(0, LogTime.Day));

    public bool IsAlways => Days == Always.Days && Hours == Always.Hours;

    /// <param name="place">The option or the field, for a message.</param>
    /// <exception cref="InputException">The text is no period.</exception>
    public static Period Parse(string text, string place)
    {
        var parts = Form().Match(text = text.Trim());
        InputException Refusal(string cause) =>
            new([new(null, place, $"{Spelling.Quote(text)} {cause}. A period looks like {Examples}.")]);
        long Day(Group date) =>
            DateTime.TryParseExact(date.Value, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
                ? LogTime.Of(day)
                : throw Refusal("has a date that does not exist");
        long Clock(Group time) => ClockTimes.Read(time.Value) is { } minutes and <= 24 * 60
            ? (long)(minutes * LogTime.Minute)
            : throw Refusal("has a time that does not exist");
        if (!parts.Success || text == "")
        {
            throw Refusal("is no period");
        }

        var (first, last, from, to) = (parts.Groups["first"], parts.Groups["last"], parts.Groups["from"], parts.Groups["to"]);
        var days = first.Success ? new Stretch(Day(first), Day(last.Success ? last : first) + LogTime.Day) : Always.Days;
        var hours = from.Success ? new Stretch(Clock(from), Clock(to) + (Clock(to) <= Clock(from) ? LogTime.Day : 0)) : Always.Hours;
        return days.Length > 0 ? new(text, days, hours) : throw Refusal("ends before it starts");
    }

    public bool Contains(long time)
    {
        var shifted = time - Hours.From;
        return Days.Contains(shifted) && (Hours.Length == LogTime.Day || shifted % LogTime.Day < Hours.Length);
    }

    /// <summary>Its part of a stretch on each day.</summary>
    public IEnumerable<Stretch> Within(Stretch stretch)
    {
        for (var day = stretch.From - (stretch.From % LogTime.Day) - LogTime.Day; day < stretch.To; day += LogTime.Day)
        {
            var part = new Stretch(Math.Max(stretch.From, day + Hours.From), Math.Min(stretch.To, day + Hours.To));
            if (Days.Contains(day) && part.Length > 0)
            {
                yield return part;
            }
        }
    }

    /// <summary>How much of it a signal's log covers.</summary>
    public long CoveredBy(LogHealth health) => health.Covered.SelectMany(Within).Sum(part => part.Length);

    [GeneratedRegex(
        @"\A((?<first>[0-9]{4}-[0-9]{1,2}-[0-9]{1,2})(\s*\.\.\s*(?<last>[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}))?([\sT]+|\z))?"
        + @"((?<from>[0-9]{1,2}:[0-9]{2})\s*(-|–|\.\.)\s*(?<to>[0-9]{1,2}:[0-9]{2}))?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}
