namespace TrafficPlatform.Simulation;

/// <summary>Makes drivers stop at a stop sign, and lets those who face each other's signs go in the order of their stops.</summary>
internal static class StopSigns
{
    /// <summary>
    /// From one driver's start until the next may cross that path. Two crossing queues at an all-way stop then each send a vehicle
    /// every 7.6 s, which lies between the Highway Capacity Manual's headways for two and for four occupied approaches.
    /// </summary>
    private const double CrossingSeconds = 3.8;

    /// <summary>For a look to both sides.</summary>
    private const double StandingSeconds = 1;

    /// <summary>A stop farther back than this is one in the queue, and not at the sign.</summary>
    private const double AtLineMetres = 1;

    /// <summary>Whether a vehicle has stopped at its line, and every rival at another sign who stopped earlier has crossed.</summary>
    /// <param name="isStanding">Whether it stands now.</param>
    public static bool IsTurnOf(Vehicle vehicle, Turn turn, bool isStanding, double timeSeconds)
    {
        vehicle.StoppedAtSignSeconds ??= isStanding && vehicle.ToLine < AtLineMetres ? timeSeconds : null;
        if (vehicle.StoppedAtSignSeconds is not { } stoppedSeconds || timeSeconds < stoppedSeconds + StandingSeconds)
        {
            return false;
        }

        foreach (var foe in turn.Foes)
        {
            if (TakesTurns(turn, foe) && (timeSeconds < foe.StartedSeconds + CrossingSeconds || HasEarlierStop(foe, stoppedSeconds)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether two turns give way to each other at stop signs, so that neither has to look for a gap in the other.</summary>
    public static bool TakesTurns(Turn turn, Turn foe) => turn.Movement.StopSign && foe.Movement.StopSign && foe.Foes.Contains(turn);

    /// <summary>A driver who has no room ahead lets the others go.</summary>
    private static bool HasEarlierStop(Turn foe, double stoppedSeconds) =>
        foe.From.Vehicles is [{ Cleared: false, IsHeldAtSign: false } first, ..] && first.Turn == foe
        && first.StoppedAtSignSeconds < stoppedSeconds;
}
