using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>Names the turns of counted signals that get no traffic only because no table mentions them, as when a column is lost.</summary>
internal static class EmptyTurns
{
    /// <param name="sites">The junctions that were counted by their turns.</param>
    /// <param name="routes">Those of the fitted demand.</param>
    public static IEnumerable<RunWarning> Of(CarRoads roads, HashSet<string?> sites, IEnumerable<Count> counts, IEnumerable<int[]> routes)
    {
        var (network, geometry) = (roads.Network, new RoadGeometry(roads.Network));
        var counted = counts.Select(count => (count.From, count.To)).ToHashSet();
        var driven = routes.SelectMany(route => route.Zip(route.Skip(1))).ToHashSet();
        bool IsForCars(int link) => roads.IsOpen(link) && !roads.IsPassedOver(link);
        var empty = (
            from turn in network.Movements
            let arriving = network.Links[turn.From]
            where sites.Contains(arriving.To) && roads.SignalsAt(arriving.To!).Any() && IsForCars(turn.From) && IsForCars(turn.To)
            where !counted.Contains((arriving.Id, network.Links[turn.To].Id)) && !driven.Contains((turn.From, turn.To))
            let stated = roads.Whole.MovementBetween(turn.From, turn.To) ?? turn
            where !geometry.IsUTurn(stated)
            let label = arriving.Heading is { } heading && stated.Turn is { } way ? heading + way : network.NameOf(turn)
            select $"{label} at {Spelling.Quote(arriving.To!)}").ToList();
        if (empty.Count > 0)
        {
            var message = Invariant($"Turns of counted signals have no count, and get no traffic: {empty.Count:N0}, which are ")
                + $"{RunWarning.Some(empty)}. Count them, or give them a 0 if nobody makes them.";
            yield return new RunWarning(WarningCodes.VolumesMissing, message, "demand");
        }
    }
}
