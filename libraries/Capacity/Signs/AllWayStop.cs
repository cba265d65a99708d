namespace TrafficPlatform.Capacity;

/// <summary>
/// Chapter 21 of the Highway Capacity Manual. A driver's headway depends on which other approaches have somebody waiting, and how often
/// they do depends on their own headways.
/// </summary>
internal static class AllWayStop
{
    private const int Rounds = 30;
    private const double HeavySeconds = 1.7;

    private static readonly Layout SingleLanes = new([3.9, 4.7, 5.8, 7.0, 9.6], FarSeconds: 0.2, NearSeconds: -0.6, MoveUpSeconds: 2);
    private static readonly Layout SeveralLanes = new([4.5, 5.0, 6.4, 7.6, 9.7], FarSeconds: 0.5, NearSeconds: -0.7, MoveUpSeconds: 2.3);

    /// <param name="turns">All of one junction.</param>
    public static bool Applies(IEnumerable<Turn> turns) => turns.All(turn => turn.Movement is { Signal: < 0, StopSign: true });

    /// <param name="turns">Those of the junction that have traffic.</param>
    public static SignedLane[] Lanes(Network network, RoadGeometry geometry, IEnumerable<Turn> turns)
    {
        var groups = turns.GroupBy(turn => turn.Movement.From).SelectMany(approach => SignedLane.Group([.. approach])).ToArray();
        int[] links = [.. groups.Select(group => group.Turns[0].Movement.From)];
        var layout = links.Any(link => network.Links[link].Lanes > 1) ? SeveralLanes : SingleLanes;
        double[] adjustments =
        [
            .. groups.Select(group => group.Turns.Zip(group.VehPerHour, (turn, flow) => flow * layout.ExtraSeconds(turn)).Sum()
                / group.VehPerHour.Sum()),
        ];
        var headways = Array.ConvertAll(adjustments, extra => layout.HeadwaySeconds[0] + extra);
        double Empty(int link) => Enumerable.Range(0, groups.Length).Where(group => links[group] == link).Aggregate(1.0, (chance, group) =>
        {
            var (_, lanes, flows) = groups[group];
            return chance * Math.Pow(Math.Max(0, 1 - (flows.Sum() / lanes.Length * headways[group] / 3600)), lanes.Length);
        });
        for (var round = 0; round < Rounds; round++)
        {
            headways = [.. links.Select((own, group) => adjustments[group] + MeanHeadwaySeconds(layout, own, links, geometry, Empty))];
        }

        return
        [
            .. groups.Zip(headways, (group, headway) => new SignedLane(
                group.Turns, group.Lanes, group.VehPerHour.Sum(), 3600 * group.Lanes.Length / headway, headway - layout.MoveUpSeconds)),
        ];
    }

    private static double MeanHeadwaySeconds(Layout layout, int own, int[] links, RoadGeometry geometry, Func<int, double> empty)
    {
        var others = links.Distinct().Where(link => link != own).ToLookup(link => geometry.MeetSideOn(own, link), empty);
        var opposite = 1 - others[false].Aggregate(1.0, (chance, each) => chance * each);
        var (noSide, oneSide) = (1.0, 0.0);
        foreach (var isEmpty in others[true])
        {
            (noSide, oneSide) = (noSide * isEmpty, (oneSide * isEmpty) + (noSide * (1 - isEmpty)));
        }

        var bothSides = 1 - noSide - oneSide;
        double[] chances =
        [
            noSide * (1 - opposite), noSide * opposite, oneSide * (1 - opposite), (oneSide * opposite) + (bothSides * (1 - opposite)),
            bothSides * opposite,
        ];
        return chances.Zip(layout.HeadwaySeconds, (chance, seconds) => chance * seconds).Sum();
    }

    /// <param name="HeadwaySeconds">With nobody else there, somebody opposite, at one side, on two approaches, and on all three.</param>
    private sealed record Layout(double[] HeadwaySeconds, double FarSeconds, double NearSeconds, double MoveUpSeconds)
    {
        public double ExtraSeconds(Turn turn) => (HeavySeconds * (turn.Conditions.HeavyPercent ?? 0) / 100)
            + turn.Kind switch { TurnKind.Far => FarSeconds, TurnKind.Near => NearSeconds, _ => 0 };
    }
}
