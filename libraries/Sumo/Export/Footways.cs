using System.Xml.Linq;
using static TrafficPlatform.Sumo.NetWriter;

namespace TrafficPlatform.Sumo;

/// <summary>A crossing of an exported scenario, with the paths that lead to its two kerbs.</summary>
/// <param name="Head">Its character in the signal's state.</param>
internal sealed record Footway(NetworkSignal Signal, NetworkCrossing Crossing, int Head, string[] Paths);

/// <summary>
/// Draws the crossings. SUMO builds one only between two ways for pedestrians, and a sidewalk lies on just one side of a one-way
/// street. So each kerb gets a short path of its own, halfway between the arms that meet at its corner.
/// </summary>
internal sealed class Footways
{
    /// <summary>Far enough for a path to start outside its junction, whatever the length that it is then given.</summary>
    private const double DrawnMetres = 60;

    private const double PathMetres = 10;
    private const double PathWidthMetres = 2;

    /// <summary>Beside an arm that has no neighbour, a path leaves at a right angle (in turns).</summary>
    private const double WidestAngle = 0.25;

    /// <summary>Directions that agree to this many digits of a turn are one.</summary>
    private const int DirectionDigits = 4;

    private readonly Network network;
    private readonly string[] nodeIds;
    private readonly LinkSection[][] sections;
    private readonly Dictionary<string, (string Node, Point Start)> paths = [];

    public Footways(Network network, NodeLayout layout, string[] nodeIds, LinkSection[][] sections)
    {
        (this.network, this.nodeIds, this.sections) = (network, nodeIds, sections);
        All = [.. network.Signals.Where(signal => signal.Crossings.Count > 0).SelectMany(signal => Draw(signal, layout))];
    }

    public IReadOnlyList<Footway> All { get; }

    public IEnumerable<XElement> Nodes =>
        paths.Select(path => Element("node", ("id", StartOf(path.Key)), ("x", path.Value.Start.X), ("y", path.Value.Start.Y)));

    public IEnumerable<XElement> Edges => paths.Select(path => Element(
        "edge", ("id", path.Key), ("from", StartOf(path.Key)), ("to", path.Value.Node), ("allow", "pedestrian"), ("priority", 0),
        ("width", PathWidthMetres), ("length", PathMetres), ("spreadType", "center")));

    public IEnumerable<XElement> Crossings => All.Select(way => Element(
        "crossing", ("node", nodeIds[way.Signal.Junction]), ("linkIndex", way.Head),
        ("edges", string.Join(' ', way.Crossing.Links.Select(link => EdgeAt(way.Signal, network.IndexOf(link)))))));

    /// <summary>The length of each crossing, by the id of its edge in the network that netconvert built.</summary>
    /// <exception cref="InputException">netconvert left one out.</exception>
    public Dictionary<string, double> Lengths(SumoNet net) => All.ToDictionary(
        way => net.SignalLinks[nodeIds[way.Signal.Junction]].FirstOrDefault(link => link.Head == way.Head)?.Crossing
            ?? throw Undrawable(way.Signal, way.Crossing),
        way => way.Crossing.LengthMetres);

    private static string StartOf(string path) => $"{path}~start";

    private static double Wrap(double turns) => Math.Round(turns - Math.Floor(turns), DirectionDigits) % 1;

    private string EdgeAt(NetworkSignal signal, int link) => sections[link][network.Links[link].To == signal.Id ? ^1 : 0].EdgeId;

    private InputException Undrawable(NetworkSignal signal, NetworkCrossing crossing) => new(
    [
        new InputProblem(
            network.Scenario.Name,
            $"junctions[{signal.Junction}].signal.crossings[{signal.Crossings.ToList().IndexOf(crossing)}]",
            "SUMO cannot draw this crossing, since its arm does not lie apart from the others. Give the junctions their positions, "
                + "and the entries and exits their shapes. A junction with links inside it cannot have crossings."),
    ]);

    private IEnumerable<Footway> Draw(NetworkSignal signal, NodeLayout layout)
    {
        var centre = layout.Junctions[signal.Junction];
        var directions = network.Links.Index().Where(link => link.Item.From == signal.Id || link.Item.To == signal.Id).ToDictionary(
            link => link.Item.Id,
            link => layout.FarEnd(link.Index, signal.Id) is var end ? Wrap(double.Atan2Pi(end.Y - centre.Y, end.X - centre.X) / 2) : 0);
        double[] arms = [.. directions.Values.Distinct().Order()];
        var firstHead = SignalLayout.Of(network, signal).Heads.Count - signal.Crossings.Count;
        foreach (var (index, crossing) in signal.Crossings.Index())
        {
            var direction = directions[crossing.Links[0]];
            var isJoined = network.Links.Any(link => link.From == signal.Id && link.To == signal.Id);
            if (isJoined || directions.Values.Count(other => other == direction) != crossing.Links.Count)
            {
                throw Undrawable(signal, crossing);
            }

            // A path is named after the gap that it lies in, so that two crossings share the one at their common corner.
            var arm = Array.IndexOf(arms, direction);
            string Path(int side)
            {
                var neighbour = (arm + side + arms.Length) % arms.Length;
                var halfGap = (neighbour == arm ? 1 : Wrap(side * (arms[neighbour] - direction))) / 2;
                var node = nodeIds[signal.Junction];
                var id = $"{node}~path{(side > 0 ? arm : neighbour)}{(halfGap > WidestAngle && side < 0 ? "b" : "")}";
                paths.TryAdd(id, (node, NodeLayout.Around(centre, direction + (side * Math.Min(halfGap, WidestAngle)), DrawnMetres)));
                return id;
            }

            yield return new Footway(signal, crossing, firstHead + index, [Path(-1), Path(1)]);
        }
    }
}
