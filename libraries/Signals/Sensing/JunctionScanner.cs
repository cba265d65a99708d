using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>Keeps one junction's <see cref="JunctionView"/> up to date.</summary>
internal sealed class JunctionScanner
{
    private const int LearnEverySeconds = 20;

    private readonly Roadside roads;
    private readonly RoadWatch watch;
    private readonly Approach[] approaches;
    private readonly FrontVehicle[] fronts;
    private readonly LaneWait[] waits;
    private readonly AssumedTraffic[] assumed;
    private readonly DischargeLearner[] learners;
    private readonly HoldUpLearner[] holdUps;
    private readonly QueueClock clock = new();
    private bool hasLearnt;

    /// <param name="buttonHeads">The heads whose push buttons it reads.</param>
    public JunctionScanner(Roadside roads, RoadWatch watch, NetworkAdvice advice, SignalProgram program, IEnumerable<int> buttonHeads)
    {
        (this.roads, this.watch, var layout) = (roads, watch, program.Layout);
        var heads = layout.Heads.Index().Where(head => head.Item.Movement >= 0)
            .ToLookup(head => (roads.Movements[head.Item.Movement].From, head.Item.Lane));
        HeadView ViewOf(int index, NetworkMovement movement) => new(index, movement.Index, movement.To, movement.YieldsTo);
        View = new JunctionView(
        [
            .. heads.Select(lane => new LaneView(
                lane.Key.From,
                lane.Key.Lane,
                roads.Links[lane.Key.From].SpeedKmh / 3.6,
                [
                    .. lane.Select(head => ViewOf(head.Index, roads.Movements[head.Item.Movement])),
                    .. roads.Outgoing(lane.Key.From)
                        .Where(free => free.Signal < 0 && (free.Lanes & (1u << lane.Key.Lane)) != 0)
                        .Where(free => lane.All(head => head.Item.Movement != free.Index))
                        .Select(free => ViewOf(-1, free)),
                ])),
        ])
        {
            Crossings = [.. buttonHeads.Select(head => new CrossingView(head))],
        };
        approaches =
        [
            .. View.Lanes.GroupBy(lane => lane.Link).Select(link => new Approach(
                roads, watch, link.Key,
                [.. Enumerable.Range(0, roads.Links[link.Key].Lanes).Select(index => link.FirstOrDefault(lane => lane.Lane == index))])),
        ];
        fronts = [.. View.Lanes.Select(lane => new FrontVehicle(lane))];
        waits = [.. View.Lanes.Select(lane => new LaneWait(lane))];
        assumed = [.. View.Lanes.Select(lane => new AssumedTraffic(roads, layout, lane))];
        learners = [.. View.Lanes.Select(lane => new DischargeLearner(lane, advice))];
        holdUps = [.. View.Lanes.Select(lane => new HoldUpLearner(lane, advice))];
    }

    public JunctionView View { get; }

    public void Scan(SafetyGuard guard)
    {
        if (guard.TimeSeconds % LearnEverySeconds == 0 || !hasLearnt)
        {
            hasLearnt = true;
            Learn(guard.TimeSeconds);
        }

        foreach (var lane in View.Lanes)
        {
            lane.Vehicles.Clear();
        }

        foreach (var approach in approaches)
        {
            approach.Scan();
        }

        foreach (var traffic in assumed)
        {
            traffic.Update(guard.State, watch.Health);
        }

        foreach (var (lane, front, wait) in View.Lanes.Zip(fronts, waits))
        {
            lane.Vehicles.Sort(static (a, b) => a.DistanceMetres.CompareTo(b.DistanceMetres));
            foreach (var head in lane.Heads)
            {
                (head.RoomVehicles, head.QueueBeyond) = watch.Beyond(head.ToLink);
            }

            front.Update(guard);
            wait.Update(watch.Counts.LastCrossingSeconds(lane.Link, lane.Lane));
            clock.Update(lane, guard.TimeSeconds);
            HiddenQueue.Update(lane);
        }

        foreach (var (lane, discharge, holdUp) in View.Lanes.Zip(learners, holdUps))
        {
            discharge.Update(watch.Leaving(lane.Link), guard);
            holdUp.Update(watch.Leaving(lane.Link), guard);
        }
    }

    private void Learn(int timeSeconds)
    {
        clock.ForgetUnseenSince(timeSeconds - LearnEverySeconds);
        foreach (var approach in approaches)
        {
            approach.Learn();
        }

        foreach (var lane in View.Lanes)
        {
            lane.VehiclesPerSecond = watch.Counts.VehiclesPerSecond(lane.Link, lane.Lane, timeSeconds);
            lane.LinkShare = watch.Counts.LinkShare(lane.Link, lane.Lane);
            double Counted(HeadView head) => watch.Counts.TurnShare(lane.Link, lane.Lane, roads.TurnIndex(lane.Link, head.ToLink)) + 1e-6;
            var total = lane.Heads.Sum(Counted);
            foreach (var head in lane.Heads)
            {
                head.Share = Counted(head) / total;
            }
        }
    }
}
