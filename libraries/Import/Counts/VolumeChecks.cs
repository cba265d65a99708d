using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>Names the volumes that cannot be right, whether they come from counts or from a Synchro file.</summary>
internal static class VolumeChecks
{
    /// <summary>What a lane carries when nothing ever stops it, unless its movement states more.</summary>
    private const double MostVehPerHourAndLane = 2000;

    /// <summary>
    /// Driveways and a count on another day explain some difference between neighbours, but not one of more than both these.
    /// </summary>
    private const double MostRatio = 2, MostGeh = 10;

    private const int MostListed = 10;

    public static IEnumerable<RunWarning> Of(Network network, CountReport report)
    {
        var counted = report.Counts.Where(count => count is { FromLink: not null, LeftOutBecause: null }).ToList();
        return BeyondCapacity(network, counted).Concat(OutOfBalance(network, counted));
    }

    private static string NameOf(ReportedCount count) => count.Site is { } site ? $"{count.Movement} at node {site}" : count.Movement;

    private static NetworkMovement? MovementOf(Network network, ReportedCount count) =>
        count.ToLink is { } to ? network.MovementBetween(network.IndexOf(count.FromLink!), network.IndexOf(to)) : null;

    private static IEnumerable<RunWarning> BeyondCapacity(Network network, List<ReportedCount> counts)
    {
        var beyond = (
            from count in counts
            let movement = MovementOf(network, count)
            let lanes = movement is null ? network.Links[network.IndexOf(count.FromLink!)].Lanes : (int)uint.PopCount(movement.Lanes)
            let share = count.CountedVehPerHour / (lanes * Math.Max(MostVehPerHourAndLane, movement?.SaturationVehPerHour ?? 0))
            where share > 1
            orderby share descending
            select (Count: count, Lanes: lanes)).DistinctBy(each => (each.Count.FromLink, each.Count.ToLink));
        var names = beyond.Select(each => Invariant(
            $"{NameOf(each.Count)} has {each.Count.CountedVehPerHour:N0} veh/h on {each.Lanes} {(each.Lanes == 1 ? "lane" : "lanes")}"))
            .ToList();
        if (names.Count > 0)
        {
            var message = Invariant($"A lane carries at most about {MostVehPerHourAndLane:N0} veh/h, but {Listed(names)}. ")
                + "Look for a slip of the finger, a daily volume or a wrong number of lanes.";
            yield return new RunWarning(WarningCodes.VolumesImplausible, message, "demand");
        }
    }

    private static IEnumerable<RunWarning> OutOfBalance(Network network, List<ReportedCount> counts)
    {
        var byMovement = counts.Select(count => (Movement: MovementOf(network, count), Count: count))
            .Where(each => each.Movement is not null).ToLookup(each => each.Movement!.Index, each => each.Count);
        var gaps = (
            from first in Enumerable.Range(0, network.Links.Count)
            let last = NextCounted(network, first, byMovement)
            let sent = TurnsOf(network.Incoming(first), byMovement)
            let received = TurnsOf(network.Outgoing(last), byMovement)
            where sent.Count > 0 && received.Count > 0
            let flows = CommonFlows(sent, received)
            let geh = FittedCount.GehOf(flows.Sent, flows.Received)
            where geh > MostGeh && Math.Max(flows.Sent, flows.Received) > MostRatio * Math.Min(flows.Sent, flows.Received)
            orderby geh descending
            select Invariant($"{flows.Sent:N0} veh/h leave node {SiteOf(sent)} and {flows.Received:N0} reach node {SiteOf(received)}"))
            .ToList();
        if (gaps.Count > 0)
        {
            var message = $"Some neighbours are far out of balance: {Listed(gaps)}. The difference starts or ends on the road between "
                + "them. Unless a street or a car park lies there, check their volumes and directions.";
            yield return new RunWarning(WarningCodes.VolumesUnbalanced, message, "demand");
        }
    }

    private static string Listed(List<string> parts) =>
        string.Join("; ", parts.Take(MostListed))
        + (parts.Count > MostListed ? Invariant($"; and {parts.Count - MostListed:N0} more") : "");

    private static string? SiteOf(List<ReportedCount[]> turns) => turns[0][0].Site ?? turns[0][0].Junction;

    /// <summary>The link that a road has become at its next junction, past bends at which nobody joins or leaves it.</summary>
    private static int NextCounted(Network network, int link, ILookup<int, ReportedCount> counts)
    {
        HashSet<int> passed = [link];
        while (network.Outgoing(link) is [var only] && !counts.Contains(only.Index) && network.Incoming(only.To).Count == 1
            && passed.Add(only.To))
        {
            link = only.To;
        }

        return link;
    }

    /// <summary>The counts of each turn, or none if a turn has not been counted. Nobody counts U-turns that are not made.</summary>
    private static List<ReportedCount[]> TurnsOf(IReadOnlyList<NetworkMovement> turns, ILookup<int, ReportedCount> counts) =>
        turns.All(turn => counts.Contains(turn.Index) || turn.Turn == "U")
            ? [.. turns.Where(turn => counts.Contains(turn.Index)).Select(turn => counts[turn.Index].ToArray())]
            : [];

    /// <summary>The mean flows over the time for which both ends were counted. Both are 0 if there is no such time.</summary>
    private static (double Sent, double Received) CommonFlows(List<ReportedCount[]> sent, List<ReportedCount[]> received)
    {
        var fromMin = sent.Concat(received).Max(turn => turn.Min(count => count.FromMin));
        var toMin = sent.Concat(received).Min(turn => turn.Max(count => count.ToMin));
        double Minutes(ReportedCount count) => Math.Max(0, Math.Min(toMin, count.ToMin) - Math.Max(fromMin, count.FromMin));
        double Flow(ReportedCount[] turn) =>
            turn.Sum(Minutes) is > 0 and var minutes ? turn.Sum(count => count.CountedVehPerHour * Minutes(count)) / minutes : 0;
        return (sent.Sum(Flow), received.Sum(Flow));
    }
}
