using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>The junctions of a site and what showed them, or else why there are none.</summary>
internal sealed record SiteMatch(SiteArea? Area, string Reason);

/// <summary>Finds the junction of a site by its id, its streets and its position. All that point anywhere have to agree on one.</summary>
internal sealed class SiteMatcher
{
    /// <summary>How far a position alone may lie from its junction, and how far one that only confirms an id or a name.</summary>
    private const double NearMetres = 40, ConfirmingMetres = 100;

    /// <summary>A position picks the nearer of two junctions only if the other is this much further.</summary>
    private const double ClearMetres = 15;

    /// <summary>The most words in a street's name, when it is looked for in a title.</summary>
    private const int LongestStreetWords = 5;

    /// <summary>
    /// Words that stand before a junction's id in a title, and words that may follow it in the name of a sheet or a file.
    /// </summary>
    private static readonly HashSet<string> BeforeId = [.. "int intid intersection junction node signal site".Split(' ')];

    private static readonly HashSet<string> AfterId = [.. "am pm md midday counts tmc".Split(' ')];

    private readonly CarRoads roads;
    private readonly SiteAreas areas;
    private readonly HashSet<string> junctions;
    private readonly ILookup<string, string> ids;
    private readonly ILookup<string, (StreetName Street, string Junction)> streets;

    /// <param name="joins">Whether a site may be several junctions, such as those of a roundabout.</param>
    public SiteMatcher(CarRoads roads, bool joins = true)
    {
        (this.roads, areas) = (roads, new SiteAreas(roads, joins));
        junctions = [.. roads.Network.Scenario.Junctions.Select(junction => junction.Id)];
        ids = junctions.Union(roads.JunctionOfNode.Keys).ToLookup(id => id, StringComparer.OrdinalIgnoreCase);
        streets = (from link in roads.Network.Links
                   from street in StreetName.OfMeeting(link.Name ?? "")
                   from junction in new[] { link.From, link.To }.OfType<string>()
                   select (Street: street, Junction: areas[junction].Id)).Distinct().ToLookup(each => each.Street.Core);
    }

    /// <summary>The network without the turns that cars cannot make, and with each joined signal as one junction.</summary>
    public CarRoads Roads => roads;

    /// <summary>
    /// Sites that share an area, as around a large roundabout, were counted at its junctions one by one. So was one with the id of a fork.
    /// </summary>
    public Dictionary<CountSite, SiteMatch> Match(IEnumerable<CountSite> sites)
    {
        var matches = sites.ToDictionary(site => site, Match);
        var byJunction = new Lazy<SiteMatcher>(() => new SiteMatcher(roads, joins: false));
        foreach (var sharing in matches.Where(match => match.Value.Area is not null).ToList().GroupBy(match => match.Value.Area!))
        {
            var isCountedInParts = sharing.Count() > 1 || sharing.Key.Forks.Contains(JunctionWithId(sharing.First().Key));
            if (isCountedInParts && sharing.Key.Junctions.Count() > 1)
            {
                sharing.ToList().ForEach(match => matches[match.Key] = byJunction.Value.Match(match.Key));
            }
        }

        return matches;
    }

    /// <summary>
    /// The site that a title, a sheet or a file is named after, among whatever other words it has. Null if there is none.
    /// </summary>
    public CountSite? Mentioned(string text)
    {
        var words = text.Split([' ', '_', '-', ',', ':', '#', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
        var alone = words is [var first, .. var rest] && rest.All(word => AfterId.Contains(word.ToLowerInvariant())) ? first : text;
        var announced = words.Zip(words.Skip(1)).Where(pair => BeforeId.Contains(Spelling.Fold(pair.First))).Select(pair => pair.Second);
        var name = string.Join(" & ", StreetsIn(text));
        var id = announced.Prepend(alone).Prepend(text).Select(word => SheetNotes.IdAmong(ids, word)).FirstOrDefault(id => id is not null);
        return ByName(name).Count > 0 ? new CountSite("", name, null) : id is null ? null : new CountSite(id, "", null);
    }

    private SiteMatch Match(CountSite site)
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
            return agreed is [] ? ByPosition(point, junctions.Select(each => areas[each].Id).Distinct(), NearMetres, "")
                : ByPosition(point, agreed, ConfirmingMetres, by);
        }

        return agreed switch
        {
            [var only] => new SiteMatch(areas[only], by),
            [] => new SiteMatch(null, "no junction has its id or its streets"
                + (site.Position is null ? "" : ", and the network has no UTM projection to place it by")),
            _ => OnlySignal(agreed, by) ?? new SiteMatch(null, $"its streets meet at several junctions, {Listed(agreed)}"),
        };
    }

    private static string Listed(IEnumerable<string> junctions) => RunWarning.Some(junctions.Select(Spelling.Quote));

    /// <summary>Streets also meet where slip roads and service roads join them, but counts are taken at the signal.</summary>
    private SiteMatch? OnlySignal(IEnumerable<string> named, string by) =>
        named.Select(id => areas[id]).Where(areas.HasSignal).ToList() is [var only] ? new SiteMatch(only, $"{by} and signal") : null;

    private string? JunctionWithId(CountSite site) => SheetNotes.IdAmong(ids, site.Id.Length > 0 ? site.Id : site.Name) is { } id
        ? junctions.Contains(id) ? id : roads.JunctionOfNode[id]
        : null;

    private List<string> ById(CountSite site) => JunctionWithId(site) is { } junction ? [areas[junction].Id] : [];

    /// <summary>The longest runs of words that name one of the network's streets.</summary>
    private IEnumerable<string> StreetsIn(string text)
    {
        foreach (var words in text.Split(['&', '/', '@', '+', ',', ':', '(', ')']).Select(Term.Words))
        {
            for (var next = 0; next < words.Count; next++)
            {
                var runs = Enumerable.Range(1, Math.Min(LongestStreetWords, words.Count - next))
                    .Select(length => words.Slice(next, length));
                if (runs.LastOrDefault(IsStreet) is { } street)
                {
                    yield return string.Join(' ', street);
                    next += street.Count - 1;
                }
            }
        }
    }

    private bool IsStreet(List<string> words) => streets.Contains(StreetName.Of(string.Join(' ', words)).Core);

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
        double Metres(string id) => areas.MetresTo(areas[id], point);
        if (candidates.OrderBy(Metres).Take(2).ToList() is not [var nearest, .. var others] || !double.IsFinite(Metres(nearest)))
        {
            return new SiteMatch(null, "no junction lies near its position");
        }

        if (Metres(nearest) > withinMetres)
        {
            var which = by.Length > 0 ? $"the junction with its {by}" : "the nearest junction";
            return new SiteMatch(null, Invariant($"{which}, {Spelling.Quote(nearest)}, lies {Metres(nearest):N0} m from its position"));
        }

        if (others is [var next] && Metres(next) < Metres(nearest) + ClearMetres)
        {
            var doubt = $"its position is about as near to junction {Spelling.Quote(nearest)} as to {Spelling.Quote(next)}";
            return (by.Length > 0 ? OnlySignal([nearest, next], by) : null) ?? new SiteMatch(null, doubt);
        }

        return new SiteMatch(areas[nearest], by.Length > 0 ? $"{by} and position" : "position");
    }
}
