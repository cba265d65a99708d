using System.Globalization;

namespace TrafficPlatform.Testing;

/// <summary>Invented maps in OpenStreetMap's format, around 50° north and 9° east.</summary>
internal static class TinyMap
{
    /// <summary>High Street runs west to east and Mill Lane south to north. Node 1 is their junction, with a head on each arm.</summary>
    public static string Crossroads { get; } = Map(
        Node(1, 0, 0), Node(2, -300, 0), Node(3, 300, 0), Node(4, 0, -300), Node(5, 0, 300),
        Head(6, -15, 0), Head(7, 15, 0), Head(8, 0, -15), Head(9, 0, 15),
        Way(20, "High Street", "secondary", [2, 6, 1, 7, 3]), Way(21, "Mill Lane", "tertiary", [4, 8, 1, 9, 5]));

    /// <summary>Three carriageways run north and south, and cross two that run east and west, with heads on all five approaches.</summary>
    public static string Knot { get; } = Map(
    [
        .. from column in Enumerable.Range(0, 3)
           from row in Enumerable.Range(0, 2)
           select Node(10 + (2 * column) + row, 8 * column, 8 * row),
        .. from column in Enumerable.Range(0, 3)
           let side = column == 0 ? 1 : -1
           let inner = column == 0 ? [11, 10] : new[] { 10 + (2 * column), 11 + (2 * column) }
           select Node(20 + column, 8 * column, 200 * side) + Head(30 + column, 8 * column, 4 + (16 * side))
               + Node(40 + column, 8 * column, -200 * side)
               + Way(50 + column, "Long Road", "primary", [20 + column, 30 + column, .. inner, 40 + column], "yes"),
        Node(60, -200, 0), Head(61, -12, 0), Node(62, 200, 0), Way(70, "Broad Way", "primary", [60, 61, 10, 12, 14, 62], "yes"),
        Node(63, 200, 8), Head(64, 28, 8), Node(65, -200, 8), Way(71, "Broad Way", "primary", [63, 64, 15, 13, 11, 65], "yes"),
    ]);

    public static string Map(params string[] parts) => $"<?xml version=\"1.0\"?>\n<osm version=\"0.6\">\n{string.Concat(parts)}</osm>\n";

    public static string Head(int id, double east, double north) => Node(id, east, north, Tag("highway", "traffic_signals"));

    public static string Node(int id, double east, double north, string tags = "") => string.Create(
        CultureInfo.InvariantCulture,
        $"<node id=\"{id}\" lat=\"{50 + (north / 111_229):F7}\" lon=\"{9 + (east / 71_696):F7}\">{tags}</node>\n");

    public static string Way(int id, string name, string kind, int[] nodes, string oneWay = "no") =>
        $"<way id=\"{id}\">{string.Concat(nodes.Select(node => $"<nd ref=\"{node}\"/>"))}"
        + $"{Tag("highway", kind)}{Tag("name", name)}{Tag("oneway", oneWay)}</way>\n";

    public static string Tag(string key, string value) => $"<tag k=\"{key}\" v=\"{value}\"/>";
}
