namespace TrafficPlatform.Model;

/// <summary>Those who travelled by one mode, and their mean delay.</summary>
/// <param name="Count">Vehicles, or pedestrians.</param>
public sealed record ModeDelay(TravelMode Mode, int Count, double DelaySeconds);

/// <summary>A link that ends at a signal, and the mean delay of its vehicles on it.</summary>
public sealed record ApproachDelay(string Junction, string Link, int Vehicles, double DelaySeconds)
{
    /// <summary>Those that meet at the signal, such as "High Street / Mill Lane". Null if none has a name.</summary>
    public string? Streets { get; init; }
}
