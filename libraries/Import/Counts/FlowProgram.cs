using Google.OrTools.LinearSolver;

namespace TrafficPlatform.Import;

/// <summary>Flows that balance on every link, in steps of a period: what turns in or starts there turns out or ends there.</summary>
/// <param name="Turns">By movement.</param>
/// <param name="Starts">By link, as are the <paramref name="Ends"/>.</param>
internal sealed record BalancedFlows(long[] Turns, long[] Starts, long[] Ends);

/// <summary>
/// The linear program that finds the cheapest flows that meet the counts. Costs are seconds of driving for each vehicle, and rise in
/// tiers, so that traffic which no count pins down keeps to the main roads and spreads over several origins.
/// </summary>
internal sealed class FlowProgram : IDisposable
{
    /// <summary>Far more than any way of meeting a count costs, so that only counts which contradict each other are missed.</summary>
    private const double MissSeconds = 5_000;

    /// <summary>A miss beyond this GEH costs double, which shares a contradiction among its counts.</summary>
    private const double SmallMissGeh = 3;

    /// <summary>A timing was made for its traffic, so uncounted lanes are taken to use no more of their capacity than this.</summary>
    private const double UncountedSaturation = 0.8;

    /// <summary>Each vehicle beyond that costs more than a trip that ends before the signal and another that starts behind it.</summary>
    private const double OverloadSeconds = 500;

    private const double UTurnSeconds = 120;
    private const double ClosedLinkSeconds = 1_000;

    /// <summary>The speed of a main road. A slower street's tiers are narrower, by the square of its share of this.</summary>
    private const double MainRoadKmh = 50;

    /// <summary>A trip's start or end on a link of this length costs double, since there is hardly room for it.</summary>
    private const double CrampedMetres = 20;

    /// <summary>Each tier's width in veh/h for each lane, and its cost as a multiple of the link's time at free flow.</summary>
    private static readonly (double Width, double Cost)[] RoadTiers = [(300, 1), (600, 1.5), (double.PositiveInfinity, 4)];

    /// <summary>For trips that start or end inside the network: each tier's width in veh/h for each metre of link, and its cost.</summary>
    private static readonly (double Width, double Cost)[] DrivewayTiers = [(0.1, 30), (0.4, 60), (double.PositiveInfinity, 120)];

    private readonly Solver solver = Solver.CreateSolver("GLOP");
    private readonly Network roads;
    private readonly Variable[] turns;
    private readonly Variable[][] starts;
    private readonly Dictionary<CountedPlace, (Constraint Row, Variable[] SmallMisses)> targets = [];

    /// <param name="signalled">The same links with their signals.</param>
    public FlowProgram(Network roads, Network signalled, IEnumerable<CountedPlace> places)
    {
        this.roads = roads;
        turns = [.. roads.Movements.Select(movement => Flow(double.PositiveInfinity, IsUTurn(movement) ? UTurnSeconds : 0))];
        starts = new Variable[roads.Links.Count][];
        Variable[][] volumes = [.. Enumerable.Range(0, roads.Links.Count).Select(AddLink)];
        foreach (var place in places)
        {
            Variable[] Misses() => [Flow(0, MissSeconds), Flow(double.PositiveInfinity, 2 * MissSeconds)];
            var (under, over) = (Misses(), Misses());
            var counted = place.Movement < 0 ? volumes[place.Link] : [turns[place.Movement]];
            targets[place] = (Equate([.. counted, .. under], over), [under[0], over[0]]);
        }

        foreach (var group in signalled.LaneGroups)
        {
            LimitIfUncounted(signalled, group);
        }

        solver.Objective().SetMinimization();
    }

    /// <returns>Null if the time ran out.</returns>
    public BalancedFlows? Solve(CountPeriod period, TimeSpan timeLeft)
    {
        foreach (var (place, (row, smallMisses)) in targets)
        {
            var flow = period.VehPerHour[place];
            row.SetBounds(flow, flow);
            Array.ForEach(smallMisses, miss => miss.SetUb(SmallMissGeh * Math.Sqrt(flow)));
        }

        solver.SetTimeLimit(Math.Max(1, (long)timeLeft.TotalMilliseconds));
        return solver.Solve() == Solver.ResultStatus.OPTIMAL ? Rounded(period.StepVehPerHour) : null;
    }

    public void Dispose() => solver.Dispose();

    /// <summary>Starts and ends take up what rounding leaves out of balance.</summary>
    private BalancedFlows Rounded(double stepVehPerHour)
    {
        long Steps(params Variable[] tiers) => (long)Math.Round(tiers.Sum(tier => tier.SolutionValue()) / stepVehPerHour);
        var flows = new BalancedFlows([.. turns.Select(turn => Steps(turn))], [.. starts.Select(Steps)], new long[starts.Length]);
        for (var link = 0; link < starts.Length; link++)
        {
            var surplus = flows.Starts[link] + roads.Incoming(link).Sum(movement => flows.Turns[movement.Index])
                - roads.Outgoing(link).Sum(movement => flows.Turns[movement.Index]);
            flows.Ends[link] = Math.Max(0, surplus);
            flows.Starts[link] += Math.Max(0, -surplus);
        }

        return flows;
    }

    /// <returns>The tiers of its volume.</returns>
    private Variable[] AddLink(int index)
    {
        var link = roads.Links[index];
        var mainLanes = link.Lanes * Math.Pow(Math.Min(1, link.SpeedKmh / MainRoadKmh), 2);
        var seconds = roads.FreeFlowSeconds(index) + (link.ClosedToCavs ? ClosedLinkSeconds : 0);
        Variable[] volume = [.. RoadTiers.Select(tier => Flow(tier.Width * mainLanes, tier.Cost * seconds))];
        starts[index] = TripEnds(link, roads.Incoming(index));
        Equate([.. starts[index], .. roads.Incoming(index).Select(movement => turns[movement.Index])], volume);
        Equate([.. TripEnds(link, roads.Outgoing(index)), .. roads.Outgoing(index).Select(movement => turns[movement.Index])], volume);
        return volume;
    }

    /// <summary>Keeps the traffic that links other counts from overloading the lanes of a signal or a stop sign.</summary>
    private void LimitIfUncounted(Network signalled, LaneGroup group)
    {
        var own = (
            from index in @group.Movements
            let stated = signalled.Movements[index]
            where stated.Signal >= 0 || stated.StopSign
            let turn = roads.MovementBetween(stated.From, stated.To)
            where turn is not null
            select (Place: new CountedPlace(turn.From, turn.Index), Weight: PlannedCapacity.Weight(stated))).ToList();
        if (own is [] || own.Exists(turn => targets.ContainsKey(turn.Place)))
        {
            return;
        }

        var row = solver.MakeConstraint(double.NegativeInfinity, UncountedSaturation * PlannedCapacity.VehPerHour(signalled, group));
        own.ForEach(turn => row.SetCoefficient(turns[turn.Place.Movement], turn.Weight));
        row.SetCoefficient(Flow(double.PositiveInfinity, OverloadSeconds), -1);
    }

    /// <summary>Trips start and end for nothing at the network's edge, where a road goes on nowhere or only turns back.</summary>
    private Variable[] TripEnds(Link link, IReadOnlyList<NetworkMovement> beyond) => beyond.All(IsUTurn)
        ? [Flow(double.PositiveInfinity, 0)]
        : [.. DrivewayTiers.Select(tier => Flow(tier.Width * link.LengthMetres, tier.Cost * (1 + (CrampedMetres / link.LengthMetres))))];

    private bool IsUTurn(NetworkMovement movement) =>
        roads.Links[movement.From].From is { } junction && junction == roads.Links[movement.To].To;

    private Variable Flow(double mostVehPerHour, double costSeconds)
    {
        var flow = solver.MakeNumVar(0, mostVehPerHour, "");
        solver.Objective().SetCoefficient(flow, costSeconds);
        return flow;
    }

    private Constraint Equate(Variable[] left, Variable[] right)
    {
        var row = solver.MakeConstraint(0, 0);
        Array.ForEach(left, flow => row.SetCoefficient(flow, 1));
        Array.ForEach(right, flow => row.SetCoefficient(flow, -1));
        return row;
    }
}
