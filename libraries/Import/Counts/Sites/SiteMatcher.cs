using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>The junction of a site and what showed it, or else why there is none.</summary>
internal sealed record SiteMatch(Junction? Junction, string Reason);

/// <summary>Finds the junction of a site by its id, its streets and its position. All that point anywhere have to agree on one.</summary>
internal sealed class SiteMatcher
{
    /// <summary>How far a position alone may lie from its junction, and how far one that only confirms an id or a name.</summary>
    private const double NearMetres = 40, ConfirmingMetres = 100;

    /// <summary>A position picks the nearer of two junctions only if the other is this much further.</summary>
    private const double ClearMetres = 15;

    private readonly CarRoads roads;
    private readonly Dictionary<string, Junction> junctions;
    private readonly ILookup<string, string> ids;
    private readonly ILookup<string, (StreetName Street, string Junction)> streets;

    public SiteMatcher(CarRoads roads)
    {
        this.roads = roads;
        junctions = roads.Network.Scenario.Junctions.ToDictionary(junction => junction.Id);
        ids = junctions.Keys.Union(roads.JunctionOfNode.Keys).ToLookup(id => id, StringComparer.OrdinalIgnoreCase);
        streets = (from link in roads.Network.Links
                   from street in StreetName.OfMeeting(link.Name ?? "")
                   from junction in new[] { link.From, link.To }.OfType<string>()
                   select (Street: street, Junction: junction)).Distinct().ToLookup(each => each.Street.Core);
    }

    public SiteMatch Match(CountSite site)
    {
        (string By, List<string> Found)[] clues =
        [
            .. new[] { (By: "id", Found: ById(site)), (By: "name", Found: ByName(site.Name.Length > 0 ? site.Name : site.Id)) }
                .Where(clue => clue.Found.Count > 0),
        ];
        var agreed = clues.Select(clue => clue.Found.AsEnumerable()).DefaultIfEmpty([]).Aggregate(Enumerable.Intersect).ToList();
        if (clues is [var id, var name] && agreed is [])
        {
            return new SiteMatch(null, $"its id is that of junction {Listed(id.Found)}, but its streets meet at {Listed(name.Found)}");
        }

        var by = string.Join(" and ", clues.Select(clue => clue.By));
        if (site.Position is var (longitude, latitude) && roads.Projection?.Place(longitude, latitude) is { } point)
        {
            return agreed is [] ? ByPosition(point, junctions.Keys, NearMetres, "") : ByPosition(point, agreed, ConfirmingMetres, by);
        }

        return agreed switch
        {
            [var only] => new SiteMatch(junctions[only], by),
            [] => new SiteMatch(null, "no junction has its id or its streets"
                + (site.Position is null ? "" : ", and the network has no UTM projection to place it by")),
            _ => new SiteMatch(null, $"its streets meet at several junctions, {Listed(agreed)}"),
        };
    }

    private static string Listed(IEnumerable<string> junctions) => RunWarning.Some(junctions.Select(Spelling.Quote));

    private List<string> ById(CountSite site) => SheetNotes.IdAmong(ids, site.Id.Length > 0 ? site.Id : site.Name) is { } id
        ? [junctions.ContainsKey(id) ? id : roads.JunctionOfNode[id]]
        : [];

    private List<string> ByName(string name) => StreetName.OfMeeting(name).Distinct().ToList() is [_, _, ..] named
        ? [.. named.Select(JunctionsOn).Aggregate(Enumerable.Intersect).Where(junction => HasStreetForEach(junction, named))]
        : [];

    private IEnumerable<string> JunctionsOn(StreetName street) =>
        streets[street.Core].Where(each => each.Street.Fits(street)).Select(each => each.Junction);

    /// <summary>A road that is only called "Oak" is not both Oak Street and Oak Avenue.</summary>
    private bool HasStreetForEach(string junction, List<StreetName> named) =>
        named.CountBy(street => street.Core).All(core => streets[core.Key].Count(each => each.Junction == junction) >= core.Value);

    /// <param name="by">What else pointed to the candidates, if anything did.</param>
    private SiteMatch ByPosition(Point point, IEnumerable<string> candidates, double withinMetres, string by)
    {
        double Metres(string id) => double.Hypot(junctions[id].X - point.X, junctions[id].Y - point.Y);
        if (candidates.OrderBy(Metres).Take(2).ToList() is not [var nearest, .. var others] || !double.IsFinite(Metres(nearest)))
        {
            return new SiteMatch(null, "no junction lies near its position");
        }

        if (Metres(nearest) > withinMetres)
        {
            var which = by.Length > 0 ? $"the junction with its {by}" : "the nearest junction";
            return new SiteMatch(null, Invariant($"{which}, {Spelling.Quote(nearest)}, lies {Metres(nearest):N0} m from its position"));
        }

        return others is [var next] && Metres(next) < Metres(nearest) + ClearMetres
            ? new SiteMatch(null, $"its position is about as near to junction {Spelling.Quote(nearest)} as to {Spelling.Quote(next)}")
            : new SiteMatch(junctions[nearest], by.Length > 0 ? $"{by} and position" : "position");
    }
}
