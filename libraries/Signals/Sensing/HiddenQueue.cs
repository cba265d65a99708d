namespace TrafficPlatform.Signals;

/// <summary>
/// Estimates the part of a lane's queue that is beyond its sensors. While the queue reaches their edge, traffic is taken to go on
/// joining it at the lane's usual rate. That rate is a count of those who got through, so in an overload it is too low.
/// </summary>
internal static class HiddenQueue
{
    /// <summary>A queue whose last vehicle in sight is this near to the sensors' edge goes on past it.</summary>
    private const double EdgeMetres = 25;

    /// <summary>Any further back could not reach the line within a plan's horizon.</summary>
    private const double MostVehicles = 20;

    /// <summary>Once the last vehicles in sight are moving, the hidden ones come into sight about as fast as a queue discharges.</summary>
    private const double EmergingPerSecond = 0.3;

    /// <summary>Call it every second.</summary>
    public static void Update(LaneView lane)
    {
        var edgeMetres = (lane.VisibleSeconds * lane.SpeedLimit) - EdgeMetres;
        var reachesEdge = lane.Vehicles is [.., { WaitedSeconds: > 0 } last] && last.DistanceMetres > edgeMetres;
        lane.HiddenVehicles = reachesEdge
            ? Math.Min(MostVehicles, lane.HiddenVehicles + lane.VehiclesPerSecond)
            : Math.Max(0, lane.HiddenVehicles - EmergingPerSecond);
    }
}
