using System.Runtime.InteropServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>A link or a junction, by its index in the scenario. The other is -1.</summary>
public sealed record MapSelection(int Link = -1, int Junction = -1)
{
    public static MapSelection None { get; } = new();
}

/// <summary>What a map shows at one moment.</summary>
/// <param name="Cav">By link, the CAVs that are queued on it.</param>
/// <param name="Signals">A character for each link: G, y, r, or a space where there is no signal.</param>
public sealed record MapFrame(float[] Cav, float[] Hdv, string? Signals)
{
    /// <summary>Set if the queues are one run's minus another's: the difference that gets the strongest colour.</summary>
    public double? DifferenceScale { get; init; }

    /// <summary>By link, the vehicles that wait to enter the network there. Empty if none does.</summary>
    public float[] Waiting { get; init; } = [];

    /// <summary>Links to highlight.</summary>
    public int[] Marked { get; init; } = [];

    public MapVehicles? Vehicles { get; init; }

    internal static MapFrame Empty(Network network) => new(new float[network.Links.Count], new float[network.Links.Count], null);

    /// <summary>The next round number, so that the legend reads well and seldom changes.</summary>
    internal static double RoundScale(double longest) =>
        Enumerable.Range(0, 7).SelectMany(power => (double[])[1, 2, 3, 5], (power, step) => step * Math.Pow(10, power)).FirstOrDefault(round => round >= longest, longest);
}

/// <summary>The vehicles on the road at one time, as js/map-vehicles.js reads them.</summary>
/// <param name="Data">Four 32-bit numbers each: its own, its link, twice its lane plus 1 for a CAV, and its place on the link.</param>
public sealed record MapVehicles(int TimeSeconds, byte[] Data)
{
    /// <summary>The place at a link's end. Its start is 0.</summary>
    private const int WholeLink = 1 << 16;

    internal static MapVehicles Of(Network network, int timeSeconds, TrackPoint[] vehicles)
    {
        int Place(TrackPoint at) => (int)(WholeLink * Math.Max(0, 1 - (at.DistanceMetres / network.Links[at.Link].LengthMetres)));
        var packed = Array.ConvertAll(vehicles, at => new Packed(at.Vehicle, at.Link, (2 * at.Lane) + (at.IsCav ? 1 : 0), Place(at)));
        return new MapVehicles(timeSeconds, MemoryMarshal.AsBytes(packed.AsSpan()).ToArray());
    }

    private readonly record struct Packed(int Vehicle, int Link, int LaneAndClass, int Place);
}
