using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Field;

/// <summary>Says what was wrong with a log, what was done about it, and what could not be measured.</summary>
internal static class LogWarnings
{
    /// <summary>How near to a whole hour a gap has to start and end to look like the start of summer time.</summary>
    private const long NearTheHour = 5 * LogTime.Minute;

    /// <summary>An hour in which so many of a phase's cycles are broken holds two timelines that were sorted into one.</summary>
    private const double MixedCycles = 10, MixedShare = 0.4;

    /// <summary>A signal whose log is shorter than the others' by this much at either end has stopped reporting.</summary>
    private const long Absent = 30 * LogTime.Minute;

    public static IEnumerable<RunWarning> Of(IReadOnlyList<SignalHistory> signals, IReadOnlyList<LoggedDetector> table)
    {
        RunWarning? Total(string code, Func<SignalHistory, int> count, string what) =>
            signals.Sum(signal => (long)count(signal)) is > 0 and var sum
            ? new(code, Invariant($"{what}: {sum:N0}."), Place(signals.Where(signal => count(signal) > 0).Select(signal => signal.Id)))
            : null;
        RunWarning? Among(string code, IEnumerable<string> ids, string message) => ids.Any() ? new(code, message, Place(ids)) : null;
        IEnumerable<string> Where(Func<SignalHistory, bool> test) => signals.Where(test).Select(signal => signal.Id);
        var whole = LogHealth.Together(signals.Select(signal => signal.Health));
        RunWarning?[] warnings =
        [
            Total(WarningCodes.LogReordered, signal => signal.Health.OutOfOrder, "Rows that were out of order, and were sorted"),
            Total(WarningCodes.LogDuplicates, signal => signal.Health.Duplicates, "Rows that repeat another, and were counted once"),
            Total(WarningCodes.LogEventsLost, signal => signal.Health.LostDetectorEvents,
                "Detectors' ons and offs that are lost, and were filled in for occupancy but not for counts"),
            Total(WarningCodes.LogEventsLost, signal => signal.Phases.Sum(phase => phase.Broken.Count()),
                "Greens that have lost an event, and are left out of splits, split failures and timings"),
            Total(WarningCodes.LogClockChanged, signal => signal.Health.ClockCorrections,
                "Corrections of the controller's clock, each of which makes one cycle look longer or shorter than it was"),
            .. signals.SelectMany(signal => OfTime(signal, whole).Select(warning => (signal.Id, warning)))
                .GroupBy(each => each.warning, each => each.Id).Select(same => Among(same.Key.Code, same, same.Key.Message)),
            Among(WarningCodes.LogDetectorsMissing, Where(signal => signal.Table.Count == 0),
                $"{(table.Count == 0 ? "There is no detector table" : "The detector table has no row for this")}, so there are no "
                + "coordination diagrams, arrivals on green, split failures, volumes by phase or passage times."),
            Among(WarningCodes.LogGap, table.Select(detector => detector.Signal).Except(Where(_ => true)),
                "It is in the detector table, but the log has none of its events."),
            Among(WarningCodes.LogAssumed, Where(signal => !signal.LogsPresses && signal.Phases.Any(phase => phase.Calls.All.Count > 0)),
                "No press of a button is logged, so pedestrian delay is timed from the phase's call."),
            .. LogCounts.Warnings(signals),
        ];
        return warnings.OfType<RunWarning>();
    }

    private static string Place(IEnumerable<string> ids) => $"{(ids.Skip(1).Any() ? "signals" : "signal")} {RunWarning.Some(ids)}";

    private static IEnumerable<(string Code, string Message)> OfTime(SignalHistory signal, Stretch whole)
    {
        var (health, own) = (signal.Health, signal.Health.Whole);
        Stretch[] ends = [new(whole.From, own.From), new(own.To, whole.To)];
        var gaps = health.Gaps.Where(gap => !IsSkippedHour(gap)).Concat(ends.Where(end => end.Length >= Absent)).OrderBy(gap => gap.From);
        if (gaps.Any())
        {
            yield return (WarningCodes.LogGap,
                $"There are no events from {RunWarning.Some(gaps.Select(gap => $"{gap}"), most: 3)}. Nothing is measured across a gap.");
        }

        foreach (var gap in health.Gaps.Where(IsSkippedHour))
        {
            yield return (WarningCodes.LogClockChanged,
                $"The hour from {LogTime.HourText(gap.From + NearTheHour)} is missing, as when the clock is set forward. "
                + "Nothing is measured across it.");
        }

        foreach (var twice in health.Repeated)
        {
            yield return (WarningCodes.LogClockChanged,
                $"The clock was set back, so {twice} occurs twice. Each pass was measured by itself, and the bins hold both.");
        }

        var mixed = signal.Phases.SelectMany(MixedHours).Distinct().Order().ToList();
        if (mixed.Count > 0)
        {
            yield return (WarningCodes.LogClockChanged,
                $"Many cycles contradict themselves in the hour from {RunWarning.Some(mixed.Select(LogTime.HourText), most: 3)}. "
                + "That happens when rows are sorted after the clock was set back, or two controllers share an id. "
                + "Do not trust those bins.");
        }
    }

    private static IEnumerable<long> MixedHours(PhaseHistory phase) =>
        from hour in phase.Broken.CountBy(green => LogTime.HourOf(green.Start))
        where hour.Value >= MixedCycles && hour.Value >= MixedShare * phase.Greens.Count(green => LogTime.HourOf(green.Start) == hour.Key)
        select hour.Key;

    /// <summary>Summer time starts between midnight and four in every country that has it.</summary>
    private static bool IsSkippedHour(Stretch gap)
    {
        var hour = LogTime.HourOf(gap.From + NearTheHour);
        return hour % LogTime.Day < 4 * LogTime.Hour && gap.From <= hour
            && gap.To - hour is >= LogTime.Hour and < LogTime.Hour + NearTheHour;
    }
}
