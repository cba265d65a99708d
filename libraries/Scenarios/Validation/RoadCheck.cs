using TrafficPlatform.Model;
using static TrafficPlatform.Scenarios.Spelling;

namespace TrafficPlatform.Scenarios;

/// <summary>Checks junctions, links and movements.</summary>
internal sealed class RoadCheck(Scenario scenario, ProblemList problems)
{
    private const double FarthestMetres = 1e8;

    private readonly Dictionary<string, Link> links = [];
    private readonly Dictionary<string, Junction> junctions = [];

    /// <summary>
    /// Returns the network of the sound links and movements alone, with the scenario's junction indices, so that signals
    /// and demand can be checked whatever else is wrong. Null if the scenario is too large to look into.
    /// </summary>
    public static Network? Run(Scenario scenario, ProblemList problems) => new RoadCheck(scenario, problems).Run();

    public static void CheckName(string path, string name, ProblemList problems)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            problems.Add(path, $"It cannot be empty.");
        }
        else if (problems.Within(path, name.Length, ScenarioLimits.IdCharacters, "characters") && name.Any(char.IsControl))
        {
            problems.Add(path, $"It cannot hold line breaks or other control characters.");
        }
    }

    public static void CheckId(string path, string id, bool isNew, string kind, ProblemList problems)
    {
        CheckName(path, id, problems);
        if (!isNew && id.Length > 0)
        {
            problems.Add(path, $"Another {kind} already has the id {Quote(id)}.");
        }
    }

    private Network? Run()
    {
        if (!problems.Within("links", scenario.Links.Count, ScenarioLimits.Links, "links")
            || !problems.Within("junctions", scenario.Junctions.Count, ScenarioLimits.Junctions, "junctions"))
        {
            return null;
        }

        if (scenario.Links.Count == 0)
        {
            problems.Add("links", $"A scenario needs at least one link.");
        }

        foreach (var (index, junction) in scenario.Junctions.Index())
        {
            CheckId($"junctions[{index}].id", junction.Id, junctions.TryAdd(junction.Id, junction), "junction", problems);
            CheckPosition($"junctions[{index}]", junction.X, junction.Y);
        }

        foreach (var (index, link) in scenario.Links.Index())
        {
            CheckLink($"links[{index}]", link);
        }

        return !IsSmallEnough() ? null : new Network(new Scenario
        {
            Name = scenario.Name,
            Links = [.. links.Values.Select(link => link with { Lanes = 1 })],
            Junctions = [.. scenario.Junctions.Select((junction, index) => new Junction { Id = junction.Id, Movements = SoundMovements(junction, index) })],
        });
    }

    private void CheckLink(string path, Link link)
    {
        CheckId($"{path}.id", link.Id, links.TryAdd(link.Id, link), "link", problems);
        if (link.Id.Contains('>', StringComparison.Ordinal))
        {
            problems.Add($"{path}.id", $"A link's id cannot contain '>', which joins the links of a movement.");
        }

        foreach (var (key, junction) in new[] { ("from", link.From), ("to", link.To) })
        {
            if (junction is not null && !junctions.ContainsKey(junction))
            {
                problems.Unknown($"{path}.{key}", "junction", junction, junctions.Keys);
            }
        }

        CheckLabel($"{path}.heading", link.Heading, Link.Headings);
        if (link.Node is { } node)
        {
            CheckName($"{path}.node", node, problems);
        }

        LaneCheck.Run(path, link, problems);
        if (link.Shape is { Count: < 2 })
        {
            problems.Add($"{path}.shape", $"A shape needs at least two points.");
        }

        foreach (var (index, point) in (link.Shape ?? []).Index())
        {
            CheckPosition($"{path}.shape[{index}]", point.X, point.Y);
        }
    }

    private void CheckLabel(string path, string? label, IReadOnlyList<string> labels)
    {
        if (label is not null && !labels.Contains(label))
        {
            problems.Add(path, $"Expected one of {string.Join(", ", labels)}, but found {Quote(label)}.");
        }
    }

    private void CheckPosition(string path, double x, double y)
    {
        if (Math.Max(Math.Abs(x), Math.Abs(y)) is > FarthestMetres and < double.PositiveInfinity)
        {
            problems.Add(path, $"A position must be within {FarthestMetres:N0} m of the origin.");
        }
    }

    private bool IsSmallEnough()
    {
        var arriving = links.Values.ToLookup(link => link.To);
        var leaving = links.Values.ToLookup(link => link.From);
        var movements = 0L;
        var small = true;
        foreach (var (index, junction) in scenario.Junctions.Index())
        {
            var (incoming, outgoing) = (arriving[junction.Id].Count(), leaving[junction.Id].Count());
            small &= problems.Within($"junctions[{index}]", Math.Max(incoming, outgoing), ScenarioLimits.LinksAtJunction, "links into or out of one junction");
            movements += junction.Movements?.Count ?? ((long)incoming * outgoing);
        }

        return small && problems.Within("junctions", movements, ScenarioLimits.Movements, "movements");
    }

    private Movement[]? SoundMovements(Junction junction, int junctionIndex)
    {
        if (junction.Movements is null)
        {
            return null;
        }

        HashSet<Movement> seen = [];
        List<Movement> sound = [];
        foreach (var (index, movement) in junction.Movements.Index())
        {
            var path = $"junctions[{junctionIndex}].movements[{index}]";
            CheckLabel($"{path}.turn", movement.Turn, Movement.Turns);
            var bare = new Movement { From = movement.From, To = movement.To };
            var meets = Meets($"{path}.from", movement.From, junction, "end", link => link.To)
                & Meets($"{path}.to", movement.To, junction, "start", link => link.From);
            if (!seen.Add(bare))
            {
                problems.Add(path, $"The movement {Quote($"{movement.From}>{movement.To}")} is listed twice.");
            }
            else if (meets)
            {
                sound.Add(bare);
                CheckLanes($"{path}.lanes", movement.Lanes, links[movement.From]);
            }
        }

        return [.. sound];
    }

    private bool Meets(string path, string id, Junction junction, string verb, Func<Link, string?> end)
    {
        if (!links.TryGetValue(id, out var link))
        {
            problems.Unknown(path, "link", id, links.Keys);
            return false;
        }

        // A link with an unknown junction has been reported, and most likely meant this one.
        if (end(link) is var actual && actual != junction.Id && (actual is null || junctions.ContainsKey(actual)))
        {
            problems.Add(path, $"Link {Quote(id)} does not {verb} at junction {Quote(junction.Id)}: it {verb}s {(actual is null ? "outside the network" : $"at {Quote(actual)}")}.");
            return false;
        }

        return true;
    }

    private void CheckLanes(string path, IReadOnlyList<int>? lanes, Link link)
    {
        if (lanes is [])
        {
            problems.Add(path, $"A movement needs a lane. Leave 'lanes' out for all of them.");
        }

        foreach (var (index, lane) in (lanes ?? []).Index().Where(entry => entry.Item < 0 || entry.Item >= link.Lanes))
        {
            problems.Add($"{path}[{index}]", $"Link {Quote(link.Id)} has no lane {lane}: its lanes are numbered from 0 to {link.Lanes - 1}.");
        }
    }
}
