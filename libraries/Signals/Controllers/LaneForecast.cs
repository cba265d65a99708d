using System.Runtime.CompilerServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>Where a lane's first-in-first-out list stands in one imagined future.</summary>
/// <param name="Next">The first vehicle that has not crossed.</param>
/// <param name="FreeSeconds">The earliest time at which it can.</param>
internal record struct LanePosition(int Next, float FreeSeconds);

/// <summary>The vehicles expected at one stop line, in order, and what each phase does for them. Time 0 is now.</summary>
internal sealed class LaneForecast(SignalProgram program, int horizonSeconds)
{
    private const int MostVehicles = 128;
    private const float Never = 1e6f;

    private static readonly double Acceleration = Tune.Get("acc", 2);
    private static readonly double WrongTurnSeconds = Tune.Get("wrong", 8);
    private static readonly double LeastGreenShare = Tune.Get("least", 0.3);
    private static readonly double BackedUpSeconds = Tune.Get("backed", 6);
    private static readonly double BlockedSeconds = Tune.Get("blocked", 15);
    private static readonly double Unseen = Tune.Get("unseen", 1);
    private static readonly float Quadratic = (float)Tune.Get("quad", 1);
    private static readonly double HeadwayScale = Tune.Get("hs", 1);
    private static readonly float StopSeconds = (float)Tune.Get("stop", 0);
    private static readonly double Age = Tune.Get("age", 0);
    private static readonly double Spill = Tune.Get("spill", 0);

    private readonly int phases = program.Phases;
    private readonly float[] arrivals = new float[MostVehicles];
    private readonly float[] weights = new float[MostVehicles];
    private readonly float[] headways = new float[MostVehicles];
    private readonly float[] stops = new float[MostVehicles];

    /// <summary>By phase and vehicle, the time that it is expected to lose at the line before it crosses.</summary>
    private readonly float[] holdUps = new float[program.Phases * MostVehicles];

    private readonly (float Weight, float WeightedArrival, float Work, float Stops)[] sums = new (float, float, float, float)[MostVehicles + 1];
    private readonly int[] arrivedBy = new int[horizonSeconds + 1];
    private readonly float[] mixedHoldUps = new float[program.Phases];

    private static readonly double Yel = Tune.Get("yel", 1);

    public int Count { get; private set; }

    /// <summary>The part of a yellow in which a vehicle at the limit surely cannot stop, and crosses.</summary>
    public float UsedYellowSeconds { get; private set; }

    /// <param name="giveWaySeconds">By head, the expected wait for a gap under a permissive green.</param>
    public void Load(LaneView lane, ReadOnlySpan<double> giveWaySeconds, NetworkAdvice advice)
    {
        (Count, UsedYellowSeconds) = (0, (float)(Yel * lane.SpeedLimit / 9));
        var (mixedWeight, mixedRoom) = (0.0, double.PositiveInfinity);
        foreach (var head in lane.Heads)
        {
            mixedWeight += head.Share * advice.Weights[head.Movement];
            mixedRoom = Math.Min(mixedRoom, (head.RoomVehicles + 0.25) / head.Share);
        }

        for (var phase = 0; phase < phases; phase++)
        {
            mixedHoldUps[phase] = HoldUp(lane, phase, giveWaySeconds, static (head, _, _) => head.Share, -1);
        }

        var capacity = advice.CapacityFactors[lane.Link] / HeadwayScale;
        var (ahead, earliest) = (0.0, lane.FrontBlockedSeconds > 0 ? Math.Min(BlockedSeconds, 4 + lane.FrontBlockedSeconds) : 0.0);
        var backMetres = 0.0;
        foreach (var vehicle in lane.Vehicles)
        {
            if (vehicle.SpeedMetresPerSecond < Detection.QueuedBelowMetresPerSecond) { backMetres = vehicle.DistanceMetres; }
        }

        var priority = 1 + (Age * lane.FrontStandingSeconds / 60) + (Spill * Math.Clamp((backMetres / (lane.VisibleSeconds * lane.SpeedLimit) - 0.6) / 0.3, 0, 1));
        foreach (var vehicle in lane.Vehicles)
        {
            if (Count == MostVehicles)
            {
                break;
            }

            // A vehicle that has no room beyond the junction gains nothing from a green, so it counts as arriving later.
            ahead += vehicle.Likelihood;
            var arrival = Math.Max(TravelSeconds(vehicle, lane.SpeedLimit), Math.Max(earliest, (ahead - mixedRoom) * BackedUpSeconds));
            earliest = arrival;
            for (var phase = 0; phase < phases; phase++)
            {
                var holdUp = Count == 0 ? HoldUp(lane, phase, giveWaySeconds, static (head, _, _) => head.FrontShare, -1)
                    : vehicle.Head >= 0 ? HoldUp(lane, phase, giveWaySeconds, static (_, index, known) => index == known ? 1 : 0, vehicle.Head)
                    : mixedHoldUps[phase];
                holdUps[(phase * MostVehicles) + Count] = holdUp * vehicle.Likelihood;
            }

            var weight = vehicle.Head >= 0 ? advice.Weights[lane.Heads[vehicle.Head].Movement] : mixedWeight;
            var headway = vehicle.Class == VehicleClass.Cav ? advice.CavHeadwaySeconds : advice.HdvHeadwaySeconds;
            Append(arrival, vehicle.Likelihood * weight * priority, vehicle.Likelihood * headway / capacity, vehicle.SpeedMetresPerSecond);
        }

        // Beyond the sensors, traffic is expected at the lane's recent rate.
        const double SliceSeconds = 4;
        var expected = Unseen * lane.VehiclesPerSecond * SliceSeconds;
        for (var time = lane.VisibleSeconds + (SliceSeconds / 2); expected > 0.01 && time < horizonSeconds && Count < MostVehicles; time += SliceSeconds)
        {
            for (var phase = 0; phase < phases; phase++)
            {
                holdUps[(phase * MostVehicles) + Count] = (float)(mixedHoldUps[phase] * expected);
            }

            ahead += expected;
            Append(Math.Max(time, Math.Max(earliest, (ahead - mixedRoom) * BackedUpSeconds)), expected * mixedWeight, expected * advice.HdvHeadwaySeconds / capacity, lane.SpeedLimit);
        }

        for (int second = 0, arrived = 0; second <= horizonSeconds; second++)
        {
            while (arrived < Count && arrivals[arrived] < second)
            {
                arrived++;
            }

            arrivedBy[second] = arrived;
        }
    }

    /// <summary>Lets vehicles cross under a phase between two times.</summary>
    /// <returns>Their weighted delay.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Serve(ref LanePosition position, int phase, float fromSeconds, float toSeconds)
    {
        var (next, free, cost) = (position.Next, position.FreeSeconds, 0f);
        if (next == Count || holdUps[(phase * MostVehicles) + next] > horizonSeconds * 10)
        {
            return 0;
        }

        free = float.MaxNative(free, fromSeconds);
        for (; next < Count; next++)
        {
            var crossing = float.MaxNative(free, arrivals[next]) + holdUps[(phase * MostVehicles) + next];
            if (crossing >= toSeconds)
            {
                break;
            }

            var delay = crossing - arrivals[next];
            cost += (weights[next] * delay) + (stops[next] * float.MinNative(1, delay * 0.33f));
            free = crossing + headways[next];
        }

        position = new LanePosition(next, free);
        return cost;
    }

    /// <summary>Whether a phase can serve the next vehicle at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Serves(LanePosition position, int phase) => position.Next == Count || holdUps[(phase * MostVehicles) + position.Next] <= horizonSeconds * 10;

    /// <summary>The delay of those still queuing at a time: what they have had, and an estimate of what is to come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Outstanding(LanePosition position, int phase, int timeSeconds, float redSeconds)
    {
        var arrived = arrivedBy[timeSeconds];
        if (arrived <= position.Next)
        {
            return 0;
        }

        ref var last = ref sums[arrived];
        ref var first = ref sums[position.Next];
        var weight = last.Weight - first.Weight;
        var toCome = (Quadratic * (last.Work - first.Work)) + (Serves(position, phase) ? 0 : redSeconds);
        return (weight * (timeSeconds + toCome)) - (last.WeightedArrival - first.WeightedArrival) + last.Stops - first.Stops;
    }

    private void Append(double arrival, double weight, double headway, double speed)
    {
        (arrivals[Count], weights[Count], headways[Count]) = ((float)arrival, (float)weight, (float)headway);
        stops[Count] = (float)(weight * StopSeconds * speed / 14);
        var before = sums[Count];
        sums[Count + 1] = (before.Weight + (float)weight, before.WeightedArrival + (float)(weight * arrival), before.Work + (float)headway, before.Stops + stops[Count]);
        Count++;
    }

    /// <summary>A vehicle whose turn is unknown may find its own head red while the lane's others are green.</summary>
    private float HoldUp(LaneView lane, int phase, ReadOnlySpan<double> giveWaySeconds, Func<HeadView, int, int, double> chance, int knownHead)
    {
        var (green, giveWay) = (0.0, 0.0);
        for (var index = 0; index < lane.Heads.Length; index++)
        {
            var colour = lane.Heads[index].ColourIn(program.States[phase]);
            var share = colour is 'G' or 'g' or 's' ? chance(lane.Heads[index], index, knownHead) : 0;
            green += share;
            giveWay += colour == 'G' ? 0 : share * giveWaySeconds[index];
        }

        return green < LeastGreenShare ? Never : (float)((giveWay + (Math.Max(0, 1 - green) * WrongTurnSeconds)) / green);
    }

    /// <summary>To the stop line with nothing in the way, speeding up to the limit.</summary>
    private static double TravelSeconds(Detection vehicle, double limit)
    {
        double metres = Math.Max(0, vehicle.DistanceMetres), speed = vehicle.SpeedMetresPerSecond;
        if (speed >= limit)
        {
            return metres / speed;
        }

        var reached = Math.Sqrt((speed * speed) + (2 * Acceleration * metres));
        return reached <= limit ? (reached - speed) / Acceleration : (metres / limit) + ((limit - speed) * (limit - speed) / (2 * Acceleration * limit));
    }
}
