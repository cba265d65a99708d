using System.Numerics;

namespace TrafficPlatform.Sumo;

/// <summary>Where longitudes and latitudes lie in a network that is drawn in UTM, as netconvert draws a map.</summary>
/// <param name="Offset">What the network adds to eastings and northings.</param>
internal sealed record UtmProjection(int Zone, Point Offset)
{
    /// <summary>WGS 84. ETRS89 and NAD83 lie within 2 m of it.</summary>
    private const double EquatorRadiusMetres = 6_378_137, Flattening = 1 / 298.257223563;

    private const double CentralScale = 0.9996, FalseEastingMetres = 500_000, SouthernNorthingMetres = 10_000_000;
    private const string ZoneKey = "+zone=";

    /// <returns>Null for a <c>location</c> with another projection, or none.</returns>
    public static UtmProjection? Read(SumoXml location)
    {
        var words = SumoXml.Words(location["projParameter"]);
        var zone = words.FirstOrDefault(word => word.StartsWith(ZoneKey, StringComparison.Ordinal))?[ZoneKey.Length..];
        var offset = (location["netOffset"] ?? "").Split(',').Select(part => SumoXml.ParseNumber(part)).ToArray();
        return words.Contains("+proj=utm") && SumoXml.ParseNumber(zone) is { } number && offset is [{ } east, { } north, ..]
            ? new UtmProjection((int)number, new Point(east, north + (words.Contains("+south") ? SouthernNorthingMetres : 0)))
            : null;
    }

    /// <summary>Krüger's series to the second order of the third flattening, which is good to a few centimetres.</summary>
    public Point Place(double longitude, double latitude)
    {
        const double third = Flattening / (2 - Flattening);
        var eccentricity = 2 * Math.Sqrt(third) / (1 + third);
        var (sine, across) = (Math.Sin(double.DegreesToRadians(latitude)), double.DegreesToRadians(longitude - ((6 * Zone) - 183)));
        var conformal = Math.Sinh(Math.Atanh(sine) - (eccentricity * Math.Atanh(eccentricity * sine)));
        var sphere = new Complex(
            Math.Atan2(conformal, Math.Cos(across)), Math.Atanh(Math.Sin(across) / Math.Sqrt(1 + (conformal * conformal))));
        var plane = sphere + (((third / 2) - (2 * third * third / 3)) * Complex.Sin(2 * sphere))
            + (13 * third * third / 48 * Complex.Sin(4 * sphere));
        var metres = CentralScale * EquatorRadiusMetres / (1 + third) * (1 + (third * third / 4));
        return new Point(FalseEastingMetres + (metres * plane.Imaginary) + Offset.X, (metres * plane.Real) + Offset.Y);
    }
}
