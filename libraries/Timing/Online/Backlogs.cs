namespace TrafficPlatform.Timing;

/// <summary>
/// Finds the signals whose counts say nothing of their demand. Behind a backlog, a count only gives back the green that ran. One such
/// approach can be given more until it clears. Where they compete or block each other, splits that follow the counts drift, and starve
/// whoever had least.
/// </summary>
internal static class Backlogs
{
    /// <summary>A link has a backlog if this many stand in each lane, in the mean over a step.</summary>
    public const double VehiclesPerLane = 10;

    /// <summary>So has a short link whose mean queue takes this share of its room. It is then full at the end of each red.</summary>
    private const double FullShare = 0.4;

    /// <summary>By signal, whether it has a backlog, and a second one stands at another of its stages or at a neighbour.</summary>
    public static bool[] Overloaded(Survey survey, Measurement measurement)
    {
        var network = survey.Lines.Network;
        var links = (
            from queue in measurement.Queues
            group queue.MeanStopped by network.IndexOf(queue.Link) into link
            let limit = Math.Min(VehiclesPerLane * network.Links[link.Key].Lanes, FullShare * network.StorageVehicles(link.Key))
            where link.Sum() >= limit
            select link.Key).ToHashSet();
        var held = network.Movements.Where(turn => turn.Signal >= 0 && links.Contains(turn.From)).ToLookup(turn => turn.Signal);
        var isOverloaded = new bool[network.Signals.Count];
        foreach (var turns in held)
        {
            var signal = network.Signals[turns.Key];
            bool Compete(NetworkMovement one, NetworkMovement other) => one.From != other.From
                && !Enumerable.Range(0, signal.Stages.Count).Any(stage => one.IsGreenIn(stage) && other.IsGreenIn(stage));
            isOverloaded[signal.Index] |= turns.Any(one => turns.Any(other => Compete(one, other)));
            foreach (var next in SignalsAfter(survey, signal).Where(held.Contains))
            {
                isOverloaded[signal.Index] = isOverloaded[next] = true;
            }
        }

        return isOverloaded;
    }

    private static IEnumerable<int> SignalsAfter(Survey survey, NetworkSignal signal) =>
        from exit in signal.Movements.Select(turn => survey.Lines.Network.Movements[turn].To).Distinct()
        from path in Paths.From(survey, exit)
        from turn in survey.Lines.Network.Outgoing(path.Link)
        where turn.Signal >= 0 && turn.Signal != signal.Index
        select turn.Signal;
}
