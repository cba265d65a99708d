namespace TrafficPlatform.Capacity;

/// <summary>A network's signals with their traffic, and the platoons that run from each to the next.</summary>
internal sealed class StreetModel
{
    /// <summary>A platoon keeps its shape through a few signals, so the queues are found this many times over.</summary>
    private const int SettlingRounds = 4;

    /// <summary>Traffic is followed through junctions without signals while it is this share of what left, and for this long.</summary>
    private const double LeastShare = 0.05, LongestSeconds = 180;

    private const int MostLinks = 40;

    private readonly Network network;
    private readonly Platoon[][] leaving;

    /// <param name="turns">By movement.</param>
    /// <param name="plans">By signal.</param>
    public StreetModel(Network network, Turn[] turns, IReadOnlyList<(StageView View, SignalPlan Plan)> plans, Assumptions assumptions)
    {
        (this.network, Turns) = (network, turns);
        Signals =
        [
            .. network.Signals.Zip(plans, (signal, own) =>
                new SignalModel(network, signal, own.View, PhaseLayout.Of(own.View.Design, own.Plan), turns, assumptions)),
        ];
        Connect();
        var approaches = Signals.SelectMany(signal => signal.Approaches).ToList();
        var platoons = approaches.SelectMany(approach => approach.Platoons, (approach, platoon) => (approach, platoon))
            .ToLookup(each => each.platoon.From);
        leaving = [.. Signals.Select(signal => platoons[signal].Select(each => each.platoon).ToArray())];
        Approach[] Fed(SignalModel by) => [.. platoons[by].Select(each => each.approach).Where(to => to.Signal != by).Distinct()];
        FedBy = Array.ConvertAll(Signals, Fed);
    }

    /// <summary>By movement.</summary>
    public Turn[] Turns { get; }

    public SignalModel[] Signals { get; }

    /// <summary>By signal, the approaches of other signals that its platoons reach.</summary>
    public Approach[][] FedBy { get; }

    /// <summary>Finds every queue under the signals' present timings.</summary>
    public void Settle(int rounds = SettlingRounds)
    {
        for (var round = 0; round < rounds; round++)
        {
            Array.ForEach(Signals, Queue);
        }
    }

    /// <summary>Finds one signal's queues, and sends its platoons on.</summary>
    public void Queue(SignalModel signal)
    {
        signal.Queue();
        Array.ForEach(leaving[signal.Signal.Index], platoon => platoon.Leave());
    }

    private void Connect()
    {
        var approachOn = Signals.SelectMany(signal => signal.Approaches).ToDictionary(approach => approach.Link);
        var streams =
            from signal in Signals
            from lanes in signal.LaneSets
            from turn in lanes.Turns.Zip(lanes.Shares)
            group (Lanes: lanes, VehPerHour: turn.Second * lanes.VehPerHour) by (signal, turn.First.Turn.Movement.To) into exit
            let vehPerHour = exit.Sum(source => source.VehPerHour)
            where vehPerHour > 0
            let sources = exit.Select(source => (source.Lanes, (float)(source.VehPerHour / vehPerHour))).ToArray()
            from way in Follow(new Way(exit.Key.To, 1, 0, 0, 0))
            where approachOn.ContainsKey(way.Link)
            select (exit.Key.signal, sources, way, VehPerHour: vehPerHour * way.Share);
        foreach (var arriving in streams.GroupBy(stream => stream.way.Link))
        {
            // Counts at two places never quite agree, and the approach's own is the one to trust.
            var approach = approachOn[arriving.Key];
            var total = Math.Max(approach.VehPerHour, arriving.Sum(stream => stream.VehPerHour));
            approach.Platoons =
            [
                .. from each in arriving
                   select new Platoon(each.signal, each.sources, each.VehPerHour / total, each.way.Seconds, each.way.Metres),
            ];
        }
    }

    /// <summary>The ways from the start of a link to the next stop lines of signals. Whoever has to give way leaves the platoon.</summary>
    private IEnumerable<Way> Follow(Way start)
    {
        var way = start with
        {
            Seconds = start.Seconds + network.FreeFlowSeconds(start.Link),
            Metres = start.Metres + network.Links[start.Link].LengthMetres,
            Links = start.Links + 1,
        };
        if (way.Seconds > LongestSeconds || way.Links > MostLinks)
        {
            return [];
        }

        var onward = network.Outgoing(way.Link);
        var total = onward.Sum(movement => Turns[movement.Index].VehPerHour);
        double ShareOf(NetworkMovement movement) =>
            way.Share * (total > 0 ? Turns[movement.Index].VehPerHour / total : 1.0 / onward.Count);
        var stopped = onward.Where(movement => movement.Signal >= 0).Sum(ShareOf);
        var further = onward.Where(movement => movement is { Signal: < 0, StopSign: false } && ShareOf(movement) >= LeastShare)
            .SelectMany(movement => Follow(way with { Link = movement.To, Share = ShareOf(movement) }));
        return stopped >= LeastShare ? further.Prepend(way with { Share = stopped }) : further;
    }

    private readonly record struct Way(int Link, double Share, double Seconds, double Metres, int Links);
}
