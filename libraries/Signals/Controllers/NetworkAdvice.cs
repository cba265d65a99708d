using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>What the network layer last told the junctions: the headways that it has calibrated, which stay when plans stop.</summary>
internal sealed class NetworkAdvice(Roadside roads)
{
    public double CavHeadwaySeconds { get; private set; } = roads.Control.CavHeadwaySeconds;

    public double HdvHeadwaySeconds { get; private set; } = roads.Control.HdvHeadwaySeconds;

    public double HeadwaySeconds(VehicleClass kind) => kind == VehicleClass.Cav ? CavHeadwaySeconds : HdvHeadwaySeconds;

    public void Update(TrafficState? state)
    {
        CavHeadwaySeconds = state?.CavHeadwaySeconds ?? CavHeadwaySeconds;
        HdvHeadwaySeconds = state?.HdvHeadwaySeconds ?? HdvHeadwaySeconds;
    }
}
