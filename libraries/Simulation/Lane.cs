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

    public Vehicle? Last => Vehicles.Count > 0 ? Vehicles[^1] : null;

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
}

/// <summary>A movement from one lane.</summary>
internal sealed class Turn(NetworkMovement movement, Lane from)
{
    public NetworkMovement Movement { get; } = movement;

    public Lane From { get; } = from;

    /// <summary>Its signal head's colour. With no head it may always go, giving way to its foes.</summary>
    public char Colour { get; set; } = movement.Signal < 0 ? 'g' : 'r';

    public List<Turn> Foes { get; } = [];
}
