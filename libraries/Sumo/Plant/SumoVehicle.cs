namespace TrafficPlatform.Sumo;

/// <summary>What the plant knows about one of SUMO's vehicles. Controllers see only a <see cref="VehicleSighting"/> of it.</summary>
internal sealed class SumoVehicle(int number, string id, int dueSeconds)
{
    public int Number => number;

    public string Id => id;

    public int DueSeconds => dueSeconds;

    public VehicleClass Class { get; set; }

    public VehicleKinds Kind { get; set; }

    public TravelMode Mode => Account.Mode;

    public DelayAccount Account { get; } = new(number);

    /// <summary>Null unless it is a bus or a tram that has departed.</summary>
    public TransitStops? Stops { get; set; }

    /// <summary>Its whole route, with the part that it has driven.</summary>
    public SumoEdge[] Route { get; set; } = [];

    /// <summary>The index in <see cref="Route"/> of the edge that it is on or, in a junction, is entering.</summary>
    public int Leg { get; set; }

    public bool RouteIsStale { get; set; }

    public bool HasDeparted { get; set; }

    public bool HasLeft { get; set; }

    /// <summary>The last time at which SUMO listed it as waiting to enter.</summary>
    public int WaitedUntilSeconds { get; set; }

    /// <summary>Null while it waits to enter, teleports or parks.</summary>
    public LanePlace? Place { get; set; }

    public double ToEdgeEndMetres { get; set; }

    public double Speed { get; set; }

    /// <summary>Where it was when its passages were last worked out.</summary>
    public (LanePlace? Place, double ToEdgeEndMetres) Before { get; set; }

    public int NextLink { get; set; } = -1;

    /// <summary>Whether it has stops or waypoints, which guidance leaves alone.</summary>
    public bool HasErrands { get; set; }

    public double TauSeconds { get; set; }

    public double Deceleration { get; set; } = 4.5;

    /// <summary>The guide that it last followed.</summary>
    public RouteGuide? Guide { get; set; }

    /// <summary>A second of reaction, and then normal braking.</summary>
    public double StoppingMetres => Speed + (Speed * Speed / (2 * Deceleration));
}
