namespace TrafficPlatform.Capacity;

/// <summary>
/// Forms the lane groups of an approach, and shares out the turns that have a choice, by chapter 31 of the Highway Capacity Manual.
/// Drivers even out the lanes' flow ratios, but avoid the lanes of turners only as far as they can change lanes.
/// </summary>
internal static class LaneChoice
{
    private const int Rounds = 60;
    private const double LaneChangeSeconds = 3.7;

    /// <summary>What a parking lane takes from the lane beside it, and how long a manoeuvre and a bus block that.</summary>
    private const double ParkingFriction = 0.1, ParkingSeconds = 18, BusSeconds = 14.4, LeastKerbFactor = 0.05;

    /// <summary>How evenly one, two and more lanes of one turn are used.</summary>
    private static readonly double[] ThroughUse = [1, 0.952, 0.908], FarUse = [1, 0.971], NearUse = [1, 0.885];

    /// <param name="turns">Those of one approach that have traffic, with their headways under the plan.</param>
    public static LaneSet[] Of(SignalTurn[] turns)
    {
        (SignalTurn[] Turns, int[] Lanes)[] groups =
        [
            .. from lane in Enumerable.Range(0, Link.MostLanes).Reverse()
               let users = Array.FindAll(turns, each => (each.Turn.Movement.Lanes & (1u << lane)) != 0)
               where users.Length > 0
               group (users, lane) by string.Join(' ', users.Select(each => each.Turn.Movement.Index)) into alike
               select (alike.First().users, alike.Select(each => each.lane).ToArray()),
        ];
        double[] fullLanes = [.. groups.Select(group => FullLanes(group.Turns, group.Lanes, turns))];
        var flows = Share(turns, [.. groups.Select(group => group.Turns)], fullLanes);
        return [.. groups.Select((group, index) => new LaneSet(group.Turns, flows[index], group.Lanes, fullLanes[index]))];
    }

    /// <summary>What some lanes are worth in lanes that are evenly used and free of parking and buses.</summary>
    private static double FullLanes(SignalTurn[] users, int[] lanes, SignalTurn[] approach)
    {
        if (users[0].Turn.HasStatedFlow)
        {
            // Drivers who wait for a gap side by side hide it from each other.
            return users is [{ Turn.Kind: TurnKind.Far, Opposing: [_, ..], Protected.Phases.IsEmpty: true }] ? 1 : lanes.Length;
        }

        var use = users is not [var only] ? [1]
            : only.Turn.Kind switch { TurnKind.Through => ThroughUse, TurnKind.Near => NearUse, _ => FarUse };
        var parking = approach.Max(each => each.Turn.Conditions.ParkingPerHour) is { } manoeuvres
            ? ParkingFriction + (ParkingSeconds * manoeuvres / 3600)
            : 0;
        var buses = BusSeconds * (approach.Max(each => each.Turn.Conditions.BusesPerHour) ?? 0) / 3600;
        double Left(double lostLanes) => lanes.Contains(0) ? Math.Max(LeastKerbFactor, 1 - (lostLanes / lanes.Length)) : 1;
        return lanes.Length * use[Math.Min(lanes.Length, use.Length) - 1] * Left(parking) * Left(buses);
    }

    /// <returns>By group and turn (veh/h).</returns>
    private static double[][] Share(SignalTurn[] turns, SignalTurn[][] groups, double[] fullLanes)
    {
        double[][] flows = [.. groups.Select(group => Array.ConvertAll(group, each => each.Turn.VehPerHour))];
        var choosers = turns.Select(turn => (turn.Turn.VehPerHour, Places: PlacesOf(turn, groups))).Where(each => each.Places.Length > 1)
            .ToList();
        if (choosers.Count == 0)
        {
            return flows;
        }

        var changing = ChanceOfLaneChange(turns);
        double[][] headways = [.. groups.Select(group => Array.ConvertAll(group, each => FeltHeadwaySeconds(each, changing)))];
        var ratios = Array.ConvertAll(fullLanes, _ => 1.0);
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var (vehPerHour, places) in choosers)
            {
                var total = places.Sum(place => flows[place.Group][place.Turn] / ratios[place.Group]);
                Array.ForEach(places, place => flows[place.Group][place.Turn] *= vehPerHour / total / ratios[place.Group]);
            }

            for (var group = 0; group < groups.Length; group++)
            {
                ratios[group] = flows[group].Zip(headways[group], (flow, headway) => flow * headway).Sum() / fullLanes[group];
            }
        }

        return flows;
    }

    private static (int Group, int Turn)[] PlacesOf(SignalTurn turn, SignalTurn[][] groups) =>
        [.. groups.Select((group, index) => (index, Place: Array.IndexOf(group, turn))).Where(each => each.Place >= 0)];

    /// <summary>It is low in light traffic, where nobody needs to, and in heavy traffic, where nobody can.</summary>
    private static double ChanceOfLaneChange(SignalTurn[] turns)
    {
        var lanes = turns.MaxBy(each => each.Turn.Lanes)!.Turn;
        var perLane = turns.Where(each => (each.Turn.Movement.Lanes & lanes.Movement.Lanes) != 0).Sum(each => each.Turn.VehPerHour)
            / lanes.Lanes;
        var fromHalfFull = (2 * perLane * LaneChangeSeconds / 3600) - 1;
        return Math.Max(0, 1 - (fromHalfFull * fromHalfFull));
    }

    /// <summary>Drivers always keep clear of those who wait for a gap.</summary>
    private static double FeltHeadwaySeconds(SignalTurn turn, double chanceOfLaneChange) => turn.Protected.Phases.IsEmpty
        ? turn.HeadwaySeconds(Passage.Filtering)
        : double.Lerp(3600 / turn.Turn.ThroughVehPerHour, turn.HeadwaySeconds(Passage.Protected), chanceOfLaneChange);
}
