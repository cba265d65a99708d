namespace TrafficPlatform.Signals;

/// <summary>Overrules an adaptive controller that leaves a detected vehicle at red for too long.</summary>
/// <param name="recall">Whether detectors miss vehicles, so that a lane that looks empty has to be served too.</param>
internal sealed class RedLimit(SignalProgram program, int maxRedSeconds, bool keepPhaseOrder, bool recall)
{
    /// <summary>The phase that has to come next, or null if nobody has waited too long.</summary>
    public int? Overdue(JunctionView view, SafetyGuard guard)
    {
        var (longest, overdueHead) = (maxRedSeconds - 1, -1);
        foreach (var lane in view.Lanes)
        {
            // An HDV's turn is unknown, so the wait counts against every head of its lane that it may need.
            foreach (var head in lane.Heads)
            {
                var knownWait = recall ? int.MaxValue : head.FrontShare > 0 ? lane.FrontStandingSeconds : 0;
                var waited = head.Index < 0 ? 0 : Math.Min(knownWait, guard.RedSeconds(head.Index));
                if (waited > longest && FirstPhaseServing(head.Index, guard.Phase) is not null)
                {
                    (longest, overdueHead) = (waited, head.Index);
                }
            }
        }

        // Nothing detects those who wait at a crossing, so it is served whether or not anyone does.
        for (var head = 0; head < program.Layout.Heads.Count; head++)
        {
            if (program.Layout.Heads[head].Movement < 0 && guard.RedSeconds(head) > longest && FirstPhaseServing(head, guard.Phase) is not null)
            {
                (longest, overdueHead) = (guard.RedSeconds(head), head);
            }
        }

        return overdueHead < 0 ? null : keepPhaseOrder ? program.After(guard.Phase) : FirstPhaseServing(overdueHead, guard.Phase);
    }

    private int? FirstPhaseServing(int head, int current)
    {
        for (var phase = program.After(current); phase != current; phase = program.After(phase))
        {
            if (ShippedTimings.IsGreen(program.States[phase][head]))
            {
                return phase;
            }
        }

        return null;
    }
}
