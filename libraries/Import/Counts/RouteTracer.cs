namespace TrafficPlatform.Import;

/// <summary>
/// Splits balanced flows into routes. Each is traced back from its end, and comes from every side in proportion to the flow that is
/// left there. Where only a loop or a detour is left, the trip starts, and another one ends in its place.
/// </summary>
/// <param name="flows">They are used up.</param>
internal sealed class RouteTracer(Network roads, QuickestWays ways, IReadOnlySet<CountedPlace> counted, BalancedFlows flows)
{
    /// <summary>A route may take this multiple of the quickest time between its ends, and <see cref="DetourSeconds"/> more.</summary>
    private const double DetourFactor = 1.2;

    private const double DetourSeconds = 15;

    /// <summary>A shorter link has no room for a trip to start, so a detour is the lesser evil.</summary>
    private const double ShortestOriginMetres = 20;

    private readonly Dictionary<Route, long> routes = [];
    private SeededRandom random = new(0, 0);

    /// <param name="aimedRoutes">About how many to trace. Those that come out the same are merged.</param>
    public IEnumerable<(int[] Links, long Steps)> Trace(int aimedRoutes)
    {
        var packet = Math.Max(1, (long)Math.Ceiling((double)flows.Ends.Sum() / aimedRoutes));
        while (flows.Ends.Any(steps => steps > 0) || OpenRing())
        {
            // In a shuffled order, so that no destination has the first pick of the flows.
            var ends = flows.Ends.SelectMany((steps, link) => Enumerable.Repeat(link, (int)((steps + packet - 1) / packet)));
            foreach (var end in ends.OrderBy(_ => random.NextIndex(int.MaxValue)).ToList().Where(end => flows.Ends[end] > 0))
            {
                TraceFrom(end, Math.Min(packet, flows.Ends[end]));
            }
        }

        return routes.Select(route => (route.Key.Links, route.Value));
    }

    /// <summary>Flow that goes round a block has no end to trace it from, so it is given one.</summary>
    private bool OpenRing()
    {
        if (roads.Movements.FirstOrDefault(movement => flows.Turns[movement.Index] > 0) is not { } turn)
        {
            return false;
        }

        flows.Starts[turn.To] += flows.Turns[turn.Index];
        flows.Ends[turn.To] += flows.Turns[turn.Index];
        return true;
    }

    private void TraceFrom(int end, long steps)
    {
        var (turns, origin) = (TurnsBackFrom(end), end);
        foreach (var turn in turns)
        {
            (steps, origin) = (Math.Min(steps, flows.Turns[turn.Index]), turn.From);
        }

        steps = Start(origin, steps);
        flows.Ends[end] -= steps;
        turns.ForEach(turn => flows.Turns[turn.Index] -= steps);
        var route = new Route([origin, .. turns.Select(turn => turn.To).Reverse()]);
        routes[route] = routes.GetValueOrDefault(route) + steps;
    }

    /// <returns>The last turn first.</returns>
    private List<NetworkMovement> TurnsBackFrom(int end)
    {
        var quickest = ways.SecondsTo(end);
        List<NetworkMovement> turns = [];
        for (var (link, seconds) = (end, 0.0); ; link = turns[^1].From)
        {
            seconds += roads.FreeFlowSeconds(link);
            var isCramped = roads.Links[link].LengthMetres < ShortestOriginMetres;
            var open = roads.Incoming(link).Where(turn => flows.Turns[turn.Index] > 0 && (turns is [] || !Repeats(turn, turns))).ToList();
            var direct = open.FindAll(turn => seconds <= (DetourFactor * quickest[turn.From]) + DetourSeconds && !Loops(turn, turns));
            var choices = direct is [] && isCramped && flows.Starts[link] == 0 ? open : direct;

            // A trip of one link passes no counted turn, so it is made only when no turn is left.
            if (Pick(choices, turns is [] ? 0 : flows.Starts[link]) is not { } chosen)
            {
                return turns;
            }

            turns.Add(chosen);
        }
    }

    private static bool Repeats(NetworkMovement turn, List<NetworkMovement> later) =>
        turn.From == later[^1].From || later.Exists(other => other.To == turn.From);

    /// <summary>Whether the route would come back to a junction. Turns in a row at a joined signal are one passage.</summary>
    private static bool Loops(NetworkMovement turn, List<NetworkMovement> later) =>
        later is [.., var next] && next.Junction != turn.Junction && later.Exists(other => other.Junction == turn.Junction);

    /// <returns>Null for a start on the link.</returns>
    private NetworkMovement? Pick(List<NetworkMovement> turns, long starts)
    {
        var draw = (long)(random.NextDouble() * (starts + turns.Sum(turn => flows.Turns[turn.Index])));
        return turns.Find(turn => (draw -= flows.Turns[turn.Index]) < 0);
    }

    /// <returns>How many of the steps start on the link.</returns>
    private long Start(int link, long steps)
    {
        if (flows.Starts[link] > 0)
        {
            steps = Math.Min(steps, flows.Starts[link]);
            flows.Starts[link] -= steps;
            return steps;
        }

        // Two trips that overlap on a link keep every turn. Where the link is counted and a turn is not, they part at the turn.
        var spare = roads.Incoming(link)
            .FirstOrDefault(turn => flows.Turns[turn.Index] > 0 && !counted.Contains(new CountedPlace(turn.From, turn.Index)));
        if (spare is null || !counted.Contains(new CountedPlace(link, -1)))
        {
            flows.Ends[link] += steps;
            return steps;
        }

        steps = Math.Min(steps, flows.Turns[spare.Index]);
        flows.Turns[spare.Index] -= steps;
        flows.Ends[spare.From] += steps;
        return steps;
    }

    private sealed record Route(int[] Links)
    {
        public bool Equals(Route? other) => other is not null && Links.AsSpan().SequenceEqual(other.Links);

        public override int GetHashCode() => Links.Aggregate(0, HashCode.Combine);
    }
}
