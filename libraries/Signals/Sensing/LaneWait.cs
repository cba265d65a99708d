namespace TrafficPlatform.Signals;

/// <summary>
/// Times how long a lane's traffic has been held. It follows no single vehicle, because noise can make any two swap places:
/// the clock starts when the front of the lane stands, and only a crossing of the stop line or an empty lane stops it.
/// </summary>
internal sealed class LaneWait(LaneView lane)
{
    /// <summary>A lane that looks empty for less than this may only have lost sight of its vehicle.</summary>
    private const int EmptyAfterSeconds = 5;

    private double lastCrossingSeconds;

    /// <summary>Call it every second.</summary>
    /// <param name="crossingSeconds">When a vehicle last crossed the lane's stop line.</param>
    public void Update(double crossingSeconds)
    {
        lane.EmptySeconds = lane.Vehicles.Count == 0 ? lane.EmptySeconds + 1 : 0;
        var released = crossingSeconds > lastCrossingSeconds || lane.EmptySeconds >= EmptyAfterSeconds;
        var stands = lane.Vehicles is [{ SpeedMetresPerSecond: < Detection.StandingBelowMetresPerSecond }, ..];
        lane.WaitingSeconds = !released && (stands || lane.WaitingSeconds > 0) ? lane.WaitingSeconds + 1 : 0;
        lastCrossingSeconds = crossingSeconds;
    }
}
