using TrafficPlatform.Capacity;
using TrafficPlatform.Model;

namespace TrafficPlatform.Retiming;

/// <summary>
/// The full lanes of an approach that has short bays. Once their queue reaches past a bay, those who turn come down them too and leave
/// gaps at the line. So in a cycle the approach serves only what those lanes discharge, and what the bays have stored by then.
/// </summary>
internal sealed class BayThroat
{
    /// <summary>Turners crowd the lanes beside their bays, so the full lanes are not used evenly.</summary>
    private const double LaneUse = 0.93;

    private readonly Approach approach;

    /// <summary>By lane group, the share of its lanes that are full ones.</summary>
    private readonly double[] fullShares;

    private readonly double storedVehicles;

    public BayThroat(Link link, Approach approach, double spacingMetres)
    {
        double? BayMetres(int lane) => link.Bays?.FirstOrDefault(bay => bay.Lane == lane)?.LengthMetres;
        var lanes = approach.LaneSets.SelectMany(
            set => set.Lanes, (set, lane) => (Metres: BayMetres(lane), Flow: set.VehPerHour / set.Lanes.Length))
            .ToLookup(lane => lane.Metres is null);
        this.approach = approach;
        fullShares = [.. approach.LaneSets.Select(set => set.Lanes.Average(lane => BayMetres(lane) is null ? 1.0 : 0))];
        Exists = lanes[true].Any(lane => lane.Flow > 0) && lanes[false].Any();

        // A bay fills only until the queue beside it shuts it off.
        var fullFlow = Exists ? lanes[true].Max(lane => lane.Flow) : 1;
        storedVehicles = lanes[false].Sum(bay => bay.Metres!.Value / spacingMetres * Math.Min(1, bay.Flow / fullFlow));
    }

    public bool Exists { get; }

    /// <summary>Whether a lane group has any of the full lanes.</summary>
    public bool Holds(int laneSet) => Exists && fullShares[laneSet] > 0;

    /// <param name="capacities">By lane group (veh/h).</param>
    public double VehPerHour(ReadOnlySpan<double> capacities)
    {
        var vehPerHour = storedVehicles * 3600 / approach.Signal.Cycle.CycleSeconds;
        for (var laneSet = 0; laneSet < capacities.Length; laneSet++)
        {
            vehPerHour += LaneUse * fullShares[laneSet] * capacities[laneSet];
        }

        return vehPerHour;
    }
}
