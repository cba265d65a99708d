namespace TrafficPlatform.Import;

/// <summary>Takes apart the junctions whose links name their nodes, since each of those nodes is counted by itself.</summary>
internal static class NamedNodes
{
    /// <summary>The same links in the same order, with a junction without signals for each node.</summary>
    public static Scenario Apart(Network roads)
    {
        var scenario = roads.Scenario;
        if (scenario.Links.All(link => link.Node is null))
        {
            return scenario;
        }

        string? NodeOf(int link) => scenario.Links[link] is { To: not null } inner ? inner.Node ?? inner.To : null;
        Link[] links =
        [
            .. scenario.Links.Select((link, index) =>
                link with { From = roads.Incoming(index) is [var turn, ..] ? NodeOf(turn.From) : link.From, To = NodeOf(index) }),
        ];
        var turns = roads.Movements.ToLookup(
            turn => NodeOf(turn.From), turn => new Movement { From = links[turn.From].Id, To = links[turn.To].Id });
        var known = scenario.Junctions.ToDictionary(junction => junction.Id);
        var nodes = scenario.Links.Where(link => link is { Node: not null, To: not null })
            .Select(link => known[link.To!] with { Id = link.Node! });
        var junctions = scenario.Junctions.Concat(nodes).DistinctBy(junction => junction.Id)
            .Select(junction => junction with { Signal = null, Movements = [.. turns[junction.Id]] });
        return scenario with { Links = links, Junctions = [.. junctions] };
    }
}
