namespace TrafficPlatform.Import;

/// <summary>
/// Gives the compass movements of one site their links. An arm is all the links that arrive from one direction, or leave in one, as
/// where a turn has a carriageway of its own.
/// </summary>
internal sealed class SiteArms
{
    /// <summary>
    /// Links of one street whose directions differ by less are one arm, and an exit this near to an entry is its way back.
    /// </summary>
    private const double SameArmDegrees = 25;

    private readonly CarRoads roads;
    private readonly Network network;
    private readonly List<Arm> entries;
    private readonly List<Arm> exits;
    private readonly Func<int, double?> arriving;

    /// <param name="roads">With the area as one junction.</param>
    /// <param name="drawn">The same roads before that, whose junctions still lie where they are.</param>
    public SiteArms(CarRoads roads, Network drawn, Bearings bearings, SiteArea area)
    {
        (this.roads, network) = (roads, roads.Network);
        int[] approaches = [.. roads.Arriving(area.Id).Where(link => !network.IsExit(link))];
        var ways = approaches.SelectMany(network.Outgoing).Select(turn => turn.To).Distinct();
        var isLabelled = approaches.Any(link => network.Links[link].Heading is not null);
        arriving = link =>
            area.IsRoundabout ? bearings.Around(area.Centre, drawn.Links[link], arrives: true) + 180
                : bearings.Arriving(drawn.Links[link]);
        double? Leaving(int link) =>
            area.IsRoundabout ? bearings.Around(area.Centre, drawn.Links[link], arrives: false) : bearings.Leaving(drawn.Links[link]);
        entries = Arms(approaches, link => isLabelled ? bearings.Named(drawn.Links[link]) : arriving(link), joins: !isLabelled);
        exits = Arms(ways, Leaving, joins: !isLabelled);
    }

    public IEnumerable<(CountSubject Subject, CountPlace Place)> Place(
        IEnumerable<CountSubject> subjects, Func<CountSubject, bool> hasTraffic, string matchedBy)
    {
        var directions = subjects.GroupBy(subject => subject.Movement!.Direction).ToList();
        double[] labels = [.. directions.Select(direction => Bearings.OfDirection(direction.Key))];
        var chosen = ArmChoice.Choose([.. labels.Zip(directions, (label, each) => (label, each.Any(hasTraffic)))], Degrees(entries));
        var labelled = chosen.Zip(labels).Where(pair => pair.First >= 0).ToDictionary(pair => entries[pair.First], pair => pair.Second);
        foreach (var (direction, arm) in directions.Zip(chosen))
        {
            var missing = Degrees(entries).Contains(null)
                ? "the scenario does not draw all of the junction's links, so give them a 'shape'"
                : $"{Lack(arm)} link arrives in that direction";
            (double, bool)[] turns = [.. direction.Select(subject => (subject.Movement!.Degrees, hasTraffic(subject)))];
            var found = arm < 0 ? direction.Select(_ => CountPlace.LeftOut(missing)) : Turns(turns, entries[arm], labelled, matchedBy);
            foreach (var placed in direction.Zip(found))
            {
                yield return placed;
            }
        }
    }

    private static double?[] Degrees(List<Arm> arms) => [.. arms.Select(arm => arm.Degrees)];

    private static string Lack(int arm) => arm == ArmChoice.Doubtful ? "it is not clear which" : "no";

    private static bool AreNear(double? one, double? other) =>
        (one, other) is ({ } first, { } second) && Bearings.Between(first, second) < SameArmDegrees;

    private List<Arm> Arms(IEnumerable<int> links, Func<int, double?> degreesOf, bool joins)
    {
        bool AreOneStreet(int one, int other) =>
            (network.Links[one].Name, network.Links[other].Name) is not ({ } first, { } second) || first == second;
        List<Arm> arms = [];
        foreach (var link in links.OrderByDescending(link => network.Links[link].Lanes))
        {
            var arm = arms.Find(each => joins && AreNear(each.Degrees, degreesOf(link)) && AreOneStreet(each.Links[0], link));
            arm?.Links.Add(link);
            arms.AddRange(arm is null ? [new Arm(degreesOf(link), [link])] : []);
        }

        return arms;
    }

    /// <summary>
    /// Turns go by their angles. Where a junction is too skewed for that, they go by the table's own names for its arms: a northbound
    /// left turn leaves by the arm that eastbound traffic comes from.
    /// </summary>
    /// <param name="labelled">The direction that the table gives each entry.</param>
    private IEnumerable<CountPlace> Turns(
        (double Degrees, bool HasTraffic)[] turns, Arm entry, Dictionary<Arm, double> labelled, string matchedBy)
    {
        var reached = exits.FindAll(exit => Ways(entry, exit).Any());
        double? AsDrawn(Arm exit) => roads.Whole.MovementBetween(entry.Links[0], exit.Links[0])?.Turn is { } stated
            ? Movement.DegreesOf(stated)
            : exit.Degrees - arriving(entry.Links[0]);
        double? AsNamed(Arm exit) =>
            labelled.Keys.Where(back => AreNear(arriving(back.Links[0]) + 180, exit.Degrees)).ToList() is [var only]
            ? labelled[only] + 180 - labelled[entry]
            : AsDrawn(exit);
        int Missed(int[] arms) => turns.Where((turn, label) => turn.HasTraffic && arms[label] < 0).Count();
        var (drawn, named) =
            (ArmChoice.Choose(turns, [.. reached.Select(AsDrawn)]), ArmChoice.Choose(turns, [.. reached.Select(AsNamed)]));
        return (Missed(named) < Missed(drawn) ? named : drawn).Select(arm => arm < 0
            ? CountPlace.LeftOut($"{Lack(arm)} turn from link {Spelling.Quote(network.Links[entry.Links[0]].Id)} goes that way")
            : PlaceOn([.. Ways(entry, reached[arm])], matchedBy));
    }

    /// <summary>The turns from one arm to another, the most direct first, and among those the widest.</summary>
    private IEnumerable<(int From, int To)> Ways(Arm entry, Arm exit) =>
        from start in entry.Links
        from end in exit.Links
        where network.MovementBetween(start, end) is not null
        orderby roads.Driven([start, end]).Length
        select (start, end);

    private CountPlace PlaceOn(List<(int From, int To)> ways, string matchedBy)
    {
        var ids = ways.ConvertAll(way => (From: network.Links[way.From].Id, To: network.Links[way.To].Id));
        return new CountPlace(ids[0].From, ids[0].To, matchedBy) { Parallel = ids[1..] };
    }

    /// <param name="Links">The widest first.</param>
    private sealed record Arm(double? Degrees, List<int> Links);
}
