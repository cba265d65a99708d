namespace TrafficPlatform.Model;

/// <summary>Turns the junctions of a scenario into indexed movements and signals.</summary>
internal static class JunctionResolver
{
    public static (NetworkMovement[] Movements, NetworkSignal[] Signals) Resolve(Scenario scenario, Func<string, int> indexOf)
    {
        var arriving = scenario.Links.ToLookup(link => link.To);
        var leaving = scenario.Links.ToLookup(link => link.From);
        List<NetworkMovement> movements = [];
        List<NetworkSignal> signals = [];
        foreach (var (junctionIndex, junction) in scenario.Junctions.Index())
        {
            var turns = junction.Movements ?? DefaultMovements(arriving[junction.Id], leaving[junction.Id]);
            var first = movements.Count;
            var greens = turns.Select(turn => GreensOf(turn, junction.Signal)).ToArray();
            foreach (var (turn, named) in turns.Zip(greens))
            {
                var green = turn.Unsignalled ? new Greens([], [], [], []) : named;
                bool GivesWayByDefault(int other) => turns[other].From != turn.From
                    && (green.Permitted.Any(greens[other].Protected.Contains)
                        || (turn.TurnsOnRed && turns[other].To == turn.To));
                var yields = Enumerable.Range(0, turns.Count).Where(other => !ReferenceEquals(turns[other], turn)
                    && (turn.YieldsTo is { } names ? Names(names, turns[other]) : GivesWayByDefault(other)));
                var from = indexOf(turn.From);
                var lanes = (turn.Lanes ?? Enumerable.Range(0, scenario.Links[from].Lanes)).Aggregate(0u, (mask, lane) => mask | (1u << lane));
                var isSignalled = !turn.Unsignalled && junction.Signal is { Phases.Count: > 0 };
                movements.Add(new NetworkMovement(
                    movements.Count, junctionIndex, from, indexOf(turn.To), lanes, isSignalled ? signals.Count : -1,
                    green.Protected, green.Permitted, [.. yields.Select(index => first + index)])
                {
                    Turn = turn.Turn,
                    TurnsOnRed = turn.TurnsOnRed,
                    StopSign = turn.StopSign,
                    SaturationVehPerHour = turn.SaturationVehPerHour,
                    ProtectedRingPhases = green.ProtectedRing,
                    PermittedRingPhases = green.PermittedRing,
                });
            }

            if (junction.Signal is { } written)
            {
                NetworkCrossing[] crossings =
                [
                    .. (written.Crossings ?? []).Select(crossing =>
                        NetworkCrossing.Of(crossing, junction, [.. arriving[junction.Id].Union(leaving[junction.Id])])),
                ];
                var signal = NetworkCrossing.WithClearances(written, crossings);
                signals.Add(new NetworkSignal(
                    signals.Count, junctionIndex, junction.Id, signal.CycleSeconds, signal.OffsetSeconds, signal.Phases,
                    FixedGreens(signal, scenario.Control.MinGreenSeconds),
                    [.. signal.Phases.Select(phase => phase.MinGreenSecondsIn(scenario))],
                    [.. movements.Skip(first).Where(movement => movement.Signal >= 0).Select(movement => movement.Index)])
                {
                    Crossings = crossings,
                    RingPhases = signal.RingPhases ?? [],
                    Controller = signal.Controller,
                    LateGreenSeconds = NetworkCrossing.LateGreenSeconds(written.Phases, crossings),
                });
            }
        }

        return ([.. movements], [.. signals]);
    }

    private static Greens GreensOf(Movement turn, Signal? signal)
    {
        var phases = signal?.Phases ?? [];
        if (signal?.RingPhases is not [_, ..] rings)
        {
            var permitted = Indices(phases, phase => Names(phase.Permits, turn));
            return new Greens(Indices(phases, phase => Protects(phase, turn)), permitted, [], []);
        }

        var permitting = Indices(rings, ring => Names(ring.Permits, turn));
        int[] protecting = [.. Indices(rings, ring => Names(ring.Serves, turn)).Except(permitting)];
        int[] Stages(int[] positions) => [.. positions.SelectMany(ring => rings[ring].Stages(phases.Count)).Distinct().Order()];
        return new Greens(Stages(protecting), [.. Stages(permitting).Except(Stages(protecting))], protecting, permitting);
    }

    private static Movement[] DefaultMovements(IEnumerable<Link> arriving, IEnumerable<Link> leaving) =>
        [.. arriving.SelectMany(from => leaving.Where(to => !IsUTurn(from, to)).Select(to => new Movement { From = from.Id, To = to.Id }))];

    /// <summary>An entry and an exit have no far junction to compare, so their shapes tell whether they are one street.</summary>
    private static bool IsUTurn(Link from, Link to) =>
        from.From == to.To && (from.From is not null || (from.Shape is [var start, ..] && to.Shape is [.., var end] && start == end));

    /// <summary>Hands the seconds that no phase claims, one by one, to the shortest phase that states no green.</summary>
    private static int[] FixedGreens(Signal signal, int minGreenSeconds)
    {
        var greens = signal.Phases.Select(phase => phase.GreenSeconds ?? phase.MinGreenSeconds ?? minGreenSeconds).ToArray();
        var open = Indices(signal.Phases, phase => phase.GreenSeconds is null);
        var spare = signal.CycleSeconds - greens.Sum() - signal.Phases.Sum(phase => phase.YellowSeconds + phase.AllRedSeconds);
        for (; spare > 0 && open.Length > 0; spare--)
        {
            greens[open.MinBy(phase => greens[phase])]++;
        }

        return greens;
    }

    private static bool Protects(Phase phase, Movement turn) => Names(phase.Serves, turn) && !Names(phase.Permits, turn);

    private static bool Names(IReadOnlyList<string> names, Movement turn) =>
        names.Contains(turn.From) || names.Contains($"{turn.From}>{turn.To}");

    private static int[] Indices<T>(IReadOnlyList<T> items, Func<T, bool> test) =>
        [.. Enumerable.Range(0, items.Count).Where(index => test(items[index]))];

    /// <summary>Where a movement is green: positions among a signal's phases, and among its ring phases.</summary>
    private sealed record Greens(int[] Protected, int[] Permitted, int[] ProtectedRing, int[] PermittedRing);
}
