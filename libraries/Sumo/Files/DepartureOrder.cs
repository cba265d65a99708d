namespace TrafficPlatform.Sumo;

/// <summary>
/// Finds what SUMO skips. It reads a route file as the simulation goes, and passes over whatever is due before the entry above it.
/// </summary>
internal sealed class DepartureOrder
{
    private double latestSeconds;
    private bool isOrdered;

    /// <summary>In the order of the files.</summary>
    public List<(string File, int Line, string Id, double Vehicles)> Skipped { get; } = [];

    /// <param name="isRouteFile">An additional file is loaded whole, in any order.</param>
    public void Begin(bool isRouteFile) => (isOrdered, latestSeconds) = (isRouteFile, double.NegativeInfinity);

    /// <summary>Call it at each vehicle, trip, flow or person that has a time.</summary>
    public void Meet(SumoXml xml, double seconds, double vehicles)
    {
        if (isOrdered && seconds < latestSeconds)
        {
            Skipped.Add((xml.Path, xml.Line, xml["id"] ?? xml.Name, vehicles));
        }
        else if (xml["line"] is null or "")
        {
            // SUMO reads past public transport, so that it knows all lines in advance.
            latestSeconds = seconds;
        }
    }
}
