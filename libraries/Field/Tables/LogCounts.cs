using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Field;

/// <summary>Turning counts from the detectors whose movements are named, in a layout that <c>--counts</c> reads.</summary>
internal static class LogCounts
{
    public const string Name = "counts";

    /// <summary>A movement is counted by the first of these kinds that it has, so that no vehicle counts twice.</summary>
    private static readonly DetectorFunction[] Preferred =
        [DetectorFunction.StopbarCount, DetectorFunction.Advance, DetectorFunction.Other, DetectorFunction.Presence];

    public static bool Exist(MeasuredLog log) =>
        log.Signals.Any(signal => signal.History.Table.Any(listed => listed.Movement is not null));

    public static string Table(MeasuredLog log)
    {
        var byLinks = IsByLinks(log.Signals.Select(signal => signal.History));

        // A simulated signal that rests without traffic logs nothing, whereas a real one may have stopped reporting.
        long? runEnd = log.IsSimulated ? log.Whole.To : null;
        object?[][] rows =
        [
            .. from signal in log.Signals.Select(signal => signal.History)
               let movements = Movements(signal).Where(movement => NamesLinks(movement.Name) == byLinks).ToList()
               from interval in movements.Count == 0 ? [] : Intervals(signal.Health, runEnd ?? signal.Health.Whole.To)
               from movement in movements
               let vehicles = movement.Detectors.Sum(detector => detector.Actuations.GetValueOrDefault(LogTime.BinOf(interval.From)))
               select (object?[])
               [
                   .. byLinks ? movement.Name.Split('>', 2, StringSplitOptions.TrimEntries) : [signal.Id, movement.Name],
                   LogTime.Text(interval.From, "yyyy-MM-dd HH:mm"), LogTime.Text(interval.To, "yyyy-MM-dd HH:mm"), vehicles,
               ],
        ];
        string[] places = byLinks ? ["from", "to"] : ["intersection", "movement"];
        return CsvExport.Table([.. places, "start_time", "end_time", "count"], rows);
    }

    public static IEnumerable<RunWarning> Warnings(IReadOnlyList<SignalHistory> signals)
    {
        var byLinks = IsByLinks(signals);
        var all = signals.SelectMany(Movements, (signal, movement) => (Label: $"{movement.Name} at {signal.Id}", movement)).ToList();
        IEnumerable<RunWarning> Warn(Func<Counter, bool> test, string message) =>
            all.FindAll(each => test(each.movement)) is [_, ..] found
                ? [new(WarningCodes.LogAssumed, $"{message}: {RunWarning.Some(found.Select(each => each.Label))}.", $"{Name}.csv")]
                : [];
        return
        [
            .. Warn(each => NamesLinks(each.Name) != byLinks, "Movements by the compass are left out, since others name links"),
            .. Warn(each => each.Function == DetectorFunction.Presence, "Movements that have only presence zones are counted too low"),
            .. Warn(
                each => each.Detectors.Exists(detector => detector.LongestOn.Length >= DetectorFindings.Stuck || detector.Faults > 0),
                "Movements whose detectors were stuck or faulty may be counted wrongly"),
        ];
    }

    private static bool NamesLinks(string movement) => movement.Contains('>', StringComparison.Ordinal);

    private static bool IsByLinks(IEnumerable<SignalHistory> signals) =>
        signals.Any(signal => signal.Table.Any(detector => NamesLinks(detector.Movement ?? "")));

    private static IEnumerable<Counter> Movements(SignalHistory signal) =>
        from listed in signal.Table
        where listed.Movement is not null
        group listed by listed.Movement into movement
        let function = Preferred.First(kind => movement.Any(listed => listed.Function == kind))
        let channels = movement.Where(listed => listed.Function == function).Select(listed => listed.Channel).ToHashSet()
        select new Counter(movement.Key, function, [.. signal.Detectors.Where(detector => channels.Contains(detector.Channel))]);

    /// <summary>The bins, cut to the minutes of the log. One that a gap or a repeated time touches has no true count.</summary>
    private static IEnumerable<Stretch> Intervals(LogHealth health, long end)
    {
        var (first, last) = (health.Whole.From - (health.Whole.From % LogTime.Minute), end - (end % LogTime.Minute) + LogTime.Minute);
        var afterwards = Enumerable.InfiniteSequence(health.Bins[^1].Start + LogTime.Bin, LogTime.Bin).TakeWhile(start => start < last);
        return from start in health.Bins.Select(bin => bin.Start).Concat(afterwards)
               let interval = new Stretch(Math.Max(start, first), Math.Min(start + LogTime.Bin, last))
               where health.Gaps.Concat(health.Repeated).All(fault => fault.Overlap(interval) < LogTime.Minute / 2)
               select interval;
    }

    private sealed record Counter(string Name, DetectorFunction Function, List<DetectorHistory> Detectors);
}
