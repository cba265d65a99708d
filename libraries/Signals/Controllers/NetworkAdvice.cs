using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>What the network layer last told the junctions. It starts out, and falls back to, neutral.</summary>
internal sealed class NetworkAdvice(Roadside roads)
{
    /// <summary>The weight that a movement loses when it leads into a link far dearer than its own.</summary>
    private const double MostHeldBack = 0.8;

    public double CavHeadwaySeconds { get; private set; } = roads.Control.CavHeadwaySeconds;

    public double HdvHeadwaySeconds { get; private set; } = roads.Control.HdvHeadwaySeconds;

    /// <summary>By movement, what a second of one vehicle's waiting counts for.</summary>
    public double[] Weights { get; } = [.. roads.Movements.Select(_ => 1.0)];

    /// <summary>By link, the share of normal discharge capacity that is left.</summary>
    public double[] CapacityFactors { get; } = [.. roads.Links.Select(_ => 1.0)];

    public double HeadwaySeconds(VehicleClass kind) => kind == VehicleClass.Cav ? CavHeadwaySeconds : HdvHeadwaySeconds;

    /// <summary>Calibrated headways stay in force when plans stop; prices and capacities go stale, and are dropped.</summary>
    public void Update(TrafficState? state, ControlPlan? plan)
    {
        CavHeadwaySeconds = state?.CavHeadwaySeconds ?? CavHeadwaySeconds;
        HdvHeadwaySeconds = state?.HdvHeadwaySeconds ?? HdvHeadwaySeconds;
        if (!roads.Control.UsePrices)
        {
            return;
        }

        foreach (var (index, link) in roads.Links.Index())
        {
            CapacityFactors[index] = state?.CapacityFactors.GetValueOrDefault(link.Id, 1) ?? 1;
        }

        // The last vehicle on a half-full link adds about w3 to the objective.
        var scale = roads.Control.Weights.W3 + 1;
        double Price(int link) => plan?.Prices.GetValueOrDefault(roads.Links[link].Id) ?? 0;
        foreach (var movement in roads.Movements)
        {
            Weights[movement.Index] = 1 - (MostHeldBack * Math.Tanh(Math.Max(0, Price(movement.To) - Price(movement.From)) / scale));
        }
    }
}
