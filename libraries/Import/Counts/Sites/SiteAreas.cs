namespace TrafficPlatform.Import;

/// <summary>The junctions of a network that are one site to whoever stands there and counts.</summary>
/// <param name="Middle">Those where its roads cross. The first gives the site its id.</param>
/// <param name="Forks">Those where a slip road or a carriageway parts from one of its arms, or joins it.</param>
internal sealed record SiteArea(IReadOnlyList<string> Middle, IReadOnlyList<string> Forks, Point Centre, bool IsRoundabout = false)
{
    public string Id => Middle[0];

    public IEnumerable<string> Junctions => Middle.Concat(Forks);
}

/// <summary>
/// Groups junctions into sites: roundabouts, crossings of dual carriageways, staggered crossroads, and their slip roads.
/// </summary>
internal sealed class SiteAreas
{
    /// <summary>The widest median or stagger.</summary>
    private const double TieMetres = 50;

    /// <summary>The longest slip road, and how far from its junction it may start.</summary>
    private const double SlipMetres = 150;

    /// <summary>
    /// The carriageways of one road run at least this nearly opposite, and the road between them crosses them by as much.
    /// </summary>
    private const double ParallelDegrees = 30;

    /// <summary>The links that lead to a fork from outside lie within this angle, or else it is a junction of its own.</summary>
    private const double OneArmDegrees = 40;

    private readonly CarRoads roads;
    private readonly Bearings bearings;
    private readonly ILookup<string, Road> roadsAt;
    private readonly Dictionary<string, SiteArea> areas = [];

    /// <param name="joins">False to leave every junction a site of its own.</param>
    public SiteAreas(CarRoads roads, bool joins)
    {
        var scenario = roads.Network.Scenario;
        (this.roads, bearings) = (roads, new Bearings(scenario));
        var between = scenario.Links.Where(link => joins && link.From != link.To && !link.ClosedToCavs).ToList();
        var arriving = between.Where(link => link.To is not null)
            .Select(link => (At: link.To!, Road: new Road(link, link.From, Arrives: true, bearings.Arriving(link) + 180)));
        var leaving = between.Where(link => link.From is not null)
            .Select(link => (At: link.From!, Road: new Road(link, link.To, Arrives: false, bearings.Leaving(link))));
        roadsAt = arriving.Concat(leaving).ToLookup(each => each.At, each => each.Road);
        foreach (var ring in roads.Roundabouts.Where(ring => joins && !ring.Exists(areas.ContainsKey)))
        {
            Add(ring, isRoundabout: true);
        }

        foreach (var junction in scenario.Junctions.Select(junction => junction.Id).Where(id => !areas.ContainsKey(id)))
        {
            Add(TiedTo(junction), isRoundabout: false);
        }

        // A slip road belongs to a signal or a roundabout before it belongs to any other junction.
        foreach (var area in areas.Values.Distinct().OrderBy(area => !area.IsRoundabout && !HasSignal(area)).ToList())
        {
            AddForks(area);
        }
    }

    public SiteArea this[string junction] => areas[junction];

    public bool HasSignal(SiteArea area) => area.Middle.Any(IsSignal);

    /// <summary>How far a point lies from the site's centre, or from the nearest junction of its middle.</summary>
    public double MetresTo(SiteArea area, Point point) =>
        area.Middle.Select(bearings.PlaceOf).Append(area.Centre).Min(place => Bearings.Metres(place, point));

    private bool IsSignal(string junction) => roads.SignalsAt(junction).Any();

    /// <summary>Where links state their headings, as those from Synchro do, each node is counted by itself.</summary>
    private bool IsLabelled(string junction) => roadsAt[junction].Any(road => road is { Arrives: true, Link.Heading: not null });

    private void Add(List<string> junctions, bool isRoundabout)
    {
        var places = junctions.ConvertAll(bearings.PlaceOf);
        var centre = new Point(places.Average(place => place.X), places.Average(place => place.Y));
        var area = new SiteArea([.. junctions.OrderBy(junction => !IsSignal(junction))], [], centre, isRoundabout);
        junctions.ForEach(junction => areas[junction] = area);
    }

    private List<string> TiedTo(string first)
    {
        List<string> tied = [first];
        for (var reached = 0; reached < tied.Count; reached++)
        {
            var here = tied[reached];
            var near = roadsAt[here].Select(road => road.Other).OfType<string>().Except(tied).Where(other => !areas.ContainsKey(other));
            tied.AddRange([.. near.Where(other => AreTied(here, other))]);
        }

        return tied;
    }

    private bool AreTied(string one, string other)
    {
        var (here, there) = (bearings.PlaceOf(one), bearings.PlaceOf(other));
        if (Bearings.Metres(here, there) > TieMetres || IsLabelled(one) || IsLabelled(other))
        {
            return false;
        }

        HashSet<string> Streets(string junction) => [.. roadsAt[junction].Select(road => road.Link.Name).OfType<string>()];
        var across = Bearings.From(here, there);
        var carriageways =
            from near in OneWays(one, other)
            from far in OneWays(other, one)
            where near.Link.Name == far.Link.Name && Bearings.Between(near.Travel, far.Travel + 180) <= ParallelDegrees
            where Bearings.Between(near.Travel, across) is > ParallelDegrees and < 180 - ParallelDegrees
            select near;
        return carriageways.Any() || (Streets(one) is { Count: > 1 } streets && streets.SetEquals(Streets(other)));
    }

    /// <summary>The roads at a junction that have no way back beside them, apart from those to one neighbour.</summary>
    private IEnumerable<Road> OneWays(string junction, string apartFrom) =>
        roadsAt[junction].Where(road => road.Other != apartFrom && road.Degrees is not null && !roadsAt[junction].Any(
            back => back.Arrives != road.Arrives && back.Degrees is { } degrees &&
                Bearings.Between(degrees, road.Degrees.Value) < ParallelDegrees));

    private void AddForks(SiteArea area)
    {
        bool IsPlain(string junction) => areas[junction] is { Middle.Count: 1, Forks: [] } && !IsSignal(junction) && !IsLabelled(junction);
        if (areas[area.Id] != area || IsLabelled(area.Id))
        {
            return;
        }

        var forks = area.Middle.SelectMany(junction => roadsAt[junction]).Where(road => road.IsShort)
            .Select(road => road.Other).OfType<string>().Except(area.Middle).Where(IsPlain).ToList();
        while (forks.Find(fork => !IsFork(fork, area, forks)) is { } other)
        {
            forks.Remove(other);
        }

        var whole = area with { Forks = forks };
        whole.Junctions.ToList().ForEach(junction => areas[junction] = whole);
    }

    /// <summary>A fork has one arm on its outer side, and on its inner side a slip road or two ways to the middle.</summary>
    private bool IsFork(string junction, SiteArea area, List<string> forks)
    {
        var toMiddle = roadsAt[junction].Where(road => road.IsShort && area.Middle.Contains(road.Other)).ToList();
        var toForks = roadsAt[junction].Where(road => road is { IsShort: true, Other: { } other } && forks.Contains(other)).ToList();
        var outer = roadsAt[junction].Except(toMiddle).Except(toForks).ToList();
        var hasSlip = toForks.GroupBy(road => road.Other).Any(ways => ways.Count() == 1);
        var hasTwoWays = toMiddle.DistinctBy(road => road.Other).Count() > 1
            || toMiddle.CountBy(road => road.Arrives).Any(way => way.Value > 1);
        return (hasSlip || hasTwoWays) && outer.TrueForAll(
            road => (road.Degrees, outer[0].Degrees) is ({ } one, { } first) && Bearings.Between(one, first) <= OneArmDegrees);
    }

    /// <summary>A link as it is seen from one of its ends.</summary>
    /// <param name="Other">The junction at its other end.</param>
    /// <param name="Degrees">The direction in which it lies.</param>
    private sealed record Road(Link Link, string? Other, bool Arrives, double? Degrees)
    {
        public double Travel => (Degrees ?? 0) + (Arrives ? 180 : 0);

        public bool IsShort => Link.LengthMetres <= SlipMetres;
    }
}
