using TrafficPlatform.Model;

namespace TrafficPlatform.Simulation;

internal sealed class Lane(int link, int index, double lengthMetres, double speedLimit)
{
    public int Link { get; } = link;

    public int Index { get; } = index;

    public double LengthMetres { get; } = lengthMetres;

    public double SpeedLimit { get; } = speedLimit;

    /// <summary>From the stop line backwards.</summary>
    public List<Vehicle> Vehicles { get; } = [];

    /// <summary>Vehicles cleared to enter, in the order in which they will.</summary>
    public List<Vehicle> Entering { get; } = [];

    public List<Turn> Turns { get; } = [];

    /// <summary>How far before the stop line it starts if it is a turn bay, and otherwise null.</summary>
    public double? BayMetres { get; init; }

    /// <summary>The turn bays that drivers reach from this lane.</summary>
    public List<Lane> Bays { get; } = [];

    /// <summary>How many vehicles in the lane that feeds this bay are heading for it.</summary>
    public int Expected { get; set; }

    /// <summary>How far before the stop line the trips that end on its link leave it. At 0 they cross the line.</summary>
    public double DrivewayMetres { get; init; }

    /// <summary>Whether vehicles may leave it before the stop line.</summary>
    public bool HasSideExits => Bays.Count > 0 || DrivewayMetres > 0;

    public Vehicle? Last => Vehicles.Count > 0 ? Vehicles[^1] : null;

    /// <summary>The vehicles that are in it or about to be.</summary>
    public int Load => Vehicles.Count + Entering.Count + Expected;

    /// <summary>The vehicle that crossed last, while its rear may still be in the way.</summary>
    public Vehicle? Leaving { get; set; }

    /// <summary>The vehicle whose turn it is to merge into this lane, and when it last asked.</summary>
    public (Vehicle? Vehicle, double TimeSeconds) NextToMerge { get; set; }

    /// <summary>Of the vehicles that have crossed its stop line.</summary>
    public LinkDelay Delay { get; set; }

    public bool Closed { get; set; }

    public double CapacityFactor { get; set; } = 1;

    /// <summary>While capacity is reduced, the earliest time at which another vehicle is let through.</summary>
    public double NextReleaseSeconds { get; set; }

    public Turn? TurnTo(int nextLink)
    {
        foreach (var turn in Turns)
        {
            if (turn.Movement.To == nextLink)
            {
                return turn;
            }
        }

        return null;
    }

    /// <summary>Whether a vehicle that enters it can go on to a link, from here or from one of its bays.</summary>
    public bool LeadsTo(int nextLink) => TurnTo(nextLink) is not null || BayTo(nextLink) is not null;

    /// <summary>The emptiest of its bays that allows a turn.</summary>
    public Lane? BayTo(int nextLink)
    {
        Lane? best = null;
        foreach (var bay in Bays)
        {
            if (bay.TurnTo(nextLink) is not null && (best is null || bay.Load < best.Load))
            {
                best = bay;
            }
        }

        return best;
    }
}

/// <summary>A movement from one lane.</summary>
internal sealed class Turn(NetworkMovement movement, Lane from)
{
    public NetworkMovement Movement { get; } = movement;

    public Lane From { get; } = from;

    /// <summary>Its signal head's colour. With no head it may always go, giving way to its foes.</summary>
    public char Colour { get; set; } = movement.Signal < 0 ? 'g' : 'r';

    /// <summary>The reaction time with which HDVs reach its saturation flow, or null if it states none.</summary>
    public double? ReactionSeconds { get; init; }

    /// <summary>When a vehicle was last cleared to make it.</summary>
    public double StartedSeconds { get; set; } = double.NegativeInfinity;

    public List<Turn> Foes { get; } = [];
}
