namespace TrafficPlatform.Signals;

/// <summary>
/// Follows the first vehicle of a lane. One that stays put through a protected green with room beyond it wants another
/// turn; one that stays put through all its greens is blocked.
/// </summary>
internal sealed class FrontVehicle(LaneView lane)
{
    /// <summary>Longer than any driver takes to move off.</summary>
    private const int StartUpSeconds = 3;

    private readonly bool[] declined = new bool[lane.Heads.Length];
    private int vehicle = -1;

    public void Update(SafetyGuard guard)
    {
        var front = lane.Vehicles.Count > 0 ? lane.Vehicles[0] : new Detection { Vehicle = -1, Head = -1 };
        if (front.Vehicle != vehicle)
        {
            (vehicle, lane.FrontStandingSeconds) = (front.Vehicle, 0);
            Array.Clear(declined);
        }

        var standing = vehicle >= 0 && front.SpeedMetresPerSecond < Detection.StandingBelowMetresPerSecond;
        lane.FrontStandingSeconds += standing ? 1 : 0;
        var (remaining, heldByRed) = (0.0, false);
        for (var index = 0; index < declined.Length; index++)
        {
            var head = lane.Heads[index];
            var greenSeconds = head.Index < 0 ? int.MaxValue : guard.GreenSeconds(head.Index);
            var letPass = standing && Math.Min(greenSeconds, lane.FrontStandingSeconds) > StartUpSeconds && head.ColourIn(guard.State) == 'G';
            declined[index] |= letPass && head.RoomVehicles >= 1;
            head.FrontShare = front.Head >= 0 ? (front.Head == index ? 1 : 0) : declined[index] ? 0 : head.Share;
            remaining += head.FrontShare;
            heldByRed |= head.FrontShare > 0 && !letPass;
        }

        foreach (var head in lane.Heads)
        {
            head.FrontShare = remaining > 0 ? head.FrontShare / remaining : head.Share;
        }

        if (remaining == 0)
        {
            Array.Clear(declined);
        }

        lane.FrontBlockedSeconds = standing && !heldByRed ? lane.FrontBlockedSeconds + 1 : 0;
    }
}
