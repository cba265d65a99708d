namespace TrafficPlatform.Import;

/// <summary>Where on the roads something was counted and what showed it, or else why it was left out.</summary>
/// <param name="From">Null if it was left out.</param>
internal sealed record CountPlace(string? From, string? To, string Reason)
{
    public string? Junction { get; init; }

    /// <summary>Whether the site as a whole was left out.</summary>
    public bool IsSiteUnknown { get; init; }

    public static CountPlace LeftOut(string reason) => new(null, null, reason);
}

/// <summary>Finds the link or the turn of everything that a table counts. What is doubtful gets none.</summary>
internal sealed class CountPlaces
{
    private readonly CarRoads roads;
    private readonly Network network;
    private readonly Bearings bearings;
    private readonly ILookup<string?, int> arriving;
    private readonly HashSet<CountSubject> withTraffic;
    private readonly Dictionary<CountSubject, CountPlace> places = [];

    public CountPlaces(CountTable table, CarRoads roads)
    {
        (this.roads, network, bearings) = (roads, roads.Network, new Bearings(roads.Network.Scenario));
        arriving = Enumerable.Range(0, network.Links.Count).Where(link => !network.IsExit(link)).ToLookup(link => network.Links[link].To);
        withTraffic = [.. table.Counts.Where(count => count.Vehicles > 0).Select(count => count.Subject)];
        var subjects = table.Counts.Select(count => count.Subject).Union(table.Absent).ToList();
        if (table.IsByLink)
        {
            var ids = network.Links.Select(link => link.Id).Union(roads.LinkOfEdge.Keys)
                .ToLookup(id => id, StringComparer.OrdinalIgnoreCase);
            subjects.ForEach(subject => places[subject] = ByLink(subject, ids));
        }
        else
        {
            PlaceSites(subjects.ToLookup(subject => subject.Site!));
        }
    }

    public CountPlace this[CountSubject subject] => places[subject];

    public bool HasTraffic(CountSubject subject) => withTraffic.Contains(subject);

    private CountPlace ByLink(CountSubject subject, ILookup<string, string> ids)
    {
        string? Find(string cell) => SheetNotes.IdAmong(ids, cell) is { } id ? roads.LinkOfEdge.GetValueOrDefault(id, id) : null;
        var (from, to) = (Find(subject.From), Find(subject.To));
        if (from is null || (to is null && subject.To.Length > 0))
        {
            return CountPlace.LeftOut($"there is no link {Spelling.Quote(from is null ? subject.From : subject.To)}");
        }

        // Two edges of SUMO's that follow each other may be one link.
        var link = network.IndexOf(from);
        var turn = to is null ? null : network.MovementBetween(link, network.IndexOf(to));
        return !roads.IsOpen(link) ? CountPlace.LeftOut("cars may not use the link")
            : turn is null && to is not null && to != from ? CountPlace.LeftOut("cars cannot make this turn")
            : new CountPlace(from, turn is null ? null : to, "link") { Junction = turn is null ? null : network.Links[link].To };
    }

    private void PlaceSites(ILookup<CountSite, CountSubject> sites)
    {
        var matcher = new SiteMatcher(roads);
        var matches = sites.ToDictionary(site => site.Key, site => matcher.Match(site.Key));
        var sharing = matches.ToLookup(match => match.Value.Junction?.Id, match => match.Key);
        foreach (var (site, (junction, reason)) in matches)
        {
            var rival = junction is null ? null : sharing[junction.Id].FirstOrDefault(other => other != site);
            if (junction is not null && rival is null)
            {
                PlaceMovements(sites[site], junction, reason);
                continue;
            }

            var doubt = rival is null ? reason : $"site {Spelling.Quote($"{rival}")} fits junction {Spelling.Quote(junction!.Id)} too";
            sites[site].ToList().ForEach(subject => places[subject] = CountPlace.LeftOut(doubt) with { IsSiteUnknown = true });
        }
    }

    private void PlaceMovements(IEnumerable<CountSubject> subjects, Junction junction, string matchedBy)
    {
        var directions = subjects.GroupBy(subject => subject.Movement!.Direction).ToList();
        int[] approaches = [.. arriving[junction.Id]];
        double?[] headings = [.. approaches.Select(link => bearings.Named(network.Links[link]))];
        var chosen = ArmChoice.Choose([.. directions.Select(each => (Bearings.OfDirection(each.Key), each.Any(HasTraffic)))], headings);
        foreach (var (direction, arm) in directions.Zip(chosen))
        {
            var missing = headings.Contains(null) ? "the scenario does not draw all of the junction's links, so give them a 'shape'"
                : $"{Lack(arm)} link arrives in that direction";
            var found = arm < 0 ? direction.Select(_ => CountPlace.LeftOut(missing))
                : Turns([.. direction], approaches[arm], matchedBy);
            foreach (var (subject, place) in direction.Zip(found))
            {
                places[subject] = place with { Junction = junction.Id };
            }
        }
    }

    private IEnumerable<CountPlace> Turns(CountSubject[] subjects, int approach, string matchedBy)
    {
        var heading = bearings.Arriving(network.Links[approach]);
        Link[] exits = [.. network.Outgoing(approach).Select(movement => network.Links[movement.To])];
        double? Degrees(Link exit) => roads.Whole.MovementBetween(approach, network.IndexOf(exit.Id))?.Turn is { } stated
            ? Movement.DegreesOf(stated)
            : bearings.Leaving(exit) - heading;
        var chosen = ArmChoice.Choose(
            [.. subjects.Select(subject => (Movement.DegreesOf(subject.Movement!.Turn), HasTraffic(subject)))],
            [.. exits.Select(Degrees)]);
        var from = network.Links[approach].Id;
        return chosen.Select(arm => arm < 0
            ? CountPlace.LeftOut($"{Lack(arm)} turn from link {Spelling.Quote(from)} goes that way")
            : new CountPlace(from, exits[arm].Id, matchedBy));
    }

    private static string Lack(int arm) => arm == ArmChoice.Doubtful ? "it is not clear which" : "no";
}
