namespace TrafficPlatform.Sumo;

/// <summary>A set of SUMO's vehicle classes. It is named apart from <see cref="VehicleClass"/>, which tells CAVs from HDVs.</summary>
internal readonly record struct VehicleKinds(ulong Bits)
{
    private static readonly string[] Names =
    [
        "passenger", "private", "hov", "evehicle", "vip", "pedestrian", "bus", "coach", "taxi", "delivery", "truck", "trailer", "emergency",
        "authority", "army", "motorcycle", "moped", "bicycle", "scooter", "tram", "rail_urban", "rail", "rail_electric", "rail_fast", "subway",
        "ship", "custom1", "custom2",
    ];

    public static VehicleKinds All { get; } = new(ulong.MaxValue);

    public static VehicleKinds Passenger { get; } = Parse("passenger");

    /// <summary>The classes that may become CAVs.</summary>
    public static VehicleKinds Cars { get; } = Parse("passenger private hov evehicle vip");

    private static VehicleKinds Rail { get; } = Parse("tram rail_urban rail rail_electric rail_fast subway");

    private static VehicleKinds Buses { get; } = Parse("bus coach");

    private static VehicleKinds Cycles { get; } = Parse("bicycle scooter");

    private static VehicleKinds Walkers { get; } = Parse("pedestrian");

    /// <summary>Who a signal head over a connection for these classes is meant for.</summary>
    public SignalGroupKind GroupKind => Bits == 0 ? SignalGroupKind.Vehicle
        : IsAmong(Walkers) ? SignalGroupKind.Pedestrian
        : IsAmong(Cycles | Walkers) ? SignalGroupKind.Bicycle
        : IsAmong(Rail) ? SignalGroupKind.Tram
        : SignalGroupKind.Vehicle;

    /// <summary>The mode of a vehicle of this class.</summary>
    public TravelMode Mode => Bits == 0 ? TravelMode.Car
        : IsAmong(Buses) ? TravelMode.Bus
        : IsAmong(Rail) ? TravelMode.Tram
        : IsAmong(Cycles) ? TravelMode.Bicycle
        : TravelMode.Car;

    public static VehicleKinds operator |(VehicleKinds left, VehicleKinds right) => new(left.Bits | right.Bits);

    public static VehicleKinds operator &(VehicleKinds left, VehicleKinds right) => new(left.Bits & right.Bits);

    public static VehicleKinds OfLane(string? allow, string? disallow) =>
        !string.IsNullOrEmpty(allow) ? Parse(allow) : new(~Parse(disallow).Bits);

    /// <summary>The class <c>ignoring</c> may drive anywhere; in practice it marks cars that use bus lanes.</summary>
    public static VehicleKinds OfVehicle(string name) => Parse(name == "ignoring" ? "passenger bus" : name);

    public bool Overlaps(VehicleKinds other) => (Bits & other.Bits) != 0;

    public bool IsCar => Bits != 0 && IsAmong(Cars);

    private bool IsAmong(VehicleKinds others) => (Bits & ~others.Bits) == 0;

    private static VehicleKinds Parse(string? names)
    {
        var bits = 0ul;
        foreach (var name in SumoXml.Words(names))
        {
            bits |= name == "all" ? ulong.MaxValue : Array.IndexOf(Names, name) is >= 0 and var index ? 1ul << index : 0;
        }

        return new VehicleKinds(bits);
    }
}
