using TrafficPlatform.Sumo;

namespace TrafficPlatform.Import;

/// <summary>Where on the roads something was counted and what showed it, or else why it was left out.</summary>
/// <param name="From">Null if it was left out.</param>
internal sealed record CountPlace(string? From, string? To, string Reason)
{
    public string? Junction { get; init; }

    /// <summary>Whether the site as a whole was left out.</summary>
    public bool IsSiteUnknown { get; init; }

    /// <summary>Other ways between the same two arms. The count holds their vehicles too, so they get none of their own.</summary>
    public IReadOnlyList<(string From, string To)> Parallel { get; init; } = [];

    public static CountPlace LeftOut(string reason) => new(null, null, reason);
}

/// <summary>Finds the link or the turn of everything that a table counts. What is doubtful gets none.</summary>
internal sealed class CountPlaces
{
    private readonly HashSet<CountSubject> withTraffic;
    private readonly Dictionary<CountSubject, CountPlace> places = [];

    /// <param name="matcher">It is used only if there are counts by compass.</param>
    public CountPlaces(CountSurvey survey, Scenario scenario, City? city, Lazy<SiteMatcher> matcher)
    {
        withTraffic = [.. survey.Counts.Where(count => count.Vehicles > 0).Select(count => count.Subject)];
        var subjects = survey.Counts.Select(count => count.Subject).Union(survey.Absent).ToList();
        var sites = subjects.Where(subject => subject.Site is not null).ToLookup(subject => subject.Site!);
        if (sites.Count == 0)
        {
            Roads = new CarRoads(scenario, city, asOneJunction: false);
        }
        else
        {
            var matches = matcher.Value.Match(sites.Select(site => site.Key));
            var areas = matches.Values.Select(match => match.Area).OfType<SiteArea>().Where(area => area.Junctions.Count() > 1).ToList();
            Roads = areas is [] ? matcher.Value.Roads : new CarRoads(scenario, city, asOneJunction: true, areas);
            PlaceSites(sites, matches, matcher.Value.Roads.Network);
        }

        var ids = Roads.Network.Links.Select(link => link.Id).Union(Roads.LinkOfEdge.Keys)
            .ToLookup(id => id, StringComparer.OrdinalIgnoreCase);
        subjects.FindAll(subject => subject.Site is null).ForEach(subject => places[subject] = ByLink(subject, ids));
    }

    /// <summary>The roads, with each site as one junction.</summary>
    public CarRoads Roads { get; }

    public CountPlace this[CountSubject subject] => places[subject];

    public bool HasTraffic(CountSubject subject) => withTraffic.Contains(subject);

    private CountPlace ByLink(CountSubject subject, ILookup<string, string> ids)
    {
        string? Find(string cell) => SheetNotes.IdAmong(ids, cell) is { } id ? Roads.LinkOfEdge.GetValueOrDefault(id, id) : null;
        var (from, to) = (Find(subject.From), Find(subject.To));
        if (from is null || (to is null && subject.To.Length > 0))
        {
            return CountPlace.LeftOut($"there is no link {Spelling.Quote(from is null ? subject.From : subject.To)}");
        }

        // Two edges of SUMO's that follow each other may be one link.
        var network = Roads.Network;
        var link = network.IndexOf(from);
        var turn = to is null ? null : network.MovementBetween(link, network.IndexOf(to));
        return !Roads.IsOpen(link) ? CountPlace.LeftOut("cars may not use the link")
            : Roads.IsPassedOver(link) ? CountPlace.LeftOut("the link lies inside a junction, and other counts go by the compass")
            : turn is null && to is not null && to != from ? CountPlace.LeftOut("cars cannot make this turn")
            : new CountPlace(from, turn is null ? null : to, "link") { Junction = turn is null ? null : network.Links[link].To };
    }

    private void PlaceSites(ILookup<CountSite, CountSubject> sites, Dictionary<CountSite, SiteMatch> matches, Network drawn)
    {
        var bearings = new Bearings(drawn.Scenario);
        var sharing = matches.ToLookup(match => match.Value.Area?.Id, match => match.Key);
        foreach (var (site, (area, reason)) in matches)
        {
            var rival = area is null ? null : sharing[area.Id].FirstOrDefault(other => other != site);
            if (area is not null && rival is null)
            {
                var placed = new SiteArms(Roads, drawn, bearings, area).Place(sites[site], HasTraffic, reason);
                placed.ToList().ForEach(each => places[each.Subject] = each.Place with { Junction = area.Id });
                continue;
            }

            var doubt = rival is null ? reason : $"site {Spelling.Quote($"{rival}")} fits junction {Spelling.Quote(area!.Id)} too";
            sites[site].ToList().ForEach(subject => places[subject] = CountPlace.LeftOut(doubt) with { IsSiteUnknown = true });
        }
    }
}
