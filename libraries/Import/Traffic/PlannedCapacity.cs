namespace TrafficPlatform.Import;

/// <summary>Roughly what the lanes of a network carry under its timings. It bounds traffic that nobody has counted.</summary>
internal static class PlannedCapacity
{
    /// <summary>A vehicle that always has to give way takes the time of this many that do not.</summary>
    private const double YieldingVehicles = 3;

    /// <summary>In vehicles that have right of way.</summary>
    public static double VehPerHour(Network network, LaneGroup group)
    {
        var signal = group.Signal < 0 ? null : network.Signals[group.Signal];
        var greenShare = signal is null ? 1 : group.Stages.Sum(stage => signal.FixedGreenSeconds[stage]) / (double)signal.CycleSeconds;
        return network.Control.SaturationFlow * group.Lanes * greenShare;
    }

    /// <summary>How many vehicles with right of way one that makes a turn counts as.</summary>
    public static double Weight(NetworkMovement turn) => turn is { ProtectedStages: [], YieldsTo: [_, ..] } ? YieldingVehicles : 1;
}
