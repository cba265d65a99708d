namespace TrafficPlatform.Web.Dashboard;

/// <summary>A junction's id may hold any character, so it goes into the query and not into the path.</summary>
internal static class Addresses
{
    public static string Junction(string run, string junction) => $"runs/{run}/junction?junction={Uri.EscapeDataString(junction)}";

    public static string Corridor(string run, params IEnumerable<string> junctions) =>
        $"runs/{run}/corridor?{string.Join('&', junctions.Select(junction => $"via={Uri.EscapeDataString(junction)}"))}";
}
