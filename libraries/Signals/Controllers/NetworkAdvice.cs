using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>What the network layer last told the junctions. It starts out, and falls back to, neutral.</summary>
internal sealed class NetworkAdvice(Network network)
{
    public double CavHeadwaySeconds { get; set; } = network.Control.CavHeadwaySeconds;

    public double HdvHeadwaySeconds { get; set; } = network.Control.HdvHeadwaySeconds;

    /// <summary>By movement, what a second of one vehicle's waiting counts for.</summary>
    public double[] Weights { get; } = [.. network.Movements.Select(_ => 1.0)];

    /// <summary>By link, the share of normal discharge capacity that is left.</summary>
    public double[] CapacityFactors { get; } = [.. network.Links.Select(_ => 1.0)];

    private static readonly double Gain = Tune.Get("price", 0.5);
    private static readonly double Scale = Tune.Get("pscale", 2);

    /// <summary>Calibrated headways stay in force when plans stop; prices and capacities go stale, and are dropped.</summary>
    public void Update(TrafficState? state, ControlPlan? plan)
    {
        CavHeadwaySeconds = state?.CavHeadwaySeconds ?? CavHeadwaySeconds;
        HdvHeadwaySeconds = state?.HdvHeadwaySeconds ?? HdvHeadwaySeconds;
        foreach (var (index, link) in network.Links.Index())
        {
            CapacityFactors[index] = state?.CapacityFactors.GetValueOrDefault(link.Id, 1) ?? 1;
        }

        var prices = network.Links.Select(link => network.Control.UsePrices ? plan?.Prices.GetValueOrDefault(link.Id) ?? 0 : 0).ToArray();
        var scale = Scale * prices.Average(Math.Abs);
        foreach (var movement in network.Movements)
        {
            Weights[movement.Index] = scale > 0 ? 1 + (Gain * Math.Tanh((prices[movement.From] - prices[movement.To]) / scale)) : 1;
        }
    }
}
