using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>Overrules an adaptive controller that leaves somebody at red for too long.</summary>
internal sealed class RedLimit(SignalProgram program, ControlSettings settings)
{
    /// <summary>
    /// A lane that has looked empty for this many red limits may have a vehicle that its detector misses, and is served too.
    /// </summary>
    private const int SilentLimits = 2;

    /// <summary>
    /// Heads that control no detected vehicle, such as those of a crossing. They are served whether or not anyone waits.
    /// </summary>
    private readonly int[] undetectedHeads =
        [.. program.Layout.Heads.Index().Where(head => head.Item.Movement < 0).Select(head => head.Index)];

    /// <summary>Phases that stop all traffic, for pedestrians who have no head in the scenario.</summary>
    private readonly int[] emptyPhases =
        [.. Enumerable.Range(0, program.Phases).Where(phase => !program.States[phase].Any(Colours.IsGreen))];

    /// <summary>The phase that has to come next, or null if nobody has waited too long.</summary>
    public int? Overdue(JunctionView view, SafetyGuard guard)
    {
        var (longest, overdue) = (settings.MaxRedSeconds - 1, (int?)null);
        void Consider(int head, int waitedSeconds)
        {
            if (waitedSeconds > longest && FirstPhaseServing(head, guard.Phase) is { } phase)
            {
                (longest, overdue) = (waitedSeconds, phase);
            }
        }

        foreach (var lane in view.Lanes)
        {
            var recall = settings.ServeEmptyLanes || lane.EmptySeconds >= SilentLimits * settings.MaxRedSeconds;

            // An HDV's turn is unknown, so the wait counts against every head of its lane that it may need.
            foreach (var head in lane.Heads)
            {
                var knownWait = recall ? int.MaxValue : head.FrontShare > 0 ? lane.WaitingSeconds : 0;
                Consider(head.Index, head.Index < 0 ? 0 : Math.Min(knownWait, guard.RedSeconds(head.Index)));
            }
        }

        foreach (var head in undetectedHeads)
        {
            Consider(head, guard.RedSeconds(head));
        }

        foreach (var phase in emptyPhases)
        {
            (longest, overdue) = guard.SecondsSince(phase) > longest ? (guard.SecondsSince(phase), phase) : (longest, overdue);
        }

        return overdue is not null && settings.KeepPhaseOrder ? program.After(guard.Phase) : overdue;
    }

    private int? FirstPhaseServing(int head, int current)
    {
        for (var phase = program.After(current); phase != current; phase = program.After(phase))
        {
            if (Colours.IsGreen(program.States[phase][head]))
            {
                return phase;
            }
        }

        return null;
    }
}
