using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Simulation;

/// <summary>Moves the vehicles on the roads. All choose their speed from the same instant, and then all move.</summary>
internal sealed class Traffic(Roads roads, CarFollowing following, List<Passage> passages, Action<Vehicle, double> onArrival)
{
    private const double Step = CarFollowing.StepSeconds;

    /// <summary>Vehicles stop this far short of the line, so that rounding never carries one across.</summary>
    private const double ShortOfLineMetres = 0.01;

    /// <summary>A queue's saturation flow shows in its gaps for about this far beyond the stop line.</summary>
    private const double PullingAwayMetres = 150;

    private readonly RightOfWay rightOfWay = new(roads, following);
    private readonly List<Lane> crossed = [];
    private readonly Lane[] withSideExits = [.. roads.Lanes.Where(lane => lane.HasSideExits)];

    /// <summary>One for each line that a vehicle has crossed, until the caller clears it.</summary>
    public List<TimeLoss> Losses { get; } = [];

    /// <summary>Puts a vehicle at the start of its first link, if there is room to drive as fast as the traffic there.</summary>
    public bool TryEnter(Vehicle vehicle, double timeSeconds)
    {
        var lane = roads.ChooseLane(vehicle, 0);
        if (lane.Closed || lane.Entering.Count > 0)
        {
            return false;
        }

        var speed = EntrySpeed(lane);
        if (lane.Last is { } last)
        {
            var gap = lane.LengthMetres - last.ToLine - following.SpacingMetres;
            if (gap < following.TimeGapSeconds(vehicle) * Math.Min(speed, last.Speed))
            {
                return false;
            }

            speed = Math.Min(speed, Math.Min(gap / following.TimeGapSeconds(vehicle), following.Approaching(gap, last.Speed)));
        }

        vehicle.Speed = speed;
        Place(vehicle, lane, 0);
        passages.Add(new Passage(vehicle.Id, vehicle.Class, -1, lane.Index, lane.Link, timeSeconds, vehicle.ReportedDestination));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(double timeSeconds)
    {
        foreach (var lane in roads.Lanes)
        {
            if (lane.Vehicles.Count > 0)
            {
                ChooseSpeeds(lane, timeSeconds);
            }
        }

        crossed.Clear();
        foreach (var lane in roads.Lanes)
        {
            var vehicles = CollectionsMarshal.AsSpan(lane.Vehicles);
            foreach (var vehicle in vehicles)
            {
                vehicle.Acceleration = (vehicle.NextSpeed - vehicle.Speed) * (1 / Step);
                vehicle.Speed = vehicle.NextSpeed;
                vehicle.ToLine -= vehicle.Speed * Step;
            }

            if (vehicles.Length > 0 && vehicles[0].ToLine < 0 && !vehicles[0].TurnsOff)
            {
                crossed.Add(lane);
            }
        }

        foreach (var lane in withSideExits)
        {
            TurnOff(lane, timeSeconds + Step);
        }

        foreach (var lane in crossed)
        {
            Cross(lane, timeSeconds + Step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseSpeeds(Lane lane, double timeSeconds)
    {
        var junctionZoneMetres = rightOfWay.AskingMetres(lane.SpeedLimit) + following.SpacingMetres;
        Vehicle? ahead = null;
        foreach (var vehicle in CollectionsMarshal.AsSpan(lane.Vehicles))
        {
            var speed = following.Free(vehicle, lane.SpeedLimit);
            if (ahead is not null)
            {
                speed = double.MinNative(speed, following.Behind(vehicle, vehicle.ToLine - ahead.ToLine - following.SpacingMetres, ahead.Speed));
            }

            if (vehicle.TurnsOff)
            {
                speed = double.MinNative(speed, TurningOff(vehicle));
            }
            else if (ahead is null || vehicle.ToLine < junctionZoneMetres)
            {
                speed = double.MinNative(speed, AtJunction(vehicle, lane, ahead, timeSeconds));
            }

            vehicle.NextSpeed = speed;
            ahead = vehicle;
        }
    }

    /// <summary>A driver joins the back of a bay's queue, also where that lies in the lane before it.</summary>
    private double TurningOff(Vehicle vehicle) => vehicle.Bay?.Last is { } last
        ? Math.Min(StoppingAtLine(vehicle), following.Behind(vehicle, vehicle.ToLine - last.ToLine - following.SpacingMetres, last.Speed))
        : StoppingAtLine(vehicle);

    private double StoppingAtLine(Vehicle vehicle)
    {
        var room = Math.Max(0, vehicle.ToLine - ShortOfLineMetres);
        return Math.Min(following.Approaching(room, 0), room / Step);
    }

    private double AtJunction(Vehicle vehicle, Lane lane, Vehicle? ahead, double timeSeconds)
    {
        if (vehicle.Cleared || vehicle.ToLine < rightOfWay.AskingMetres(vehicle.Speed))
        {
            rightOfWay.Review(vehicle, lane, ahead, timeSeconds);
        }

        var speed = ahead is null ? BehindLeaving(vehicle, lane) : double.MaxValue;
        if (!vehicle.Cleared)
        {
            return Math.Min(speed, StoppingAtLine(vehicle));
        }

        if (vehicle.Target is not { } target)
        {
            return speed;
        }

        var entrySpeed = EntrySpeed(target);
        speed = Math.Min(speed, Math.Max(entrySpeed, following.Approaching(vehicle.ToLine, entrySpeed)));
        return vehicle.MergesBehind is { } before
            ? Math.Min(speed, following.Behind(vehicle, vehicle.ToLine - before.ToLine - following.SpacingMetres, before.Speed))
            : target.Last is { } last ? Math.Min(speed, BehindOnNextLink(vehicle, last, target)) : speed;
    }

    /// <summary>
    /// A driver keeps the time gap to the vehicle that has just crossed, wherever it turned. If that one slows for a queue
    /// of its own, it matters only until its rear is clear of the line.
    /// </summary>
    private double BehindLeaving(Vehicle vehicle, Lane lane)
    {
        if (lane.Leaving is { Lane: { } next } leaving && leaving.Route[leaving.Leg - 1] == lane.Link
            && (leaving.Speed > Math.Max(1, 0.9 * vehicle.Speed) || next.LengthMetres - leaving.ToLine < following.SpacingMetres))
        {
            return BehindOnNextLink(vehicle, leaving, next);
        }

        lane.Leaving = null;
        return double.MaxValue;
    }

    private double BehindOnNextLink(Vehicle vehicle, Vehicle leader, Lane leaderLane) =>
        following.Behind(vehicle, vehicle.ToLine + leaderLane.LengthMetres - leader.ToLine - following.SpacingMetres, leader.Speed);

    /// <summary>Drivers look one junction ahead, so they enter a link slowly enough to stop at its end.</summary>
    private double EntrySpeed(Lane lane) => Math.Min(lane.SpeedLimit, following.Approaching(0.9 * lane.LengthMetres, 0));

    /// <summary>Moves those who have reached their bay into it, and lets those who have reached their driveway arrive.</summary>
    private void TurnOff(Lane lane, double nowSeconds)
    {
        for (var place = 0; place < lane.Vehicles.Count; place++)
        {
            var vehicle = lane.Vehicles[place];
            if (!vehicle.TurnsOff || vehicle.ToLine > (vehicle.Bay?.BayMetres ?? lane.DrivewayMetres))
            {
                continue;
            }

            lane.Vehicles.RemoveAt(place--);
            if (vehicle.Bay is { } bay)
            {
                (vehicle.Lane, vehicle.Bay, vehicle.TurnsOff) = (bay, null, false);
                bay.Expected--;
                bay.Vehicles.Add(vehicle);
            }
            else
            {
                Leave(vehicle, lane, lane.LengthMetres - vehicle.ToLine, target: null, nowSeconds);
            }
        }
    }

    private void Cross(Lane lane, double nowSeconds)
    {
        var vehicle = lane.Vehicles[0];
        var (target, pastLineMetres) = (vehicle.Target, -vehicle.ToLine);
        lane.Vehicles.RemoveAt(0);
        lane.Leaving = vehicle;
        RightOfWay.Release(vehicle);
        Leave(vehicle, lane, lane.LengthMetres, target, nowSeconds - (pastLineMetres / vehicle.Speed));
        if (target is not null)
        {
            vehicle.Leg++;
            Place(vehicle, target, pastLineMetres);
        }
    }

    /// <summary>Accounts for a vehicle's way along a link. With no target, its trip is over.</summary>
    private void Leave(Vehicle vehicle, Lane lane, double metres, Lane? target, double timeSeconds)
    {
        vehicle.DrivenMetres += metres;
        vehicle.FreeFlowSeconds += metres / lane.SpeedLimit;
        var lostSeconds = timeSeconds - vehicle.OnLinkSinceSeconds - (metres / lane.SpeedLimit);
        lane.Delay += new LinkDelay(1, lostSeconds);
        Losses.Add(new TimeLoss(vehicle.Id, lostSeconds - vehicle.EntryWaitSeconds));
        (vehicle.OnLinkSinceSeconds, vehicle.EntryWaitSeconds) = (timeSeconds, 0);
        passages.Add(
            new Passage(vehicle.Id, vehicle.Class, lane.Link, lane.Index, target?.Link ?? -1, timeSeconds, vehicle.ReportedDestination));
        if (target is null)
        {
            vehicle.Lane = null;
            onArrival(vehicle, timeSeconds);
        }
    }

    /// <summary>A turn that can be made both from the lane and from one of its bays is made from the emptier.</summary>
    private static void Place(Vehicle vehicle, Lane lane, double fromStartMetres)
    {
        var next = vehicle.Leg + 1 < vehicle.Route.Length ? vehicle.Route[vehicle.Leg + 1] : -1;
        vehicle.Bay = lane.BayTo(next) is { } bay && (lane.TurnTo(next) is null || bay.Load <= lane.Load) ? bay : null;
        vehicle.Bay?.Expected += 1;
        vehicle.TurnsOff = vehicle.Bay is not null || (next < 0 && lane.DrivewayMetres > 0);
        var pulledAway = Math.Max(lane.LengthMetres / 2, lane.LengthMetres - PullingAwayMetres);
        vehicle.LastTurn = vehicle.Lane is null ? (null, lane.LengthMetres) : (vehicle.Turn, pulledAway);
        vehicle.Lane = lane;
        vehicle.ToLine = Math.Max(0, lane.LengthMetres - fromStartMetres);
        vehicle.Turn = (vehicle.Bay ?? lane).TurnTo(next);
        (vehicle.WaitedToTurn, vehicle.StoppedAtRed) = (false, false);
        (vehicle.StoppedAtSignSeconds, vehicle.IsHeldAtSign) = (null, false);
        lane.Vehicles.Add(vehicle);
    }
}
