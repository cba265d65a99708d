namespace TrafficPlatform.Model;

/// <summary>
/// What roadside sensors and V2I can tell about a vehicle. It has no place for an HDV's route. A vehicle inside a
/// junction counts on the link that it is entering.
/// </summary>
/// <param name="Vehicle">A small number, unique within the run.</param>
/// <param name="Lanes">Bit i is set if its present lane leads to lane i at the link's stop line. 0 while it waits to enter the network.</param>
/// <param name="DistanceMetres">From its front to the link's stop line.</param>
/// <param name="Destination">A CAV's last link; -1 for an HDV.</param>
/// <param name="NextLink">A CAV's next link; -1 for an HDV, or on the last link.</param>
public readonly record struct VehicleSighting(
    int Vehicle,
    VehicleClass Class,
    int Link,
    uint Lanes,
    float DistanceMetres,
    float SpeedMetresPerSecond,
    int Destination,
    int NextLink)
{
    /// <summary>Below this speed a vehicle counts as stopped, as in SUMO.</summary>
    public const float StoppedBelowMetresPerSecond = 0.1f;

    /// <summary>Whether it is crossing a junction, where it may be waiting to turn rather than queuing for its link.</summary>
    public bool IsInsideJunction { get; init; }

    public TravelMode Mode { get; init; }

    /// <summary>
    /// The time that a bus or a tram still expects to stand at stops before the stop line of its next signal, as its timetable has it.
    /// At a stop, that includes what is left of the dwell there.
    /// </summary>
    public float DwellSeconds { get; init; }

    /// <summary>Whether it is a bus or a tram that stands at one of its stops, and so not in a queue.</summary>
    public bool IsAtStop { get; init; }

    public bool IsWaitingToEnter => Lanes == 0;

    public bool IsStopped => SpeedMetresPerSecond < StoppedBelowMetresPerSecond;
}

/// <summary>A vehicle's front crossing from one link to the next.</summary>
/// <param name="From">-1 when its trip starts.</param>
/// <param name="Lane">Its lane at the stop line of <paramref name="From"/>.</param>
/// <param name="To">-1 when its trip ends.</param>
/// <param name="TimeSeconds">Interpolated within the step.</param>
/// <param name="Destination">A CAV's last link; -1 for an HDV.</param>
public readonly record struct Passage(int Vehicle, VehicleClass Class, int From, int Lane, int To, double TimeSeconds, int Destination)
{
    public TravelMode Mode { get; init; }
}
