using static TrafficPlatform.Model.AnalysisSettings;

namespace TrafficPlatform.Import;

internal enum NodeKind
{
    Signal,
    Outside,
    Bend,
    Unsignalised,
    Roundabout,
}

internal sealed record SynchroNode(string Id, NodeKind Kind, Point Place);

/// <summary>A link as Synchro has it: the approach to a node from one neighbour.</summary>
/// <param name="Turns">From the middle of the road to the kerb. Empty at a node that has no lanes of its own, such as a bend.</param>
internal sealed record Approach(SynchroNode From, SynchroNode To, Link Link, SynchroTurn[] Turns)
{
    public double? GradePercent { get; init; }
}

/// <summary>The nodes and the links of a UTDF file, in metres.</summary>
internal sealed class SynchroMap
{
    private const double FarthestUnits = 1e8;
    private const double LongestLinkUnits = 100_000;
    private const double FastestUnits = 120;
    private const double SteepestPercent = 15;

    private readonly UtdfFile file;
    private readonly SaturationFlows flows;
    private readonly bool isMetric;
    private readonly OrderedDictionary<string, SynchroNode> nodes = [];
    private readonly OrderedDictionary<(string From, string To), Approach> approaches = [];

    /// <exception cref="InputException">A record is not what Synchro writes, or names a node that the file lacks.</exception>
    public SynchroMap(UtdfFile file, bool isLeftHand, SynchroNotes notes)
    {
        (this.file, IsLeftHand, flows) = (file, isLeftHand, new SaturationFlows(file, notes));
        isMetric = file.Settings.Required("Metric", UtdfFile.Data, 0, 1) == 1;
        foreach (var records in file.All(UtdfFile.Nodes))
        {
            double Coordinate(string axis) => Metres(records.Required(UtdfRecords.Only, axis, -FarthestUnits, FarthestUnits));
            var kind = records.Whole(UtdfRecords.Only, "TYPE", 0, (int)NodeKind.Roundabout)
                ?? throw records.Problem(UtdfRecords.Only, "TYPE", "It has no value.");
            nodes[records.Node] = new SynchroNode(records.Node, (NodeKind)kind, new Point(Coordinate("X"), Coordinate("Y")));
        }

        foreach (var records in file.All(UtdfFile.Links))
        {
            foreach (var heading in Link.Headings.Where(heading => records.Text("Up ID", heading) != ""))
            {
                if (Read(records, heading, notes) is { } approach && !approaches.TryAdd((approach.From.Id, approach.To.Id), approach))
                {
                    throw records.Problem("Up ID", heading, $"Another of its links already comes from node {approach.From.Id}.");
                }
            }
        }

        foreach (var lanes in file.All(UtdfFile.Lanes))
        {
            var links = file.Of(UtdfFile.Links, lanes.Node)
                ?? throw lanes.Problem("Up Node", UtdfFile.Data, $"The node has lanes, but nothing under [{UtdfFile.Links}].");
            foreach (var column in Unread(lanes, links))
            {
                var vehPerHour = CountRemarks.Sum([lanes.Text("Volume", column).Trim(UtdfRecords.OverriddenMark)], file.Separator);
                notes.LeaveOut(lanes, column, vehPerHour, "it is no turn between two links");
            }
        }
    }

    public bool IsLeftHand { get; }

    public bool UsesFeet => !isMetric;

    public IReadOnlyCollection<SynchroNode> Nodes => nodes.Values;

    public IReadOnlyCollection<Approach> Approaches => approaches.Values;

    public double Metres(double fileUnits) => Math.Round(isMetric ? fileUnits : fileUnits * MetresPerFoot, 1);

    public Approach? Between(string from, string to) => approaches.GetValueOrDefault((from, to));

    /// <summary>The node that a cell names.</summary>
    public SynchroNode NodeIn(UtdfRecords records, string record, string column) =>
        Find(records.Text(record, column), records, record, column);

    private static IEnumerable<string> Unread(UtdfRecords lanes, UtdfRecords links)
    {
        var turns = Link.Headings.Where(heading => links.Text("Up ID", heading) != "")
            .SelectMany(_ => Movement.Turns, (heading, turn) => heading + turn).Where(column => lanes.Text("Dest Node", column) != "");
        return lanes.Columns.Except(UtdfFile.KeyColumns).Except(turns).Where(column => lanes.Text("Volume", column) is not ("" or "0"));
    }

    private SynchroNode Find(string id, UtdfRecords records, string record, string column) => nodes.GetValueOrDefault(id)
        ?? throw records.Problem(record, column, $"There is no node {Spelling.Quote(id)} under [{UtdfFile.Nodes}].");

    /// <returns>Null for the closed direction of a one-way street.</returns>
    private Approach? Read(UtdfRecords records, string heading, SynchroNotes notes)
    {
        var (from, to) = (NodeIn(records, "Up ID", heading), Find(records.Node, records, "Up ID", heading));
        if (from == to)
        {
            throw records.Problem("Up ID", heading, "A link cannot start at the node where it ends.");
        }

        var lengthMetres = Math.Max(1, Metres(records.Required("Distance", heading, 0, LongestLinkUnits)));
        var turns = to.Kind is NodeKind.Outside or NodeKind.Bend ? null : file.Of(UtdfFile.Lanes, to.Id);
        var atLine = turns is null ? null : new LaneGroups(turns, heading, this, notes);
        var lanes = atLine?.Lanes ?? records.Whole("Lanes", heading, 0, Link.MostLanes) ?? 0;
        foreach (var sentence in turns is null ? [] : Contradictions.OfApproach(records, turns, heading, lanes))
        {
            notes.Guess(to.Id, sentence);
        }

        if (lanes == 0)
        {
            return null;
        }

        var link = new Link
        {
            Id = $"{from.Id}_{to.Id}",
            Name = records.Text("Name", heading) is { Length: > 0 } name ? Spelling.Printable(name) : null,
            Heading = heading,
            LengthMetres = lengthMetres,
            Lanes = lanes,
            Bays = atLine?.Bays(lengthMetres) is [_, ..] bays ? bays : null,
            SpeedKmh = Math.Round(records.Required("Speed", heading, 1, FastestUnits) * (isMetric ? 1 : KmPerMile), 1),
            Shape = [from.Place, to.Place],
        };
        var grade = records.Number("Grade", heading, double.MinValue, double.MaxValue) ?? 0;
        return new Approach(from, to, link, atLine?.Turns(flows) ?? [])
        {
            GradePercent = Math.Clamp(grade, -SteepestPercent, SteepestPercent),
        };
    }
}
