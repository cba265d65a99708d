namespace TrafficPlatform.Import;

/// <summary>A movement with the numbers of the phases that serve and permit it.</summary>
/// <param name="Turn">Null at a node that has no lanes of its own.</param>
internal sealed record PhasedMovement(Movement Movement, int[] Protected, int[] Permitted, SynchroTurn? Turn)
{
    public bool HasTraffic => Turn?.VehPerHour > 0;

    public string Name => $"{Movement.From}>{Movement.To}";
}

/// <summary>Decides, for the turns of one node, when each may go and to whom it gives way. Traffic keeps to the right.</summary>
internal sealed class NodeTurns
{
    private const int PhasesOfTurn = 4;

    /// <summary>In place of a phase's number, a turn that the signal never stops.</summary>
    private const int FreePhase = -1;

    /// <summary>Values of the record Right Channeled.</summary>
    private const int ChannelYields = 1, ChannelFree = 2, ChannelStops = 3;

    private readonly SynchroNode node;
    private readonly SynchroPlan? plan;
    private readonly SynchroNotes notes;
    private readonly List<Way> ways = [];
    private readonly List<SynchroNode> armsAnticlockwise;

    /// <param name="plan">Null for a node without signals.</param>
    public NodeTurns(SynchroNode node, IEnumerable<Approach> arriving, SynchroMap map, SynchroPlan? plan, SynchroNotes notes)
    {
        (this.node, this.plan, this.notes) = (node, plan, notes);
        foreach (var (from, turn) in arriving.SelectMany(approach => approach.Turns, (approach, turn) => (approach, turn)))
        {
            var to = map.Between(node.Id, turn.Destination.Id);
            if (to is not null && !ways.Any(way => way.From == from && way.To == to))
            {
                ways.Add(new Way(from, to, turn));
            }
            else if (turn.VehPerHour > 0)
            {
                notes.Guess(node.Id, $"{turn.Column} has a volume but no road to node {turn.Destination.Id}, so it is left out.");
            }
        }

        armsAnticlockwise =
        [
            .. ways.SelectMany(way => new[] { way.From.From, way.To.To }).Distinct()
                .OrderBy(arm => Math.Atan2(arm.Place.Y - node.Place.Y, arm.Place.X - node.Place.X)),
        ];
    }

    public IEnumerable<PhasedMovement> Movements() => ways.Select(way => plan is null ? AtSigns(way) : AtSignal(way, plan));

    /// <summary>The phases that a column names, such as that of a turn or PED.</summary>
    public static int[] PhasesIn(UtdfRecords records, string record, string column) =>
    [
        .. Enumerable.Range(1, PhasesOfTurn)
            .Select(place => records.Whole($"{record}{place}", column, FreePhase, SynchroPlan.MostPhases) ?? 0)
            .Where(number => number != 0),
    ];

    private static Movement Plain(Way way, IEnumerable<Way>? yieldsTo) => new()
    {
        From = way.From.Link.Id,
        To = way.To.Link.Id,
        Turn = way.Turn.Column[way.From.Link.Heading!.Length..],
        Lanes = way.Turn.Lanes.Length == way.From.Link.Lanes ? null : way.Turn.Lanes,
        YieldsTo = yieldsTo?.Select(other => $"{other.From.Link.Id}>{other.To.Link.Id}").ToList(),
        SaturationVehPerHour = way.Turn.SaturationVehPerHour,
    };

    private static bool HasSign(Way way) => way.From.Turns.Any(turn => turn.Records.Whole("SignControl", turn.Column, 0, int.MaxValue) > 0)
        || way.Turn.Records.Whole("SignControl", $"{way.From.Link.Heading}T", 0, int.MaxValue) > 0;

    /// <summary>A turn without phases of its own goes with the lane group that it shares, and gives way.</summary>
    private static (int[] Protected, int[] Permitted) Stated(Way way)
    {
        var (records, column, host) = (way.Turn.Records, way.Turn.Column, way.Turn.Host);
        var (served, permitted) = (PhasesIn(records, "Phase", column), PhasesIn(records, "PermPhase", column));
        return served.Length + permitted.Length > 0
            ? (served, permitted)
            : ([], [.. PhasesIn(records, "Phase", host).Union(PhasesIn(records, "PermPhase", host))]);
    }

    /// <summary>Paths conflict if they join, or if one has just one of its ends between those of the other, going round the node.</summary>
    private IEnumerable<Way> Conflicts(Way way)
    {
        int Exit(Way each) => 2 * armsAnticlockwise.IndexOf(each.To.To);
        int Entry(Way each) => (2 * armsAnticlockwise.IndexOf(each.From.From)) + 1;
        bool IsBetween(int place) => place > Math.Min(Entry(way), Exit(way)) && place < Math.Max(Entry(way), Exit(way));
        return ways.Where(other => other.From != way.From && (other.To == way.To || IsBetween(Entry(other)) != IsBetween(Exit(other))));
    }

    private PhasedMovement AtSigns(Way way)
    {
        var first = Conflicts(way).Where(other => HasSign(other) == HasSign(way) ? other.Turn.Kind > way.Turn.Kind : HasSign(way)).ToList();
        return new PhasedMovement(Plain(way, first.Count > 0 ? first : null), [], [], way.Turn);
    }

    private PhasedMovement AtSignal(Way way, SynchroPlan timing)
    {
        var (turn, stated) = (way.Turn, Stated(way));
        var channel = turn.Kind == TurnKind.Right ? turn.Records.Whole("Right Channeled", turn.Column, 0, int.MaxValue) : null;
        var isFree = channel == ChannelFree || stated.Protected.Concat(stated.Permitted).Contains(FreePhase);
        SynchroPhase[] Timed(IEnumerable<int> numbers) => [.. timing.Phases.Where(phase => numbers.Contains(phase.Number))];
        var (served, permitted) = (Timed(stated.Protected), Timed(stated.Permitted.Except(stated.Protected)));
        var bypasses = isFree || channel is ChannelYields or ChannelStops;
        if (bypasses || served.Length + permitted.Length == 0)
        {
            if (!bypasses)
            {
                notes.Guess(node.Id, $"{turn.Column} has no phase in the plan, so it passes the signal and gives way to all.");
            }

            var first = Conflicts(way).Where(other => !isFree || other.To != way.To);
            return new PhasedMovement(Plain(way, first) with { Unsignalled = true }, [], [], turn);
        }

        // Synchro calls a right turn permitted because it gives way to pedestrians. Among vehicles it mostly has right of way.
        bool Opposes(Way other, SynchroPhase phase) => Timed(Stated(other).Protected).Any(rival => timing.AreGreenTogether(phase, rival));
        var unopposed = permitted.Where(phase => turn.Kind >= TurnKind.Right && !Conflicts(way).Any(other => Opposes(other, phase)))
            .ToList();
        (served, permitted) = ([.. served, .. unopposed], [.. permitted.Except(unopposed)]);

        var onRed = turn.Kind == TurnKind.Right && turn.Records.Whole("Allow RTOR", turn.Column, 0, 1) == 1;
        var yieldsTo = Conflicts(way).Where(other => onRed || other.Turn.Kind > turn.Kind || permitted.Any(phase => Opposes(other, phase)));
        var movement = Plain(way, onRed || permitted.Length > 0 ? yieldsTo : null) with { TurnsOnRed = onRed };
        return new PhasedMovement(
            movement, [.. served.Select(phase => phase.Number)], [.. permitted.Select(phase => phase.Number)], turn);
    }

    private sealed record Way(Approach From, Approach To, SynchroTurn Turn);
}
