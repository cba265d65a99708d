using System.Globalization;
using System.Text;

namespace TrafficPlatform.Field.Tests;

/// <summary>Writes the log of signal 7 event by event. Times are seconds after three in the afternoon.</summary>
internal sealed class Script
{
    public const string Header = "TimeStamp,DeviceId,EventId,Parameter\n";

    /// <summary>Phase 2 has the presence zones 1 and 2, the advance detector 3, and the counter 4 of its movement.</summary>
    public const string Table = "DeviceId,Phase,Function,Parameter,Movement\n7,2,Presence,1,\n7,2,Presence,2,\n7,2,Advance,3,\n"
        + "7,2,Stopbar Count,4,EBT\n";

    public static readonly DateTime Start = new(2024, 5, 13, 15, 0, 0);

    private readonly List<(double Seconds, int Code, int Parameter)> events = [];

    /// <summary>In order of time.</summary>
    public List<string> Rows =>
    [
        .. events.OrderBy(each => each.Seconds).Select(each => string.Create(
            CultureInfo.InvariantCulture,
            $"{Start.AddMilliseconds(Math.Round(1000 * each.Seconds)):yyyy-MM-dd HH:mm:ss.f},7,{each.Code},{each.Parameter}\n")),
    ];

    public static LogFile File(string name, string text) => LogFile.Of(name, Encoding.UTF8.GetBytes(text));

    public static MeasuredLog Measure(IEnumerable<string> rows, string table = Table) => MeasuredLog.Read(
        new([File("events.csv", Header + string.Concat(rows))]) { Detectors = table is null ? null : File("detectors.csv", table) });

    public MeasuredLog Measure(string table = Table) => Measure(Rows, table);

    /// <summary>The rows of one of the tables, each without its date and its signal.</summary>
    public static string[] Lines(MeasuredLog log, string table) =>
        [.. LogTables.All[table](log).Split('\n')[1..^1].Select(line => line.Replace("2024-05-13 ", "").Replace(":00,7,", " "))];

    public Script Add(double seconds, int code, int parameter)
    {
        events.Add((seconds, code, parameter));
        return this;
    }

    /// <summary>A green with 4 s of yellow and 1.5 s of all-red.</summary>
    public Script Green(double from, double to, int cause = 4, int phase = 2) =>
        Add(from, 1, phase).Add(to, cause, phase).Add(to, 7, phase).Add(to, 8, phase).Add(to + 4, 10, phase).Add(to + 5.5, 11, phase);

    public Script On(int channel, double from, double to) => Add(from, 82, channel).Add(to, 81, channel);

    /// <summary>Repeats something once a minute, and gives it the start of each.</summary>
    public Script Cycles(int count, Action<Script, double> cycle, double from = 0)
    {
        for (var each = 0; each < count; each++)
        {
            cycle(this, from + (60 * each));
        }

        return this;
    }
}
