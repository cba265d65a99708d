namespace TrafficPlatform.Signals;

/// <summary>One signal: either a schedule or an adaptive controller asks, and the guard decides.</summary>
internal sealed record Cabinet(SignalProgram Program, SafetyGuard Guard, SplitSchedule? Splits, AdaptiveControl? Adaptive)
{
    public void Step() => Guard.Step(Splits is not null ? Splits.Request(Guard) : Adaptive?.Request(Guard));

    /// <summary>Tells the neighbours which of its movements are green.</summary>
    public void Publish(bool[] open)
    {
        var heads = Program.Layout.Heads;
        for (var head = 0; head < heads.Count; head++)
        {
            if (heads[head].Movement >= 0)
            {
                var sameAsLast = head > 0 && heads[head - 1].Movement == heads[head].Movement;
                open[heads[head].Movement] = ShippedTimings.IsGreen(Guard.State[head]) || (sameAsLast && open[heads[head].Movement]);
            }
        }
    }
}

internal sealed record AdaptiveControl(JunctionScanner Scanner, IJunctionController Controller, RedLimit RedLimit)
{
    public int? Request(SafetyGuard guard)
    {
        Scanner.Scan(guard);
        if (!guard.MayChange)
        {
            Controller.Wait(Scanner.View, guard.Phase, guard.GreenAgeSeconds);
            return null;
        }

        var phase = RedLimit.Overdue(Scanner.View, guard) ?? Controller.Choose(Scanner.View, guard.Phase, guard.GreenAgeSeconds);
        return phase == guard.Phase ? null : phase;
    }
}
