namespace TrafficPlatform.Timing;

/// <summary>Numbers the lanes at a network's signals, and the ways out of them. A way is one movement from one lane.</summary>
internal sealed class StopLines
{
    private readonly Dictionary<(int Movement, int Lane), int> wayIndex;
    private readonly Dictionary<(int Link, int Lane), int> laneIndex;

    public StopLines(Network network)
    {
        Network = network;
        Ways =
        [
            .. from movement in network.Movements
               where movement.Signal >= 0
               from lane in Enumerable.Range(0, network.Links[movement.From].Lanes)
               where (movement.Lanes & (1u << lane)) != 0
               select (movement, lane),
        ];
        wayIndex = Ways.Index().ToDictionary(way => (way.Item.Movement.Index, way.Item.Lane), way => way.Index);
        var byLane = Enumerable.Range(0, Ways.Length).GroupBy(way => (Ways[way].Movement.From, Ways[way].Lane));
        Lanes = [.. byLane.Select(ways => ways.ToArray())];
        laneIndex = Lanes.Index().ToDictionary(lane => (Ways[lane.Item[0]].Movement.From, Ways[lane.Item[0]].Lane), lane => lane.Index);
    }

    public Network Network { get; }

    public (NetworkMovement Movement, int Lane)[] Ways { get; }

    /// <summary>By lane, its ways.</summary>
    public int[][] Lanes { get; }

    /// <returns>Null if no signal stops that lane.</returns>
    public int? LaneAt(int link, int lane) => laneIndex.TryGetValue((link, lane), out var index) ? index : null;

    public int[] WaysOf(NetworkMovement movement) =>
    [
        .. Enumerable.Range(0, Network.Links[movement.From].Lanes)
            .Select(lane => wayIndex.GetValueOrDefault((movement.Index, lane), -1))
            .Where(way => way >= 0),
    ];

    /// <summary>The way of a movement from a lane. If that lane does not lead there, all the movement's ways.</summary>
    public int[] WaysOf(NetworkMovement movement, int lane) =>
        wayIndex.TryGetValue((movement.Index, lane), out var way) ? [way] : WaysOf(movement);
}
