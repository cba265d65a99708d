using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>Puts a signal's rows in order, and cuts them into unbroken timelines at its gaps and where its clock was set back.</summary>
internal static class Timelines
{
    /// <summary>No signal is quiet for so long, even at night.</summary>
    private const long CertainGap = 30 * LogTime.Minute;

    /// <summary>A silence from this length on is a gap if it lasts longer than the <see cref="BusyEvents"/> on each side of it.</summary>
    private const long PossibleGap = 2 * LogTime.Minute;

    private const int BusyEvents = 200;

    /// <summary>A shorter step back in time is taken for rows out of order.</summary>
    private const long LeastClockStep = LogTime.Minute;

    /// <summary>A file with more long steps back is not in order of time, and so tells nothing of the clock.</summary>
    private const int MostClockSteps = 100;

    /// <summary>Merging two timelines adds at least so many contradictions. Fewer arise at a hole between two files.</summary>
    private const double LeastContradictions = 5, LeastContradictingShare = 0.1;

    /// <summary>Hands each timeline to <paramref name="use"/>, sorted and without duplicates. It reorders the rows.</summary>
    public static void ForEach(Span<LoggedEvent> rows, LogHealth health, Action<ReadOnlySpan<LoggedEvent>> use)
    {
        var start = 0;
        foreach (var end in ClockSetBack(rows, health).Append(rows.Length))
        {
            var events = LoggedEvent.SortDistinct(rows[start..end]);
            health.Duplicates += end - start - events.Length;
            health.Events += events.Length;
            CutAtGaps(events, health, use);
            start = end;
        }
    }

    private static void CutAtGaps(ReadOnlySpan<LoggedEvent> events, LogHealth health, Action<ReadOnlySpan<LoggedEvent>> use)
    {
        for (var (start, next) = (0, 1); next <= events.Length; next++)
        {
            if (next == events.Length || (events[next].Time - events[next - 1].Time >= PossibleGap && IsGapBefore(events, next)))
            {
                health.Covered.Add(new(events[start].Time, events[next - 1].Time));
                health.Gaps.AddRange(next < events.Length ? [new(events[next - 1].Time, events[next].Time)] : []);
                use(events[start..next]);
                start = next;
            }
        }
    }

    private static bool IsGapBefore(ReadOnlySpan<LoggedEvent> events, int next)
    {
        var silence = events[next].Time - events[next - 1].Time;
        return silence >= CertainGap || (next > BusyEvents && next + BusyEvents < events.Length
            && silence > events[next - 1].Time - events[next - 1 - BusyEvents].Time
            && silence > events[next + BusyEvents].Time - events[next].Time);
    }

    /// <summary>The rows with which the clock starts again from an earlier time.</summary>
    private static List<int> ClockSetBack(ReadOnlySpan<LoggedEvent> rows, LogHealth health)
    {
        List<int> steps = [0], found = [];
        for (var row = 1; row < rows.Length; row++)
        {
            if (rows[row - 1].Time - rows[row].Time is > 0 and var back)
            {
                health.OutOfOrder++;
                steps.AddRange(back >= LeastClockStep && steps.Count <= MostClockSteps ? [row] : []);
            }
        }

        steps.Add(rows.Length);
        for (var step = 1; step < steps.Count - 1 && steps.Count <= MostClockSteps; step++)
        {
            var row = steps[step];
            var twice = new Stretch(rows[row].Time, rows[row - 1].Time);
            if (AreTwoTimelines(Within(rows[steps[step - 1]..row], twice), Within(rows[row..steps[step + 1]], twice)))
            {
                found.Add(row);
                health.Repeated.Add(twice);
                health.OutOfOrder--;
            }
        }

        return found;
    }

    /// <summary>Files that overlap or come in the wrong order make sense when they are merged. Two passes of a clock do not.</summary>
    private static bool AreTwoTimelines(LoggedEvent[] first, LoggedEvent[] second)
    {
        var added = Contradictions([.. first, .. second]) - Contradictions(first) - Contradictions(second);
        return added >= Math.Max(LeastContradictions, LeastContradictingShare * Math.Min(first.Length, second.Length));
    }

    /// <summary>How often a green or a detector starts twice in a row, or ends twice.</summary>
    private static int Contradictions(LoggedEvent[] events)
    {
        Dictionary<(bool IsDetector, int Parameter), EventCode> last = [];
        var count = 0;
        foreach (var each in LoggedEvent.SortDistinct(events))
        {
            var isDetector = each.Code is EventCode.DetectorOn or EventCode.DetectorOff;
            if (isDetector || each.Code is EventCode.GreenBegins or EventCode.YellowBegins)
            {
                count += last.GetValueOrDefault((isDetector, each.Parameter)) == each.Code ? 1 : 0;
                last[(isDetector, each.Parameter)] = each.Code;
            }
        }

        return count;
    }

    private static LoggedEvent[] Within(ReadOnlySpan<LoggedEvent> rows, Stretch stretch) =>
        Array.FindAll(rows.ToArray(), each => stretch.Contains(each.Time));
}
