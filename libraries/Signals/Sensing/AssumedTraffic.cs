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

    public AssumedTraffic(Network network, SignalLayout layout, LaneView lane)
    {
        this.lane = lane;
        dischargePerSecond = 1 / network.Control.HdvHeadwaySeconds;
        var greenShare = (double)layout.Program.Where(step => IsServed(step.State)).Sum(step => step.Seconds) / layout.Program.Sum(step => step.Seconds);
        arrivalsPerSecond = DegreeOfSaturation * greenShare * dischargePerSecond;
        spacingMetres = (float)(network.Scenario.Vehicles.LengthMetres + network.Scenario.Vehicles.StandstillGapMetres);
    }

    public void Add(string state)
    {
        var served = IsServed(state);
        queue = Math.Clamp(queue + arrivalsPerSecond - (served ? dischargePerSecond : 0), 0, MostVehicles);
        for (var place = 0; place + 1 <= queue; place++)
        {
            lane.Vehicles.Add(new Detection(int.MaxValue - place, VehicleClass.Hdv, place * spacingMetres, served ? (float)lane.SpeedLimit : 0, 1, -1));
        }
    }

    private bool IsServed(string state) => lane.Heads.Any(head => head.Index >= 0 && Colours.IsGreen(state[head.Index]));
}
