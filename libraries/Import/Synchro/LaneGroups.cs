namespace TrafficPlatform.Import;

/// <summary>In the order of their right of way, the least first.</summary>
internal enum TurnKind
{
    UTurn,
    Left,
    Right,
    Through,
}

/// <summary>A movement as Synchro has it.</summary>
/// <param name="Column">Its name, such as NBL.</param>
/// <param name="Lanes">Numbered from the kerb.</param>
/// <param name="Records">Its node's [Lanes] records.</param>
/// <param name="Host">The column of the lane group whose lanes it uses, which is its own unless it has none.</param>
internal sealed record SynchroTurn(
    string Column, TurnKind Kind, SynchroNode Destination, int[] Lanes, double VehPerHour, UtdfRecords Records, string Host)
{
    private const double LeastSaturationFlow = 100, MostSaturationFlow = 3000;

    /// <summary>For each lane. Null if the file gives none.</summary>
    public double? SaturationVehPerHour =>
        Records.Number("SatFlow", Host, 0, double.MaxValue) / Records.Whole("Lanes", Host, 0, Link.MostLanes) is > 0 and var flow
            ? Math.Round(Math.Clamp(flow, LeastSaturationFlow, MostSaturationFlow))
            : null;
}

/// <summary>Lays out the lanes of one approach, and finds those that each of its turns may use.</summary>
internal sealed class LaneGroups
{
    /// <summary>The bits of the record Shared.</summary>
    private const int SharedWithLeft = 1, SharedWithRight = 2;

    /// <summary>A bay that leaves less than this of its link is taken to be a full lane.</summary>
    private const double LeastRoomBeforeBayMetres = 15;

    private const double MostGrowthPercent = 1000;

    private readonly UtdfRecords records;
    private readonly SynchroMap map;
    private readonly SynchroNotes notes;
    private readonly List<Group> groups = [];

    public LaneGroups(UtdfRecords records, string heading, SynchroMap map, SynchroNotes notes)
    {
        (this.records, this.map, this.notes) = (records, map, notes);
        foreach (var turn in Movement.Turns.Reverse().Where(turn => records.Text("Dest Node", heading + turn) != ""))
        {
            var column = heading + turn;
            var kind = turn[0] switch { 'U' => TurnKind.UTurn, 'L' => TurnKind.Left, 'R' => TurnKind.Right, _ => TurnKind.Through };
            var count = records.Whole("Lanes", column, 0, Link.MostLanes) ?? throw records.Problem("Lanes", column, "It has no value.");
            groups.Insert(0, new Group(column, kind, [.. Enumerable.Range(Lanes, count)]));
            Lanes += count;
            if (Lanes > Link.MostLanes)
            {
                throw records.Problem("Lanes", column, $"An approach can have at most {Link.MostLanes} lanes.");
            }
        }

        foreach (var group in groups.Where(group => Lanes == 0 && VehPerHour(group) > 0))
        {
            notes.Guess(records.Node, $"{group.Column} has a volume but its approach has no lanes, so it is left out.");
        }
    }

    public int Lanes { get; }

    /// <summary>Synchro gives one storage length for the outermost lanes of each side.</summary>
    public TurnBay[] Bays(double linkMetres)
    {
        IEnumerable<TurnBay> Side(bool isLeft)
        {
            var side = groups.Where(group => group.Kind != TurnKind.Through && (group.Kind == TurnKind.Right) != isLeft).ToList();
            var stored = side.Where(group => StorageMetres(group) > 0).OrderBy(group => group.Lanes.Length == 0).FirstOrDefault();
            var count = stored is null ? 0 : records.Whole("StLanes", stored.Column, 0, Link.MostLanes) ?? stored.Lanes.Length;
            return side.SelectMany(group => group.Lanes).OrderBy(lane => isLeft ? -lane : lane).Take(count)
                .Select(lane => new TurnBay { Lane = lane, LengthMetres = Math.Max(TurnBay.ShortestMetres, StorageMetres(stored!)) });
        }

        var bays = Side(isLeft: true).Concat(Side(isLeft: false)).Where(bay => bay.LengthMetres <= linkMetres - LeastRoomBeforeBayMetres)
            .ToList();

        // At the stem of a T every lane turns, and the road itself is the innermost of the longest.
        if (bays.Count == Lanes)
        {
            bays.Remove(bays.Last(bay => bay.LengthMetres == bays.Max(other => other.LengthMetres)));
        }

        return [.. bays.OrderBy(bay => bay.Lane)];
    }

    /// <summary>Synchro has a column for every turn that the roads allow. Only one with a lane or with traffic exists.</summary>
    public SynchroTurn[] Turns()
    {
        List<SynchroTurn> turns = [];
        foreach (var (place, group) in groups.Index())
        {
            var (left, right) = (groups.Take(place).LastOrDefault(HasLanes), groups.Skip(place + 1).FirstOrDefault(HasLanes));
            (Group Host, int Lane)[] shared =
            [
                .. Shares(right, SharedWithLeft) ? [(right!, right!.Lanes[^1])] : Array.Empty<(Group, int)>(),
                .. Shares(left, SharedWithRight) ? [(left!, left!.Lanes[0])] : Array.Empty<(Group, int)>(),
            ];
            var volume = VehPerHour(group);
            if (!HasLanes(group) && shared.Length == 0 && volume > 0)
            {
                shared = [right is null ? (left!, left!.Lanes[0]) : (right, right.Lanes[^1])];
                notes.Guess(records.Node, $"{group.Column} has a volume but no lane, so it shares that of {shared[0].Host.Column}.");
            }

            int[] lanes = [.. group.Lanes.Concat(shared.Select(each => each.Lane)).Order()];
            if (lanes.Length > 0 && (group.Kind != TurnKind.UTurn || HasLanes(group) || volume > 0))
            {
                var (destination, host) = (map.NodeIn(records, "Dest Node", group.Column), HasLanes(group) ? group : shared[0].Host);
                turns.Add(new SynchroTurn(group.Column, group.Kind, destination, lanes, volume, records, host.Column));
            }
        }

        return [.. turns];
    }

    private static bool HasLanes(Group group) => group.Lanes.Length > 0;

    private bool Shares(Group? group, int side) =>
        group is not null && (records.Whole("Shared", group.Column, 0, SharedWithLeft | SharedWithRight) & side) > 0;

    private double StorageMetres(Group group) => map.Metres(records.Number("Storage", group.Column, 0, int.MaxValue) ?? 0);

    private double VehPerHour(Group group)
    {
        var volume = records.Number("Volume", group.Column, 0, RouteFit.MostVehPerHour) ?? 0;
        return Math.Min(RouteFit.MostVehPerHour, volume * (records.Number("Growth", group.Column, 0, MostGrowthPercent) ?? 100) / 100);
    }

    /// <param name="Lanes">Its own, from the kerb.</param>
    private sealed record Group(string Column, TurnKind Kind, int[] Lanes);
}
