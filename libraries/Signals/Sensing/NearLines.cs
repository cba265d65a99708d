using System.Runtime.InteropServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>This second's vehicles by link, as far back from each stop line as its detectors reach.</summary>
internal sealed class NearLines
{
    private readonly double[] reachMetres;
    private readonly List<VehicleSighting>[] byLink;
    private readonly List<Passage>[] leaving;

    public NearLines(Network network, IEnumerable<(int Link, double Metres)> reaches)
    {
        reachMetres = [.. network.Links.Select(_ => double.NegativeInfinity)];
        byLink = [.. network.Links.Select(_ => new List<VehicleSighting>())];
        leaving = [.. network.Links.Select(_ => new List<Passage>())];
        foreach (var (link, metres) in reaches)
        {
            reachMetres[link] = Math.Max(reachMetres[link], metres);
        }
    }

    public ReadOnlySpan<VehicleSighting> On(int link) => CollectionsMarshal.AsSpan(byLink[link]);

    /// <summary>Those that crossed a link's stop line in the last second.</summary>
    public ReadOnlySpan<Passage> Leaving(int link) => CollectionsMarshal.AsSpan(leaving[link]);

    public void Update(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages)
    {
        Array.ForEach(byLink, list => list.Clear());
        Array.ForEach(leaving, list => list.Clear());
        foreach (ref readonly var vehicle in vehicles)
        {
            if (vehicle is { IsWaitingToEnter: false, IsInsideJunction: false } && vehicle.DistanceMetres <= reachMetres[vehicle.Link])
            {
                byLink[vehicle.Link].Add(vehicle);
            }
        }

        foreach (ref readonly var passage in passages)
        {
            if (passage is { From: >= 0, To: >= 0 })
            {
                leaving[passage.From].Add(passage);
            }
        }
    }
}
