using TrafficPlatform.Model;

namespace TrafficPlatform.Simulation;

internal sealed class Vehicle(int id, Arrival arrival)
{
    public int Id { get; } = id;

    public VehicleClass Class { get; } = arrival.Class;

    public double DueSeconds { get; } = arrival.TimeSeconds;

    public int[] Route { get; set; } = arrival.Route;

    /// <summary>The position in <see cref="Route"/> of the link it is on.</summary>
    public int Leg { get; set; }

    /// <summary>Null before it enters and after it leaves.</summary>
    public Lane? Lane { get; set; }

    /// <summary>From its front to the stop line (m).</summary>
    public double ToLine { get; set; }

    public double Speed { get; set; }

    public double NextSpeed { get; set; }

    public double Acceleration { get; set; }

    /// <summary>Its turn at the end of the link, or null if its trip ends there.</summary>
    public Turn? Turn { get; set; }

    /// <summary>The turn that it has just made, whose time gap it keeps until it is this near to the next line.</summary>
    public (Turn? Turn, double UntilToLine) LastTurn { get; set; }

    /// <summary>The turn bay that it has yet to pull into. Its <see cref="Turn"/> is then one of that bay's.</summary>
    public Lane? Bay { get; set; }

    /// <summary>Whether it is going to leave its lane before the stop line, for a bay or a driveway.</summary>
    public bool TurnsOff { get; set; }

    /// <summary>Whether it has been given the right to cross the stop line.</summary>
    public bool Cleared { get; set; }

    /// <summary>The lane that it is cleared into.</summary>
    public Lane? Target { get; set; }

    /// <summary>The vehicle cleared into <see cref="Target"/> just before it, while that one has yet to cross.</summary>
    public Vehicle? MergesBehind { get; set; }

    /// <summary>Whether it has stood at the line giving way, which lets it finish its turn on yellow.</summary>
    public bool WaitedToTurn { get; set; }

    /// <summary>Whether it has stood first at the line during a red at which it may turn.</summary>
    public bool StoppedAtRed { get; set; }

    /// <summary>When it came to a stop at the stop sign ahead, or null if it has yet to.</summary>
    public double? StoppedAtSignSeconds { get; set; }

    /// <summary>Whether its turn had come at a stop sign, but it could not go.</summary>
    public bool IsHeldAtSign { get; set; }

    /// <summary>When it came onto its link or, for the first, when it was due.</summary>
    public double OnLinkSinceSeconds { get; set; } = arrival.TimeSeconds;

    /// <summary>What it waited to enter the network, until it has left its first link.</summary>
    public double EntryWaitSeconds { get; set; }

    public double FreeFlowSeconds { get; set; }

    public double DrivenMetres { get; set; }

    /// <summary>What it tells the controller.</summary>
    public int ReportedDestination => Class == VehicleClass.Cav ? Route[^1] : -1;
}
