namespace TrafficPlatform.Capacity;

/// <summary>The share of its green that pedestrians and cyclists leave a turn, by chapter 31 of the Highway Capacity Manual.</summary>
internal static class CrossingConflicts
{
    /// <summary>The occupancy of the conflict zone rises with the flow of people, and more slowly once they walk abreast.</summary>
    private const double AbreastPerHour = 1000, FullPerHour = 2000, FullAbreastPerHour = 10_000, MostPerHour = 5000;

    private const double LeastCycleOccupancy = 0.02, FullCyclistsPerHour = 2700, MostCyclistsPerHour = 1900;

    /// <summary>What is left of a conflict where drivers have a second lane to turn into.</summary>
    private const double SpareLaneShare = 0.6;

    /// <summary>An oncoming vehicle screens the crossing for this long.</summary>
    private const double ScreenedSeconds = 5;

    /// <param name="walkSeconds">The part of the green in which people cross.</param>
    public static double OfNearTurn(Turn turn, double cycleSeconds, double greenSeconds, double walkSeconds)
    {
        if (greenSeconds <= 0 || turn.HasStatedFlow)
        {
            return 1;
        }

        var people = walkSeconds / greenSeconds * Occupancy(turn, cycleSeconds, walkSeconds);
        var cyclistsPerHour = Math.Min(MostCyclistsPerHour, (turn.Conditions.BicyclesPerHour ?? 0) * cycleSeconds / greenSeconds);
        var cyclists = cyclistsPerHour > 0 ? LeastCycleOccupancy + (cyclistsPerHour / FullCyclistsPerHour) : 0;
        return Unoccupied(turn, people + cyclists - (people * cyclists));
    }

    /// <param name="blockedSeconds">The part of the green that the oncoming queue takes.</param>
    public static double OfFarTurn(
        Turn turn, double cycleSeconds, double greenSeconds, double walkSeconds, double blockedSeconds, double opposingVehPerHour)
    {
        if (turn.Conditions.PedestriansPerHour is not > 0 || blockedSeconds >= walkSeconds)
        {
            return 1;
        }

        var afterQueue = Occupancy(turn, cycleSeconds, walkSeconds) * (1 - (0.5 * blockedSeconds / walkSeconds));
        var unscreened = Math.Exp(-ScreenedSeconds * opposingVehPerHour / 3600);
        return Unoccupied(turn, (walkSeconds - blockedSeconds) / (greenSeconds - blockedSeconds) * afterQueue * unscreened);
    }

    private static double Occupancy(Turn turn, double cycleSeconds, double walkSeconds)
    {
        var perHour = Math.Min(MostPerHour, (turn.Conditions.PedestriansPerHour ?? 0) * cycleSeconds / walkSeconds);
        return (Math.Min(perHour, AbreastPerHour) / FullPerHour) + (Math.Max(0, perHour - AbreastPerHour) / FullAbreastPerHour);
    }

    private static double Unoccupied(Turn turn, double occupancy) => 1 - (turn.HasSpareExitLane ? SpareLaneShare * occupancy : occupancy);
}
