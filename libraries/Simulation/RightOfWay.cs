using TrafficPlatform.Model;

namespace TrafficPlatform.Simulation;

/// <summary>
/// Decides who may cross a stop line. Until it is cleared a vehicle brakes for the line; once cleared it has a place in
/// the order of entry to its next lane, and follows the vehicle before it in that order.
/// </summary>
internal sealed class RightOfWay(Roads roads, CarFollowing following)
{
    /// <summary>The gap in the priority stream that a driver accepts: the HCM's base value for an opposed left turn.</summary>
    private const double CriticalGapSeconds = 4.5;

    private const double CrawlMetresPerSecond = 0.5;

    /// <summary>The colour of a red at which drivers may turn once they have stopped.</summary>
    private const char StopThenGo = 's';

    /// <summary>Within this distance of the line a vehicle asks to cross: just before it would have to start braking.</summary>
    public double AskingMetres(double speed) => following.BrakingMetres(speed) + (0.5 * speed) + 2;

    public void Review(Vehicle vehicle, Lane lane, Vehicle? ahead, double timeSeconds)
    {
        if (vehicle.Cleared)
        {
            if (MustGiveUp(vehicle, ahead))
            {
                Release(vehicle);
            }
        }
        else if (IsNext(vehicle, ahead) && MayGo(vehicle, lane, timeSeconds) && TryMerge(vehicle, timeSeconds))
        {
            vehicle.Cleared = true;
            vehicle.Turn?.StartedSeconds = timeSeconds;
            if (lane.CapacityFactor < 1)
            {
                var headwaySeconds = following.TimeGapSeconds(vehicle) + (following.SpacingMetres / lane.SpeedLimit);
                lane.NextReleaseSeconds = timeSeconds + (headwaySeconds / lane.CapacityFactor);
            }
        }
    }

    /// <summary>Takes a vehicle out of the order of entry, because it has crossed or will not.</summary>
    public static void Release(Vehicle vehicle)
    {
        if (vehicle.Target?.Entering is { } order)
        {
            var place = order.IndexOf(vehicle);
            order.RemoveAt(place);
            if (place < order.Count)
            {
                order[place].MergesBehind = vehicle.MergesBehind;
            }
        }

        (vehicle.Cleared, vehicle.Target, vehicle.MergesBehind) = (false, null, null);
    }

    /// <summary>One that stands behind another holds no place, which would block other approaches.</summary>
    private static bool IsNext(Vehicle vehicle, Vehicle? ahead) => ahead is null || (ahead.Cleared && vehicle.Speed > CrawlMetresPerSecond);

    private bool MustGiveUp(Vehicle vehicle, Vehicle? ahead) => !IsNext(vehicle, ahead) || vehicle.Turn?.Colour switch
    {
        'r' => true,
        StopThenGo => !vehicle.StoppedAtRed,
        'y' => !vehicle.WaitedToTurn && CanStop(vehicle),
        _ => vehicle.Target is { Closed: true } && CanStop(vehicle),
    };

    private bool CanStop(Vehicle vehicle) => following.BrakingMetres(vehicle.Speed) <= vehicle.ToLine;

    private bool MayGo(Vehicle vehicle, Lane lane, double timeSeconds)
    {
        if (timeSeconds < lane.NextReleaseSeconds)
        {
            return false;
        }

        if (vehicle.Turn is not { Colour: not 'G' } turn)
        {
            return true;
        }

        vehicle.StoppedAtRed |= turn.Colour == StopThenGo && vehicle.Speed < CrawlMetresPerSecond;
        if (turn.Colour == 'r' || (turn.Colour == StopThenGo && !vehicle.StoppedAtRed) || (turn.Colour == 'y' && !vehicle.WaitedToTurn))
        {
            vehicle.WaitedToTurn = false;
            return false;
        }

        if (turn.Movement.StopSign)
        {
            // One who is still there when next asked was held by something else, such as a full lane ahead.
            var isStanding = vehicle.Speed < VehicleSighting.StoppedBelowMetresPerSecond;
            vehicle.IsHeldAtSign = StopSigns.IsTurnOf(vehicle, turn, isStanding, timeSeconds);
            if (!vehicle.IsHeldAtSign)
            {
                return false;
            }
        }

        foreach (var foe in turn.Foes)
        {
            if (IsComing(foe) && !StopSigns.TakesTurns(turn, foe))
            {
                vehicle.WaitedToTurn |= vehicle.Speed < CrawlMetresPerSecond;
                return false;
            }
        }

        return true;
    }

    /// <summary>A foe that stands still does not count, or two vehicles that give way to each other would wait for ever.</summary>
    private bool IsComing(Turn foe)
    {
        foreach (var other in foe.From.Vehicles)
        {
            var starting = other.Cleared && other.Acceleration > 0.1;
            if ((other.Speed < CrawlMetresPerSecond && !starting) || other.ToLine > CriticalGapSeconds * foe.From.SpeedLimit)
            {
                return false;
            }

            if (other.Turn == foe && (other.Cleared || foe.Colour is 'G' or 'g')
                && other.ToLine < following.SpacingMetres + (CriticalGapSeconds * other.Speed))
            {
                return true;
            }
        }

        return false;
    }

    private bool TryMerge(Vehicle vehicle, double timeSeconds)
    {
        if (vehicle.Turn is null)
        {
            return true;
        }

        var target = roads.ChooseLane(vehicle, vehicle.Leg + 1);
        var (waiter, askedSeconds) = target.NextToMerge;
        var othersTurn = waiter is not null && waiter != vehicle && timeSeconds - askedSeconds < 1.5 * CarFollowing.StepSeconds;
        if (target.Closed || othersTurn)
        {
            return false;
        }

        var before = target.Entering.Count > 0 ? target.Entering[^1] : null;
        var fits = before is not null
            ? CanFollow(vehicle, vehicle.ToLine - before.ToLine, before.Speed)
            : target.Last is not { } last || vehicle.Speed < CrawlMetresPerSecond || CanFollow(vehicle, vehicle.ToLine + target.LengthMetres - last.ToLine, last.Speed);
        if (!fits)
        {
            // Streams of equal rank take turns: whoever stands first at a line goes before any newcomer.
            if (vehicle.Speed < CrawlMetresPerSecond && (vehicle.Turn.Colour == 'G' || vehicle.Turn.Foes.Count == 0))
            {
                target.NextToMerge = (vehicle, timeSeconds);
            }

            return false;
        }

        (vehicle.Target, vehicle.MergesBehind, target.NextToMerge) = (target, before, default);
        target.Entering.Add(vehicle);
        return true;
    }

    private bool CanFollow(Vehicle vehicle, double frontToFrontMetres, double leaderSpeed)
    {
        var gap = frontToFrontMetres - following.SpacingMetres;
        return gap >= vehicle.Speed * CarFollowing.StepSeconds && following.BrakingMetres(vehicle.Speed) <= gap + following.BrakingMetres(leaderSpeed);
    }
}
