using System.Globalization;
using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>A run's events and its detectors as CSV, in the columns in which agencies keep their controllers' logs.</summary>
public static class EventTables
{
    /// <summary>A scenario has no date, so every run starts at this midnight.</summary>
    private static readonly DateTime Start = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Unspecified);

    /// <summary>The date with which the time stamps start.</summary>
    public static string FirstDay => Start.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>The line that goes before <see cref="Rows"/>.</summary>
    public static string Header { get; } = CsvExport.Row("TimeStamp", "DeviceId", "EventId", "Parameter");

    public static string Rows(IEnumerable<SignalEvent> events) => string.Concat(events.Select(each => CsvExport.Row(
        Start.AddMilliseconds(Math.Round(1000 * each.TimeSeconds)).ToString("yyyy-MM-dd HH:mm:ss.f", CultureInfo.InvariantCulture),
        each.Signal,
        (int)each.Code,
        each.Parameter)));

    public static string Detectors(IEnumerable<LoggedDetector> detectors) => CsvExport.Table(
        ["DeviceId", "Phase", "Function", "Parameter", "Movement"],
        detectors.Select(object?[] (each) => [each.Signal, each.Phase, NameOf(each.Function), each.Channel, each.Movement]));

    private static string NameOf(DetectorFunction function) => function == DetectorFunction.StopbarCount ? "Stopbar Count" : $"{function}";
}
