namespace TrafficPlatform.Capacity;

/// <summary>
/// Lanes whose traffic stops or gives way without a signal, with the Highway Capacity Manual's delay and queue for those.
/// </summary>
/// <param name="ServiceSeconds">What a vehicle spends at the head of the queue.</param>
internal sealed record SignedLane(Turn[] Turns, int[] Lanes, double VehPerHour, double CapacityVehPerHour, double ServiceSeconds)
{
    /// <summary>What slowing down and starting again take.</summary>
    private const double StoppingSeconds = 5;

    /// <summary>The factors k that turn the formula of incremental delay into those of the mean wait and of the 95 % queue.</summary>
    private const double MeanRandomness = 1, Randomness95 = 3;

    public double VolumeToCapacity => VehPerHour / CapacityVehPerHour;

    private double LaneCapacity => CapacityVehPerHour / Lanes.Length;

    /// <summary>Gathers the lanes of one approach that carry the same turns. A turn spreads evenly over its lanes.</summary>
    public static IEnumerable<(Turn[] Turns, int[] Lanes, double[] VehPerHour)> Group(IReadOnlyList<Turn> turns) =>
        from lane in Enumerable.Range(0, Link.MostLanes).Reverse()
        let users = turns.Where(turn => (turn.Movement.Lanes & (1u << lane)) != 0).ToArray()
        where users.Length > 0
        group (users, lane) by string.Join(' ', users.Select(turn => turn.Movement.Index)) into alike
        let lanes = alike.Select(each => each.lane).ToArray()
        select (alike.First().users, lanes, Array.ConvertAll(alike.First().users, turn => turn.VehPerHour * lanes.Length / turn.Lanes));

    public double DelaySeconds(double periodHours) =>
        ServiceSeconds + ControlDelay.IncrementalSeconds(VolumeToCapacity, LaneCapacity, MeanRandomness, periodHours) + StoppingSeconds;

    public double Queue95Vehicles(double periodHours) =>
        ControlDelay.IncrementalSeconds(VolumeToCapacity, LaneCapacity, Randomness95, periodHours) * LaneCapacity / 3600;
}
