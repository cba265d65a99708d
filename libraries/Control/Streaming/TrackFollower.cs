using System.Numerics;
using TrafficPlatform.Model;

namespace TrafficPlatform.Control;

/// <summary>Turns the tracks of one frame after another into sightings, and into passages over the link boundaries between them.</summary>
internal sealed class TrackFollower(Network network)
{
    /// <summary>A vehicle can cross this many short links unseen. Any longer jump ends one trip and starts another.</summary>
    private const int MostSkippedLinks = 3;

    /// <summary>A stream has no end, so numbers are used again, once so many are free that nobody remembers the oldest.</summary>
    private const int RestingNumbers = 100_000;

    private readonly Queue<int> freeNumbers = [];
    private Dictionary<string, VehicleSighting> known = [];
    private Dictionary<string, VehicleSighting> before = [];
    private int nextNumber;

    public List<VehicleSighting> Sightings { get; } = [];

    public List<Passage> Passages { get; } = [];

    public static uint BitsOf(IEnumerable<int> lanes) => lanes.Aggregate(0u, (bits, lane) => bits | (1u << lane));

    public void Update(IReadOnlyList<Track> tracks, int timeSeconds)
    {
        (before, known) = (known, before);
        known.Clear();
        Sightings.Clear();
        Passages.Clear();
        foreach (var track in tracks)
        {
            var isKnown = before.Remove(track.Id, out var last);
            var now = known[track.Id] = Sight(track, isKnown ? last.Vehicle : NewNumber());
            Sightings.Add(now);
            Follow(isKnown && !last.IsWaitingToEnter ? last : null, now, timeSeconds);
        }

        foreach (var gone in before.Values)
        {
            freeNumbers.Enqueue(gone.Vehicle);
            if (!gone.IsWaitingToEnter)
            {
                Pass(gone, gone.Link, LaneOf(gone), -1, timeSeconds);
            }
        }
    }

    private static int LaneOf(VehicleSighting vehicle) => BitOperations.TrailingZeroCount(vehicle.Lanes);

    private int NewNumber() => freeNumbers.Count > RestingNumbers ? freeNumbers.Dequeue() : nextNumber++;

    private int IndexOf(string? link) => link is null ? -1 : network.IndexOf(link);

    private VehicleSighting Sight(Track track, int number) => new(
        number,
        track.Destination is null ? VehicleClass.Hdv : VehicleClass.Cav,
        IndexOf(track.Link),
        BitsOf(track.Lanes),
        track.DistanceMetres,
        track.SpeedMetresPerSecond,
        IndexOf(track.Destination),
        IndexOf(track.NextLink))
    {
        IsInsideJunction = track.InsideJunction,
        Mode = track.Mode,
        DwellSeconds = track.DwellSeconds,
        IsAtStop = track.AtStop,
    };

    /// <param name="last">Null if it was not on the road a second ago.</param>
    private void Follow(VehicleSighting? last, VehicleSighting now, int timeSeconds)
    {
        if (last is { } previous && !now.IsWaitingToEnter && Way(previous.Link, now.Link, MostSkippedLinks) is { } way)
        {
            Cross(previous, now, way, timeSeconds);
            return;
        }

        if (last is { } lost)
        {
            Pass(lost, lost.Link, LaneOf(lost), -1, timeSeconds);
        }

        if (!now.IsWaitingToEnter)
        {
            Pass(now, -1, 0, now.Link, timeSeconds);
        }
    }

    /// <summary>Each stop line on the way is timed as if the vehicle had had its present speed for the whole second.</summary>
    private void Cross(VehicleSighting last, VehicleSighting now, NetworkMovement[] way, int timeSeconds)
    {
        double metres = last.DistanceMetres;
        foreach (var turn in way)
        {
            var likelyLanes = turn.From == last.Link && (last.Lanes & turn.Lanes) != 0 ? last.Lanes & turn.Lanes : turn.Lanes;
            var shareOfSecond = Math.Min(1, metres / Math.Max(now.SpeedMetresPerSecond, VehicleSighting.StoppedBelowMetresPerSecond));
            Pass(now, turn.From, BitOperations.TrailingZeroCount(likelyLanes), turn.To, timeSeconds - 1 + shareOfSecond);
            metres += network.Links[turn.To].LengthMetres;
        }
    }

    /// <returns>The fewest turns from one link to another, or null if that skips too many links.</returns>
    private NetworkMovement[]? Way(int from, int to, int mostSkipped)
    {
        if (from == to)
        {
            return [];
        }

        return network.MovementBetween(from, to) is { } direct ? [direct]
            : mostSkipped == 0 ? null
            : network.Outgoing(from)
                .Select(turn => Way(turn.To, to, mostSkipped - 1)?.Prepend(turn).ToArray())
                .OfType<NetworkMovement[]>()
                .MinBy(way => way.Length);
    }

    private void Pass(VehicleSighting vehicle, int from, int lane, int to, double timeSeconds) =>
        Passages.Add(
            new Passage(vehicle.Vehicle, vehicle.Class, from, lane, to, timeSeconds, vehicle.Destination) { Mode = vehicle.Mode });
}
