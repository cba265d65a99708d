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
            var rings = junction.Signal is { } stated ? RoundedRings.ViewOf(stated, TimingOf(stated, scenario)) : null;
            Greens[] greens = [.. turns.Select(turn => rings is null ? GreensOf(turn, junction.Signal) : GreensOf(turn, rings))];
            foreach (var (turn, named) in turns.Zip(greens))
            {
                var green = turn.Unsignalled ? new Greens([], []) : named;
                bool GivesWayByDefault(int other) => turns[other].From != turn.From
                    && (green.Permitted.Any(greens[other].Protected.Contains) || MayMeet(green, greens[other], rings)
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
                    Conditions = turn.Conditions,
                    InRings = green is { ProtectedBy: { } by, PermittedBy: { } under } ? (by, under) : null,
                });
            }

            if (junction.Signal is { } written)
            {
                NetworkCrossing[] crossings =
                [
                    .. (written.Crossings ?? []).Select(crossing =>
                        InStages(NetworkCrossing.Of(crossing, junction, [.. arriving[junction.Id].Union(leaving[junction.Id])]), rings)),
                ];
                var signal = NetworkCrossing.WithClearances(written, crossings);
                signals.Add(new NetworkSignal(
                    signals.Count, junctionIndex, junction.Id, signal.CycleSeconds, signal.OffsetSeconds, signal.Phases,
                    FixedGreens(signal, scenario.Control.MinGreenSeconds),
                    [.. signal.Phases.Select(phase => phase.MinGreenSecondsIn(scenario))],
                    [.. movements.Skip(first).Where(movement => movement.Signal >= 0).Select(movement => movement.Index)])
                {
                    Crossings = crossings,
                    Rings = rings,
                    LateGreenSeconds = rings is null ? NetworkCrossing.LateGreenSeconds(written.Phases, crossings) : [],
                });
            }
        }

        return ([.. movements], [.. signals]);
    }

    private static SignalTiming TimingOf(Signal signal, Scenario scenario) =>
        new(signal.CycleSeconds, signal.OffsetSeconds, FixedGreens(signal, scenario.Control.MinGreenSeconds));

    private static Greens GreensOf(Movement turn, Signal? signal) => new(
        Indices(signal?.Phases ?? [], phase => Protects(phase, turn)), Indices(signal?.Phases ?? [], phase => Names(phase.Permits, turn)));

    private static Greens GreensOf(Movement turn, StageView rings)
    {
        var permitting = Indices(rings.Spans, span => Names(span.Phase.Permits, turn));
        int[] protecting = [.. Indices(rings.Spans, span => Names(span.Phase.Serves, turn)).Except(permitting)];
        var protectedStages = StagesOf(protecting, rings);
        return new Greens(protectedStages, [.. StagesOf(permitting, rings).Except(protectedStages)], protecting, permitting);
    }

    private static NetworkCrossing InStages(NetworkCrossing crossing, StageView? rings) =>
        rings is null ? crossing : crossing with { Phases = StagesOf(crossing.Phases, rings), WalksWith = crossing.Phases };

    private static int[] StagesOf(IEnumerable<int> phases, StageView rings) =>
        [.. phases.Where(phase => phase >= 0).SelectMany(phase => rings.Spans[phase].Stages(rings.Stages.Count)).Distinct().Order()];

    /// <summary>Whether the design lets one turn be permitted while the other is protected, even if its plan never does.</summary>
    private static bool MayMeet(Greens turn, Greens other, StageView? rings) => rings is { HasOwnLimits: false }
        && rings.MayRunTogether(turn.PermittedBy ?? [], other.ProtectedBy ?? []);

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

    /// <summary>Where a movement is green: among a signal's stages and, if it has rings, among its phases.</summary>
    private sealed record Greens(int[] Protected, int[] Permitted, int[]? ProtectedBy = null, int[]? PermittedBy = null);
}
