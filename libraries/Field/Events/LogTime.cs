using System.Globalization;

namespace TrafficPlatform.Field;

/// <summary>A log's times are milliseconds since the start of 1970 on the controller's own clock. No time zone applies.</summary>
internal static class LogTime
{
    public const long Tenth = 100, Second = 1000, Minute = 60 * Second, Hour = 60 * Minute, Day = 24 * Hour;

    /// <summary>The interval in which measures are added up.</summary>
    public const long Bin = 15 * Minute;

    public static long Of(DateTime clock) => (clock.Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMillisecond;

    public static DateTime Clock(long time) => new(DateTime.UnixEpoch.Ticks + (time * TimeSpan.TicksPerMillisecond));

    public static long BinOf(long time) => time - (time % Bin);

    public static long HourOf(long time) => time - (time % Hour);

    public static string HourText(long time) => Text(time, "yyyy-MM-dd HH:00");

    public static double Seconds(long milliseconds) => milliseconds / (double)Second;

    public static string Text(long time, string format = "yyyy-MM-dd HH:mm:ss") =>
        Clock(time).ToString(format, CultureInfo.InvariantCulture);
}

/// <summary>From one time of a log up to another.</summary>
internal readonly record struct Stretch(long From, long To)
{
    public long Length => To - From;

    public bool Contains(long time) => From <= time && time < To;

    public long Overlap(Stretch other) => Math.Max(0, Math.Min(To, other.To) - Math.Max(From, other.From));

    public override string ToString() =>
        $"{LogTime.Text(From)} to {(From / LogTime.Day == To / LogTime.Day ? LogTime.Text(To, "HH:mm:ss") : LogTime.Text(To))}";
}
