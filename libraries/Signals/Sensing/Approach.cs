using System.Numerics;
using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// One link into a signal, and the links upstream of it that are within sensor range. It hands each vehicle on them to
/// the lanes it may end up in, by the counts of earlier vehicles.
/// </summary>
internal sealed class Approach
{
    private const double LeastLikelihood = 0.03;
    private const int MostStretches = 48;

    private readonly Roadside roads;
    private readonly RoadWatch watch;
    private readonly LaneView?[] lanes;
    private readonly List<Stretch> stretches = [];
    private readonly double rangeMetres;

    /// <param name="lanes">By lane of the link; null where the lane has no signal head.</param>
    public Approach(Roadside roads, RoadWatch watch, int link, LaneView?[] lanes)
    {
        (this.roads, this.watch, this.lanes) = (roads, watch, lanes);
        rangeMetres = roads.RangeMetres;
        var signal = roads.Outgoing(link).Max(movement => movement.Signal);
        stretches.Add(new Stretch(link, 0, null, null, -1, Matrix(link)));
        for (var index = 0; index < stretches.Count; index++)
        {
            var stretch = stretches[index];
            var offset = stretch.OffsetMetres + roads.Links[stretch.Link].LengthMetres;
            foreach (var movement in roads.Incoming(stretch.Link))
            {
                var ownApproach = roads.Outgoing(movement.From).Any(other => other.Signal == signal);
                if (offset < rangeMetres && stretches.Count < MostStretches && !ownApproach && stretches.All(known => known.Link != movement.From))
                {
                    stretches.Add(new Stretch(
                        movement.From, offset, stretch, movement, roads.TurnIndex(movement.From, stretch.Link), Matrix(movement.From)));
                }
            }
        }

        var visibleMetres = Math.Min(rangeMetres, stretches.Max(stretch => stretch.OffsetMetres + roads.Links[stretch.Link].LengthMetres));
        foreach (var lane in lanes.OfType<LaneView>())
        {
            lane.IsEntry = roads.Incoming(link).Count == 0;
            lane.VisibleSeconds = visibleMetres / lane.SpeedLimit;
        }
    }

    /// <summary>Works the counts through to the stop line, nearest link first.</summary>
    public void Learn()
    {
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            stretches[0].Reach[lane, lane] = 1;
        }

        foreach (var stretch in stretches)
        {
            if (stretch.Next is not { } next)
            {
                continue;
            }

            Array.Clear(stretch.Reach);
            for (var lane = 0; lane < stretch.Reach.GetLength(0); lane++)
            {
                for (var nextLane = 0; nextLane < next.Reach.GetLength(0); nextLane++)
                {
                    var share = watch.Counts.NextLaneShare(stretch.Link, lane, stretch.Turn, nextLane) * TurnShare(next, nextLane);
                    for (var last = 0; last < lanes.Length; last++)
                    {
                        stretch.Reach[lane, last] += share * next.Reach[nextLane, last];
                    }
                }
            }
        }
    }

    public void Scan()
    {
        foreach (var stretch in stretches)
        {
            // Vehicles held at another signal's red are not on their way.
            stretch.Open = stretch is not { Next: { } next, Movement: { } movement } || (next.Open && watch.Open[movement.Index]);
            if (!stretch.Open)
            {
                continue;
            }

            foreach (ref readonly var vehicle in watch.On(stretch.Link))
            {
                if (stretch.OffsetMetres + vehicle.DistanceMetres <= rangeMetres)
                {
                    Assign(stretch, vehicle);
                }
            }
        }
    }

    private void Assign(Stretch stretch, in VehicleSighting vehicle)
    {
        var announced = vehicle.Class == VehicleClass.Cav;
        var turn = announced && vehicle.NextLink >= 0 ? roads.MovementBetween(stretch.Link, vehicle.NextLink) : null;
        if (announced && (turn is null || (stretch.Movement is not null && !ReferenceEquals(turn, stretch.Movement))))
        {
            return;
        }

        var possible = vehicle.Lanes & ((1u << stretch.Reach.GetLength(0)) - 1);
        if (turn is not null)
        {
            possible = (possible & turn.Lanes) != 0 ? possible & turn.Lanes : turn.Lanes;
        }

        Span<double> chances = stackalloc double[lanes.Length];
        var total = 0.0;
        for (; possible != 0; possible &= possible - 1)
        {
            var lane = BitOperations.TrailingZeroCount(possible);
            var use = watch.Counts.Use(stretch.Link, lane);
            total += use;
            use *= announced ? 1 : TurnShare(stretch, lane);
            for (var last = 0; last < lanes.Length; last++)
            {
                chances[last] += use * stretch.Reach[lane, last];
            }
        }

        for (var last = 0; last < lanes.Length; last++)
        {
            if (lanes[last] is { } view && chances[last] > LeastLikelihood * total)
            {
                var head = stretch.Next is null && turn is not null ? HeadOf(view, turn.Index) : -1;
                var (metres, likelihood) = ((float)stretch.OffsetMetres + vehicle.DistanceMetres, (float)(chances[last] / total));
                view.Vehicles.Add(new Detection(vehicle.Vehicle, vehicle.Class, metres, vehicle.SpeedMetresPerSecond, likelihood, head)
                {
                    Mode = vehicle.Mode,
                    DwellSeconds = vehicle.DwellSeconds,
                    IsAtStop = vehicle.IsAtStop,
                });
            }
        }
    }

    private static int HeadOf(LaneView lane, int movement)
    {
        var head = lane.Heads.Length - 1;
        while (head >= 0 && lane.Heads[head].Movement != movement)
        {
            head--;
        }

        return head;
    }

    private double TurnShare(Stretch stretch, int lane) => stretch.Next is null ? 1 : watch.Counts.TurnShare(stretch.Link, lane, stretch.Turn);

    private double[,] Matrix(int link) => new double[roads.Links[link].Lanes, lanes.Length];

    /// <param name="OffsetMetres">From its end to the signal.</param>
    /// <param name="Reach">For a vehicle that takes <paramref name="Movement"/> from a lane, the chance of each lane at the signal.</param>
    private sealed record Stretch(int Link, double OffsetMetres, Stretch? Next, NetworkMovement? Movement, int Turn, double[,] Reach)
    {
        public bool Open { get; set; }
    }
}
