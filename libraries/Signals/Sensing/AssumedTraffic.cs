using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>Stands in for a lane's failed detector with the traffic that the shipped program was evidently timed for.</summary>
internal sealed class AssumedTraffic
{
    /// <summary>The degree of saturation that fixed-time plans are usually designed to.</summary>
    private const double DegreeOfSaturation = 0.8;

    private const int MostVehicles = 40;

    private readonly LaneView lane;
    private readonly double dischargePerSecond;
    private readonly double arrivalsPerSecond;
    private readonly float spacingMetres;
    private double queue;

    public AssumedTraffic(Roadside roads, SignalLayout layout, LaneView lane)
    {
        this.lane = lane;
        dischargePerSecond = 1 / roads.Control.HdvHeadwaySeconds;
        var greenShare = (double)layout.Program.Where(step => IsServed(step.State)).Sum(step => step.Seconds) / layout.Program.Sum(step => step.Seconds);
        arrivalsPerSecond = DegreeOfSaturation * greenShare * dischargePerSecond;
        spacingMetres = (float)roads.SpacingMetres;
    }

    /// <summary>
    /// Call it every second. The queue builds up while the link is silent, so that it is there once the detector is found dead.
    /// </summary>
    public void Update(string state, DetectorHealth health)
    {
        var isDead = health.IsDead(lane.Link);
        if (!isDead && !health.IsSilent(lane.Link))
        {
            queue = 0;
            return;
        }

        var served = IsServed(state);
        queue = Math.Clamp(queue + arrivalsPerSecond - (served ? dischargePerSecond : 0), 0, MostVehicles);
        for (var place = 0; isDead && place + 1 <= queue; place++)
        {
            lane.Vehicles.Add(new Detection(int.MaxValue - place, VehicleClass.Hdv, place * spacingMetres, served ? (float)lane.SpeedLimit : 0, 1, -1));
        }
    }

    private bool IsServed(string state) => lane.Heads.Any(head => head.Index >= 0 && Colours.IsGreen(state[head.Index]));
}
