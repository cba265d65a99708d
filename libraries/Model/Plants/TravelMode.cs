namespace TrafficPlatform.Model;

/// <summary>How somebody travels.</summary>
public enum TravelMode
{
    /// <summary>Every motor vehicle that is not a bus or on rails.</summary>
    Car,

    /// <summary>A bicycle or a scooter.</summary>
    Bicycle,

    /// <summary>A bus or a coach.</summary>
    Bus,

    /// <summary>Anything on rails.</summary>
    Tram,

    Pedestrian,
}

public static class TravelModes
{
    /// <summary>Buses and trams, which check in with the signals and so are never missed.</summary>
    public static bool IsTransit(this TravelMode mode) => mode is TravelMode.Bus or TravelMode.Tram;

    /// <summary>As files and results name it.</summary>
    public static string Noun(this TravelMode mode) => mode.ToString().ToLowerInvariant();

    public static string Plural(this TravelMode mode) => mode.Noun() + (mode == TravelMode.Bus ? "es" : "s");
}
