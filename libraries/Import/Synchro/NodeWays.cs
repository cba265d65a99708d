namespace TrafficPlatform.Import;

/// <summary>A turn with the links that it joins.</summary>
internal sealed record Way(Approach From, Approach To, SynchroTurn Turn)
{
    public required MovementConditions Conditions { get; init; }

    public Movement ToMovement(IEnumerable<Way>? yieldsTo) => new()
    {
        From = From.Link.Id,
        To = To.Link.Id,
        Turn = Turn.Column[From.Link.Heading!.Length..],
        Lanes = Turn.Lanes.Length == From.Link.Lanes ? null : Turn.Lanes,
        YieldsTo = yieldsTo?.Select(other => $"{other.From.Link.Id}>{other.To.Link.Id}").ToList(),
        SaturationVehPerHour = Turn.SaturationVehPerHour,
        Conditions = Conditions,
    };
}

/// <summary>The turns of one node, and which of their paths meet.</summary>
internal sealed class NodeWays
{
    private readonly List<Way> ways = [];

    /// <summary>Round the node in the direction in which each street's exit comes before its entry.</summary>
    private readonly List<SynchroNode> arms;

    public NodeWays(SynchroNode node, IEnumerable<Approach> arriving, SynchroMap map, SynchroNotes notes)
    {
        var hasVolumes = arriving.Any(approach => approach.Turns.Any(turn => turn.VehPerHour > 0));
        foreach (var (from, turn) in arriving.SelectMany(approach => approach.Turns, (approach, turn) => (approach, turn)))
        {
            var to = map.Between(node.Id, turn.Destination.Id);
            if (to is not null && !ways.Any(way => way.From == from && way.To == to))
            {
                ways.Add(new Way(from, to, turn) { Conditions = new TurnConditions(turn, from, map).Read(hasVolumes) });
            }
            else if (turn.VehPerHour > 0)
            {
                var reason = to is null ? "no road leads" : "another turn of its approach leads";
                notes.LeaveOut(turn.Records, turn.Column, turn.VehPerHour, $"{reason} to node {turn.Destination.Id}");
            }
        }

        var anticlockwise = map.IsLeftHand ? -1 : 1;
        arms =
        [
            .. ways.SelectMany(way => new[] { way.From.From, way.To.To }).Distinct()
                .OrderBy(arm => anticlockwise * Math.Atan2(arm.Place.Y - node.Place.Y, arm.Place.X - node.Place.X)),
        ];
    }

    public IReadOnlyList<Way> All => ways;

    /// <summary>The place round the node at which it enters.</summary>
    public int EntryOf(Way way) => (2 * arms.IndexOf(way.From.From)) + 1;

    /// <summary>Those that it crosses or joins.</summary>
    public IEnumerable<Way> Conflicts(Way way) => ways.Where(other => Cross(way, other) || (other.From != way.From && other.To == way.To));

    /// <summary>Paths cross if one has just one of its ends between those of the other, going round the node.</summary>
    public bool Cross(Way way, Way other)
    {
        bool IsBetween(int place) => place > Math.Min(EntryOf(way), ExitOf(way)) && place < Math.Max(EntryOf(way), ExitOf(way));
        return other.From != way.From && other.To != way.To && IsBetween(EntryOf(other)) != IsBetween(ExitOf(other));
    }

    private int ExitOf(Way way) => 2 * arms.IndexOf(way.To.To);
}
