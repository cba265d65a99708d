using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// Where vehicles that crossed each stop line went, and which lane they took there. The junctions count this for
/// themselves, so it stays current when no plan arrives.
/// </summary>
internal sealed class LaneCounts
{
    /// <summary>Each allowed choice starts with this many vehicles.</summary>
    private const double Prior = 0.3;

    /// <summary>A lane's counts are halved at this total, so that they follow the time of day.</summary>
    private const double MostVehicles = 200;

    /// <summary>CAVs announce their turn, so they matter only to guesses two links ahead.</summary>
    private const double CavWeight = 0.2;

    private const double FlowMemorySeconds = 300;

    private readonly Roadside roads;
    private readonly Counts[][] lanes;
    private readonly Dictionary<int, double[]> nextLaneOf = [];

    public LaneCounts(Roadside roads)
    {
        this.roads = roads;
        lanes = [.. roads.Links.Select(
            (link, index) => Enumerable.Range(0, link.Lanes).Select(lane => new Counts(roads, index, lane)).ToArray())];
    }

    public void Add(in Passage passage)
    {
        if (passage.From < 0)
        {
            return;
        }

        var lane = Math.Clamp(passage.Lane, 0, lanes[passage.From].Length - 1);
        if (nextLaneOf.Remove(passage.Vehicle, out var chosen) && lane < chosen.Length)
        {
            chosen[lane]++;
        }

        var counts = lanes[passage.From][lane];
        (counts.Recent, counts.RecentAtSeconds) = (counts.RecentAt(passage.TimeSeconds) + 1, passage.TimeSeconds);
        var weight = passage.Class == VehicleClass.Cav ? CavWeight : 1;
        var turn = roads.TurnIndex(passage.From, passage.To);
        if (turn >= 0)
        {
            counts.CrossedAtSeconds = passage.TimeSeconds;
            counts.Turns[turn] += weight;
            nextLaneOf[passage.Vehicle] = counts.NextLanes[turn];
        }

        if ((counts.Total += weight) > MostVehicles)
        {
            counts.Halve();
        }
    }

    /// <summary>Of the vehicles in a lane, the share that takes a turn. The shares fall short of 1 where trips end.</summary>
    public double TurnShare(int link, int lane, int turn) => lanes[link][lane].Turns[turn] / lanes[link][lane].Total;

    /// <summary>Of those, the share that reaches the next stop line in <paramref name="nextLane"/>.</summary>
    public double NextLaneShare(int link, int lane, int turn, int nextLane)
    {
        var chosen = lanes[link][lane].NextLanes[turn];
        return chosen[nextLane] / chosen.Sum();
    }

    /// <summary>When a vehicle last crossed a lane's stop line. One whose trip ends in the lane does not.</summary>
    public double LastCrossingSeconds(int link, int lane) => lanes[link][lane].CrossedAtSeconds;

    /// <summary>A weight for guessing between lanes.</summary>
    public double Use(int link, int lane) => lanes[link][lane].Total;

    public double LinkShare(int link, int lane) => Use(link, lane) / lanes[link].Sum(counts => counts.Total);

    public double VehiclesPerSecond(int link, int lane, int timeSeconds) =>
        lanes[link][lane].RecentAt(timeSeconds) / (FlowMemorySeconds * (1 - Math.Exp(-Math.Max(60, timeSeconds) / FlowMemorySeconds)));

    private sealed class Counts
    {
        public Counts(Roadside roads, int link, int lane)
        {
            Turns = [.. roads.Outgoing(link).Select(movement => (movement.Lanes & (1u << lane)) != 0 ? Prior : 0)];
            NextLanes = [.. roads.Outgoing(link).Select(movement => Enumerable.Repeat(Prior, roads.Links[movement.To].Lanes).ToArray())];
            Total = Math.Max(Prior, Turns.Sum());
        }

        public double[] Turns { get; }

        public double[][] NextLanes { get; }

        public double Total { get; set; }

        public double Recent { get; set; }

        public double RecentAtSeconds { get; set; }

        public double CrossedAtSeconds { get; set; }

        public double RecentAt(double timeSeconds) => Recent * Math.Exp((RecentAtSeconds - timeSeconds) / FlowMemorySeconds);

        /// <summary>No allowed choice fades to nothing, or a rare turn would never be considered again.</summary>
        public void Halve()
        {
            var ended = Math.Max(0, Total - Turns.Sum());
            foreach (var values in NextLanes.Append(Turns))
            {
                for (var index = 0; index < values.Length; index++)
                {
                    values[index] = values[index] > 0 ? Math.Max(Prior, values[index] / 2) : 0;
                }
            }

            Total = Turns.Sum() + (ended / 2);
        }
    }
}
