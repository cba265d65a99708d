using System.Text.RegularExpressions;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Field;

/// <summary>The positions of a log's columns. One that the file lacks is -1.</summary>
/// <param name="Date">Only where the date stands apart from the time.</param>
internal sealed partial record LogColumns(int Time, int Date, int Signal, int Code, int Parameter)
{
    public const string Expected = "A log needs the columns TimeStamp, DeviceId, EventId and Parameter.";

    /// <summary>What agencies' tools call each column, the likeliest first, as <see cref="Spelling.Fold"/> leaves them.</summary>
    public static readonly string[] SignalNames =
    [
        "deviceid", "signalid", "locationidentifier", "locationid", "controllerid", "intersectionid", "intid", "device", "signal",
        "controller", "intersection", "location", "junction",
    ];

    private static readonly string[] TimeNames = ["timestamp", "datetime", "eventtime", "eventtimestamp", "localtime", "time", "ts"];
    private static readonly string[] DateNames = ["date", "eventdate"];
    private static readonly string[] CodeNames = ["eventcode", "eventtypeid", "eventid", "eventtype", "code", "event"];
    private static readonly string[] ParameterNames = ["parameter", "eventparam", "eventparameter", "param", "eventvalue"];

    public bool AreEnough => Time >= 0 && Code >= 0 && Parameter >= 0;

    /// <summary>Whether it has so much of a log's header that it can hardly be anything else.</summary>
    public bool AreNearlyEnough => new[] { Time, Signal, Code, Parameter }.Count(column => column >= 0) >= 3;

    public string Lack => $"There is no column {(Time < 0 ? "TimeStamp" : Code < 0 ? "EventId" : "Parameter")}. {Expected}";

    public static LogColumns Of(IEnumerable<string> header)
    {
        string[] names = [.. header];
        var (time, date) = (Find(names, TimeNames), Find(names, DateNames));
        var isApart = time >= 0 && Spelling.Fold(names[time]) is "time" or "eventtime";
        return new(
            time < 0 ? date : time, isApart ? date : -1, Find(names, SignalNames), Find(names, CodeNames), Find(names, ParameterNames));
    }

    /// <summary>The columns of a file without a header, by one of its rows. Null if that is not a row of a log.</summary>
    public static LogColumns? Guess(string[] cells)
    {
        var time = Array.FindIndex(cells, cell => cell.Contains(':', StringComparison.Ordinal) && TimeStamps.IsOne(cell));
        return (cells.Length, time) switch
        {
            _ when cells is not [_, .., var code, var parameter] || !int.TryParse(code, out _) || !int.TryParse(parameter, out _) => null,
            (3, 0) => new(0, -1, -1, 1, 2),
            (4, 0 or 1) => new(time, -1, 1 - time, 2, 3),
            _ => null,
        };
    }

    /// <summary>The position of the first of some names in a header, or -1. A unit or a remark in brackets does not count.</summary>
    public static int Find(string[] header, string[] names)
    {
        var folded = Array.ConvertAll(header, name => Spelling.Fold(name.Split('(', '[') is [{ Length: > 0 } bare, ..] ? bare : name));
        return names.Select(name => Array.IndexOf(folded, name)).FirstOrDefault(column => column >= 0, -1);
    }

    /// <summary>A file without ids lies in a folder such as DeviceId=7, or is named after its controller and its date.</summary>
    public static string SignalInName(string fileName) =>
        fileName.Split('/', '\\').Select(part => part.Split('='))
            .LastOrDefault(pair => pair is [_, not ""] && Find(pair[..1], SignalNames) == 0)?[1]
        ?? (DateOrExtension().Replace(Path.GetFileName(fileName), "") is { Length: > 0 } name ? name : "signal");

    [GeneratedRegex(@"(^|[ _-])(19|20)\d\d[_-]?\d\d[_-]?\d\d.*|(\.[A-Za-z]+)+$")]
    private static partial Regex DateOrExtension();
}
