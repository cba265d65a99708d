namespace TrafficPlatform.Model;

/// <summary>The time that one vehicle or pedestrian lost against free flow, so far if it never arrived.</summary>
/// <param name="Seconds">With the wait to enter the network, and without the dwell at scheduled stops.</param>
public readonly record struct TripDelay(TravelMode Mode, double Seconds);

/// <summary>The time that vehicles lost on one link, in the junction at its end, and waiting to start their trips on it.</summary>
/// <param name="Vehicles">Those that reached the link or were due to start on it.</param>
/// <param name="Seconds">Of them all together.</param>
public readonly record struct LinkDelay(int Vehicles, double Seconds)
{
    public static LinkDelay operator +(LinkDelay left, LinkDelay right) =>
        new(left.Vehicles + right.Vehicles, left.Seconds + right.Seconds);
}
