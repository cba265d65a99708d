using System.Collections.Immutable;
using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>What a controller says of its plan. Each is null or empty until it has been logged.</summary>
/// <param name="CycleSeconds">0 if it runs free.</param>
/// <param name="SplitSeconds">By phase.</param>
internal sealed record StatedPlan(int? Pattern, int? CycleSeconds, int? OffsetSeconds, ImmutableDictionary<int, int> SplitSeconds);

/// <summary>Cuts a signal's log where it says that its plan changed.</summary>
internal static class PlanChanges
{
    /// <summary>The splits of so many phases have a code each.</summary>
    private const int SplitCodes = 16;

    /// <summary>Changes this close together belong to one new plan.</summary>
    private const long Together = LogTime.Minute;

    public static bool Reads(EventCode code) => code is >= EventCode.PatternChanges and < EventCode.FirstSplitChanges + SplitCodes;

    public static List<(Stretch Time, StatedPlan Plan)> Of(SignalHistory signal)
    {
        var whole = signal.Health.Whole;
        List<(Stretch Time, StatedPlan Plan)> plans = [(whole, new(null, null, null, []))];
        foreach (var change in signal.PlanEvents.OrderBy(each => each.Time))
        {
            var (time, plan) = plans[^1];
            var next = After(plan, change);
            if (change.Time - time.From < Together)
            {
                plans[^1] = (time, next);
            }
            else if (next != plan)
            {
                plans[^1] = (time with { To = change.Time }, plan);
                plans.Add((new(change.Time, whole.To), next));
            }
        }

        return plans;
    }

    private static StatedPlan After(StatedPlan plan, LoggedEvent change) => change.Code switch
    {
        EventCode.PatternChanges => plan with { Pattern = change.Parameter },
        EventCode.CycleChanges => plan with { CycleSeconds = change.Parameter },
        EventCode.OffsetChanges => plan with { OffsetSeconds = change.Parameter },
        var code => plan with { SplitSeconds = plan.SplitSeconds.SetItem(1 + code - EventCode.FirstSplitChanges, change.Parameter) },
    };
}
