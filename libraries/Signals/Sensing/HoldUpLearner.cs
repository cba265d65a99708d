using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// Learns what a turn that gives way costs its lane: the permissive green in which somebody queued, less the headways of those who
/// crossed, for each of them that turned. Gap theory alone expects two opposing queues to block each other for good, when in truth
/// each one's waiting turn makes a gap for the other's.
/// </summary>
internal sealed class HoldUpLearner(LaneView lane, NetworkAdvice advice)
{
    private const double UsualSeconds = 5;
    private const double LeastSeconds = 1;

    /// <summary>The usual hold-up counts as this many measured turns.</summary>
    private const double PriorTurns = 5;

    private const double MemoryTurns = 50;

    /// <summary>A turn that leaves this soon after its green has been waiting in it.</summary>
    private const int OverrunSeconds = 4;

    private double heldSeconds;
    private double turns;
    private int sinceBusySeconds = OverrunSeconds + 1;
    private string state = "";

    /// <summary>Call it every second, once the lane's vehicles are up to date.</summary>
    /// <param name="crossings">Of the lane's link, in the last second.</param>
    public void Update(ReadOnlySpan<Passage> crossings, SafetyGuard guard)
    {
        foreach (ref readonly var crossing in crossings)
        {
            if (crossing.Lane == lane.Lane && sinceBusySeconds <= OverrunSeconds && lane.HeadTo(crossing.To) is { } head)
            {
                heldSeconds -= advice.HeadwaySeconds(crossing.Class);
                if (Colours.IsPermissive(head.ColourIn(state)))
                {
                    (heldSeconds, turns) = (heldSeconds - (heldSeconds / MemoryTurns), turns + 1 - (turns / MemoryTurns));
                }
            }
        }

        var isBusy = IsQueuedAtPermissiveGreen(guard.State);
        (sinceBusySeconds, state) = isBusy ? (0, guard.State) : (Math.Min(sinceBusySeconds, OverrunSeconds) + 1, state);
        heldSeconds += isBusy ? 1 : 0;
        lane.HoldUpSeconds = Math.Max(LeastSeconds, (heldSeconds + (PriorTurns * UsualSeconds)) / (turns + PriorTurns));
    }

    private bool IsQueuedAtPermissiveGreen(string shown)
    {
        var (isPermissive, isFree) = (false, true);
        foreach (var head in lane.Heads)
        {
            isPermissive |= Colours.IsPermissive(head.ColourIn(shown));
            isFree &= head.FrontShare == 0 || (Colours.IsGreen(head.ColourIn(shown)) && head.RoomVehicles >= 1);
        }

        return isPermissive && isFree && lane.QueuedFront(advice.HdvHeadwaySeconds) >= 0;
    }
}
