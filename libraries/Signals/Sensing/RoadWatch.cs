using System.Numerics;
using System.Runtime.InteropServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>This second's detections by link, shared by the junctions that look at them.</summary>
internal sealed class RoadWatch(Roadside roads)
{
    private readonly List<VehicleSighting>[] byLink = [.. roads.Links.Select(_ => new List<VehicleSighting>())];
    private readonly List<Passage>[] leaving = [.. roads.Links.Select(_ => new List<Passage>())];
    private readonly int[] outside = new int[roads.Links.Count];

    public LaneCounts Counts { get; } = new(roads);

    public DetectorHealth Health { get; } = new(roads);

    /// <summary>By movement, whether any of its heads is green. A movement without heads always is.</summary>
    public bool[] Open { get; } = [.. roads.Movements.Select(movement => movement.Signal < 0)];

    public void Update(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages)
    {
        Array.Clear(outside);
        Array.ForEach(byLink, list => list.Clear());
        Array.ForEach(leaving, list => list.Clear());

        foreach (ref readonly var vehicle in vehicles)
        {
            if (!vehicle.IsWaitingToEnter)
            {
                byLink[vehicle.Link].Add(vehicle);
            }
            else
            {
                // The network is cut out of a larger one, where they would stand in line before the link's start.
                var road = roads.Links[vehicle.Link];
                var metres = road.LengthMetres + (++outside[vehicle.Link] * roads.SpacingMetres / road.Lanes);
                byLink[vehicle.Link].Add(vehicle with { Lanes = (1u << road.Lanes) - 1, DistanceMetres = (float)metres });
            }
        }

        foreach (ref readonly var passage in passages)
        {
            Counts.Add(passage);
            if (passage.From >= 0)
            {
                leaving[passage.From].Add(passage);
            }
        }

        Health.Update(vehicles, passages, Open);
    }

    public ReadOnlySpan<VehicleSighting> On(int link) => CollectionsMarshal.AsSpan(byLink[link]);

    /// <summary>Those that crossed a link's end in the last second.</summary>
    public ReadOnlySpan<Passage> Leaving(int link) => CollectionsMarshal.AsSpan(leaving[link]);

    /// <summary>What a junction sees of a link that leaves it: the queue within range, and the room behind that queue.</summary>
    public (double RoomVehicles, double QueuePerLane) Beyond(int link)
    {
        var road = roads.Links[link];
        var nearest = road.LengthMetres - roads.RangeMetres;
        Span<float> tail = stackalloc float[road.Lanes];
        tail.Fill(-1);
        var queued = 0;
        foreach (ref readonly var vehicle in On(link))
        {
            if (vehicle is { SpeedMetresPerSecond: < Detection.QueuedBelowMetresPerSecond, IsInsideJunction: false }
                && vehicle.DistanceMetres >= nearest && vehicle.DistanceMetres <= road.LengthMetres)
            {
                queued++;
                for (var lanes = vehicle.Lanes & ((1u << road.Lanes) - 1); lanes != 0; lanes &= lanes - 1)
                {
                    var lane = BitOperations.TrailingZeroCount(lanes);
                    tail[lane] = Math.Max(tail[lane], vehicle.DistanceMetres);
                }
            }
        }

        if (queued == 0 || roads.IsExit(link))
        {
            return (double.PositiveInfinity, 0);
        }

        var room = 0.0;
        foreach (var metres in tail)
        {
            room += Math.Max(0, ((road.LengthMetres - metres) / roads.SpacingMetres) - (metres < 0 ? 0 : 1));
        }

        foreach (ref readonly var vehicle in On(link))
        {
            var lane = Math.Min(BitOperations.TrailingZeroCount(vehicle.Lanes), road.Lanes - 1);
            room -= tail[lane] >= 0 && vehicle.DistanceMetres > tail[lane] ? 1 : 0;
        }

        return (Math.Max(0, room), (double)queued / road.Lanes);
    }
}
