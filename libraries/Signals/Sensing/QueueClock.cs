using System.Runtime.InteropServices;

namespace TrafficPlatform.Signals;

/// <summary>Remembers which vehicles have had to queue at a junction, and since when.</summary>
internal sealed class QueueClock
{
    private readonly Dictionary<int, (int JoinedSeconds, int SeenSeconds)> queued = [];

    /// <summary>Writes its wait on each of a lane's vehicles, and counts those that have one. A dwell at a stop is no wait.</summary>
    public void Update(LaneView lane, int timeSeconds)
    {
        lane.QueuedVehicles = 0;
        foreach (ref var vehicle in CollectionsMarshal.AsSpan(lane.Vehicles))
        {
            var isKnown = queued.TryGetValue(vehicle.Vehicle, out var entry);
            if (vehicle.IsAtStop)
            {
                queued.Remove(vehicle.Vehicle);
            }
            else if (isKnown || vehicle.SpeedMetresPerSecond < Detection.QueuedBelowMetresPerSecond)
            {
                var joinedSeconds = isKnown ? entry.JoinedSeconds : timeSeconds;
                queued[vehicle.Vehicle] = (joinedSeconds, timeSeconds);
                vehicle = vehicle with { WaitedSeconds = timeSeconds - joinedSeconds + 1 };
                lane.QueuedVehicles += vehicle.Likelihood;
            }
        }
    }

    public void ForgetUnseenSince(int timeSeconds)
    {
        foreach (var gone in queued.Where(vehicle => vehicle.Value.SeenSeconds < timeSeconds))
        {
            queued.Remove(gone.Key);
        }
    }
}
