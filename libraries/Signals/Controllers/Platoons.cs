using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// When each junction expects to release vehicles into the links that leave it. The next junction reads this to see
/// platoons before they are in range of its own sensors.
/// </summary>
internal sealed class Platoons(Roadside roads)
{
    public const int SliceSeconds = 4;

    private const int Slices = 48;

    /// <summary>A plan's last seconds are shaped by its horizon, not by the traffic.</summary>
    private const int UnreliableSeconds = 10;

    private readonly double[] travelSeconds = [.. roads.Links.Select((_, link) => roads.FreeFlowSeconds(link))];
    private readonly float[][] releases = [.. roads.Links.Select(_ => new float[Slices])];
    private readonly (int FromSeconds, int UntilSeconds)[] covered = new (int, int)[roads.Links.Count];

    public int NowSeconds { get; set; }

    /// <summary>Starts a junction's new announcement, in place of its last.</summary>
    public void Begin(JunctionView view, int horizonSeconds)
    {
        foreach (var lane in view.Lanes)
        {
            foreach (var head in lane.Heads)
            {
                Array.Clear(releases[head.ToLink]);
                covered[head.ToLink] = (NowSeconds, NowSeconds + Math.Min(horizonSeconds - UnreliableSeconds, Slices * SliceSeconds));
            }
        }
    }

    public void Add(LaneView lane, ExpectedVehicle vehicle, float inSeconds)
    {
        var slice = Math.Min(Slices - 1, (int)inSeconds / SliceSeconds);
        for (var head = 0; head < lane.Heads.Length; head++)
        {
            releases[lane.Heads[head].ToLink][slice] += vehicle.Count * (vehicle.Head < 0 ? (float)lane.Heads[head].Share : vehicle.Head == head ? 1 : 0);
        }
    }

    /// <summary>The vehicles announced for the slice that reaches a link's end at a time, or null if none covers it.</summary>
    public double? Arriving(int link, double inSeconds)
    {
        var released = NowSeconds + inSeconds - travelSeconds[link];
        var (from, until) = covered[link];
        return released >= NowSeconds && released < until ? releases[link][(int)(released - from) / SliceSeconds] : null;
    }
}
