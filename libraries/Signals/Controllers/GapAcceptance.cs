namespace TrafficPlatform.Signals;

/// <summary>How long a turn that gives way waits for a gap.</summary>
internal static class GapAcceptance
{
    private const double CriticalGapSeconds = 4.5;
    private const double LongestWaitSeconds = 30;

    /// <summary>Adams's (1936) delay, for a random stream as dense as the priority traffic now in sight.</summary>
    public static double WaitSeconds(JunctionView view, HeadView head, SignalProgram program)
    {
        if (head.Index < 0 || head.YieldsTo.Count == 0)
        {
            return 0;
        }

        var perSecond = 0.0;
        foreach (var lane in view.Lanes)
        {
            var share = 0.0;
            foreach (var foe in lane.Heads)
            {
                share += head.YieldsTo.Contains(foe.Movement) && RunTogether(head, foe, program) ? foe.Share : 0;
            }

            if (share > 0)
            {
                var inSight = 0.0;
                foreach (var vehicle in lane.Vehicles)
                {
                    inSight += vehicle.Likelihood;
                }

                perSecond += share * Math.Min(0.5, 0.5 * ((inSight / Math.Max(10, lane.VisibleSeconds)) + lane.VehiclesPerSecond));
            }
        }

        return perSecond < 1e-3 ? 0 : Math.Min(LongestWaitSeconds, ((Math.Exp(perSecond * CriticalGapSeconds) - 1) / perSecond) - CriticalGapSeconds);
    }

    private static bool RunTogether(HeadView head, HeadView foe, SignalProgram program)
    {
        foreach (var state in program.States)
        {
            if (head.ColourIn(state) is 'g' or 's' && ShippedTimings.IsGreen(foe.ColourIn(state)))
            {
                return true;
            }
        }

        return false;
    }
}
