using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>Learns how one lane's queue leaves: its start-up loss, and each head's headway.</summary>
internal sealed class DischargeLearner(LaneView lane, NetworkAdvice advice)
{
    /// <summary>The first vehicles of a green lose start-up time, which is no part of the headway.</summary>
    private const int StartUpVehicles = 3;

    /// <summary>Per m/s of the speed limit, until it is measured: 2.5 s at 50 km/h.</summary>
    private const double UsualStartUpPerSpeed = 2.5 / 14;

    private const double LongestHeadwaySeconds = 8;

    private readonly Ratio[] headways = [.. lane.Heads.Select(_ => new Ratio(priorSeconds: 30, least: 0.6, most: 2))];
    private readonly Ratio startUp = new(priorSeconds: 10, least: 0.5, most: 3);

    /// <summary>The vehicle that was next in the queue at the last crossing, or at the start of the green.</summary>
    private int follower = -1;

    private double lastSeconds;
    private int position;
    private double lostSeconds;

    private double UsualStartUpSeconds => UsualStartUpPerSpeed * lane.SpeedLimit;

    /// <summary>Call it every second, once the lane's vehicles are up to date.</summary>
    /// <param name="crossings">Of the lane's link, in the last second.</param>
    public void Update(ReadOnlySpan<Passage> crossings, SafetyGuard guard)
    {
        foreach (ref readonly var crossing in crossings)
        {
            if (crossing.Lane == lane.Lane)
            {
                Cross(crossing, guard);
                (lastSeconds, follower) = (crossing.TimeSeconds, NextInQueue());
            }
        }

        if (!IsGreenForAny(guard.State))
        {
            (lastSeconds, follower, position, lostSeconds) = (guard.TimeSeconds, NextInQueue(), 0, 0);
        }

        lane.StartUpSeconds = UsualStartUpSeconds * startUp.Value;
    }

    private bool IsGreenForAny(string state)
    {
        foreach (var head in lane.Heads)
        {
            if (head.Index >= 0 && Colours.IsGreen(state[head.Index]))
            {
                return true;
            }
        }

        return false;
    }

    private int NextInQueue() => lane.QueuedFront(advice.HdvHeadwaySeconds);

    private void Cross(in Passage crossing, SafetyGuard guard)
    {
        var gapSeconds = crossing.TimeSeconds - lastSeconds;
        if (crossing.Vehicle != follower || lane.HeadTo(crossing.To) is not { Index: >= 0, RoomVehicles: >= 1 } head
            || head.ColourIn(guard.State) != Colours.Protected || guard.GreenSeconds(head.Index) < gapSeconds)
        {
            position = StartUpVehicles;
            return;
        }

        var usualSeconds = advice.HeadwaySeconds(crossing.Class);
        var beyondHeadway = gapSeconds - (position == 0 ? 0 : usualSeconds * head.HeadwayFactor);
        if (position++ < StartUpVehicles)
        {
            lostSeconds += Math.Min(LongestHeadwaySeconds, beyondHeadway);
            if (position == StartUpVehicles)
            {
                startUp.Add(lostSeconds, UsualStartUpSeconds);
            }
        }
        else
        {
            var headway = headways[Array.IndexOf(lane.Heads, head)];
            headway.Add(Math.Min(LongestHeadwaySeconds, gapSeconds), usualSeconds);
            head.HeadwayFactor = headway.Value;
        }
    }

    /// <summary>Measured seconds over expected ones, with a fading memory.</summary>
    /// <param name="priorSeconds">Until much more than this has been expected, the ratio stays near 1.</param>
    private sealed class Ratio(double priorSeconds, double least, double most)
    {
        private const double MemorySamples = 100;

        private double measured;
        private double expected;

        public double Value => Math.Clamp((measured + priorSeconds) / (expected + priorSeconds), least, most);

        public void Add(double measuredSeconds, double expectedSeconds)
        {
            measured += measuredSeconds - (measured / MemorySamples);
            expected += expectedSeconds - (expected / MemorySamples);
        }
    }
}
