using static TrafficPlatform.Testing.TinyMap;

namespace TrafficPlatform.Import.Tests;

/// <summary>Long Road runs roughly south to north, and Broad Way west to east.</summary>
public sealed class SiteShapeTests : IDisposable
{
    private const double ArmMetres = 300;
    private const string Table =
        "intersection,NBL,NBT,NBR,EBL,EBT,EBR,SBL,SBT,SBR,WBL,WBT,WBR\nLong Rd & Broad Way,1,2,3,4,5,6,7,8,9,10,11,12\n";

    private static readonly Dictionary<string, (string Map, bool LeftHand)> Shapes = new()
    {
        ["roads that cross at 40 degrees"] = (Crossing(20, 60), false),
        ["a dual carriageway with a wide median"] = (Dual(40, 0, leftHand: false), false),
        ["two dual carriageways, on the left"] = (Dual(30, 30, leftHand: true), true),
        ["a staggered crossroads"] = (Staggered(30), false),
        ["a large roundabout that is turned, on the left"] = (Roundabout(45, 25, leftHand: true), true),
    };

    private readonly CountFolder folder = new();

    public static TheoryData<string> Names => [.. Shapes.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_movement_runs_from_its_own_arm_to_the_right_one(string shape)
    {
        var import = folder.OnMap(folder.Write("town.osm", Shapes[shape].Map), folder.Write("counts.csv", Table), Shapes[shape].LeftHand);

        var links = import.Scenario.Links.ToDictionary(link => link.Id);
        var middle = new Point(import.Scenario.Junctions.Average(each => each.X), import.Scenario.Junctions.Average(each => each.Y));
        char Side(Link link, Point end) => link.Name == "Long Road" ? end.Y > middle.Y ? 'N' : 'S' : end.X > middle.X ? 'E' : 'W';
        Assert.Equal((78, 0), (CountFolder.Trips(import), import.Counts.LeftOut));
        Assert.All(import.Counts.Counts, count =>
        {
            var (heading, from, to) = ("NESW".IndexOf(count.Movement[0]), links[count.FromLink], links[count.ToLink]);
            var expected = ("NESW"[(heading + 2) % 4], "NESW"[(heading + 3 + "LTR".IndexOf(count.Movement[2])) % 4]);
            Assert.Equal(expected, (Side(from, from.Shape[0]), Side(to, to.Shape[^1])));
        });
    }

    [Fact]
    public void Of_two_junctions_with_the_same_streets_a_name_takes_the_signal()
    {
        var map = Crossroads.Replace("</osm>", "")
            + Node(30, 300, 200) + Node(31, 500, 0) + Way(40, "Mill Lane", "tertiary", [3, 30])
                + Way(41, "High Street", "secondary", [3, 31]);
        var counts = folder.Write("counts.csv", "intersection,EBT\nHigh St & Mill Ln,50\n");

        var count = Assert.Single(folder.OnMap(folder.Write("town.osm", $"{map}</osm>"), counts).Counts.Counts);

        Assert.Equal(("GS_1", "name and signal"), (count.Junction, count.MatchedBy));
    }

    private static string Towards(int id, double degrees, double metres) =>
        Node(id, metres * Math.Sin(double.DegreesToRadians(degrees)), metres * Math.Cos(double.DegreesToRadians(degrees)));

    private static string Crossing(double longDegrees, double broadDegrees) => Map(
        Head(1, 0, 0), Towards(2, longDegrees + 180, ArmMetres), Towards(3, longDegrees, ArmMetres),
        Towards(4, broadDegrees + 180, ArmMetres), Towards(5, broadDegrees, ArmMetres),
        Way(20, "Long Road", "secondary", [2, 1, 3]), Way(21, "Broad Way", "secondary", [4, 1, 5]));

    private static string Staggered(double metres) => Map(
        Node(1, 0, 0), Node(2, metres, 0), Node(3, -ArmMetres, 0), Node(4, ArmMetres, 0), Node(5, 0, -ArmMetres),
        Node(6, metres, ArmMetres),
        Way(20, "Broad Way", "secondary", [3, 1, 2, 4]), Way(21, "Long Road", "tertiary", [5, 1]),
        Way(22, "Long Road", "tertiary", [2, 6]));

    /// <param name="broadMedian">0 for a single carriageway.</param>
    private static string Dual(double longMedian, double broadMedian, bool leftHand)
    {
        double[] columns = [-ArmMetres, -longMedian / 2, longMedian / 2, ArmMetres];
        double[] rows = [.. new[] { -ArmMetres, -broadMedian / 2, broadMedian / 2, ArmMetres }.Distinct()];
        int[] Column(int column) => [.. Enumerable.Range(0, rows.Length).Select(row => 100 + (10 * column) + row)];
        int[] Row(int row) => [.. Enumerable.Range(0, columns.Length).Select(column => 100 + (10 * column) + row)];
        string Carriageway(int id, string name, int[] nodes, bool forwards) =>
            Way(id, name, "primary", forwards != leftHand ? nodes : [.. nodes.Reverse()], "yes");
        return Map(
        [
            .. from east in columns.Index() from north in rows.Index()
                select Node(100 + (10 * east.Index) + north.Index, east.Item, north.Item),
            Carriageway(20, "Long Road", Column(1), forwards: false), Carriageway(21, "Long Road", Column(2), forwards: true),
            broadMedian == 0 ? Way(22, "Broad Way", "secondary", Row(1))
                : Carriageway(22, "Broad Way", Row(1), forwards: true) + Carriageway(23, "Broad Way", Row(2), forwards: false),
        ]);
    }

    private static string Roundabout(double radiusMetres, double degrees, bool leftHand)
    {
        const int RingNodes = 16;
        int[] clockwise = [.. Enumerable.Range(100, RingNodes), 100];
        var ring = Way(20, "Ring", "secondary", leftHand ? clockwise : [.. clockwise.Reverse()], "yes");
        var arms = Enumerable.Range(0, 4).ToList();
        return Map(
        [
            .. arms.Select(arm => Towards(1 + arm, degrees + (90 * arm), ArmMetres)),
            .. Enumerable.Range(0, RingNodes).Select(node => Towards(100 + node, degrees + (360.0 * node / RingNodes), radiusMetres)),
            ring.Replace("</way>", $"{Tag("junction", "roundabout")}</way>"),
            .. arms.Select(arm =>
                Way(21 + arm, arm % 2 == 0 ? "Long Road" : "Broad Way", "secondary", [1 + arm, 100 + (arm * RingNodes / 4)])),
        ]);
    }
}
