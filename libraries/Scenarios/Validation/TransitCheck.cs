using TrafficPlatform.Model;
using static TrafficPlatform.Scenarios.Spelling;

namespace TrafficPlatform.Scenarios;

/// <summary>Checks that each transit line can drive its route and make its stops.</summary>
internal sealed class TransitCheck(Scenario scenario, Network roads, ProblemList problems)
{
    public void Run()
    {
        if (!problems.Within("transit", scenario.Transit.Count, ScenarioLimits.TransitLines, "lines"))
        {
            return;
        }

        HashSet<string> ids = [];
        foreach (var (index, line) in scenario.Transit.Index())
        {
            var path = $"transit[{index}]";
            RoadCheck.CheckId($"{path}.id", line.Id, ids.Add(line.Id), "line", problems);
            CheckPeriod(path, line);
            if (problems.Within($"{path}.route", line.Route.Count, ScenarioLimits.LinksOfLine, "links")
                && problems.Within($"{path}.stops", line.Stops.Count, ScenarioLimits.LinksOfLine, "stops")
                && CheckRoute($"{path}.route", line.Route))
            {
                CheckStops($"{path}.stops", line);
            }
        }
    }

    private void CheckPeriod(string path, TransitLine line)
    {
        if (line.ToMin is { } toMin)
        {
            problems.Interval(path, line.FromMin, toMin);
        }
        else if (line.FromMin * 60 >= scenario.DurationSeconds)
        {
            problems.Add(
                $"{path}.fromMin", $"Nothing would run, since the scenario lasts {scenario.DurationSeconds} s. Count from its start.");
        }
    }

    /// <returns>Whether all its links exist.</returns>
    private bool CheckRoute(string path, IReadOnlyList<string> route)
    {
        if (route.Count == 0)
        {
            problems.Add(path, $"A line needs at least one link.");
        }

        int[] links = [.. route.Select(link => roads.TryIndexOf(link, out var index) ? index : -1)];
        foreach (var (leg, link) in links.Index())
        {
            if (link < 0)
            {
                problems.Unknown($"{path}[{leg}]", "link", route[leg], roads.Links.Select(other => other.Id));
            }
            else if (leg > 0 && links[leg - 1] >= 0 && roads.MovementBetween(links[leg - 1], link) is null)
            {
                problems.Add(
                    $"{path}[{leg}]",
                    $"No movement leads from link {Quote(route[leg - 1])} to {Quote(route[leg])}. List every link on the way.");
            }
        }

        return links.Length > 0 && !links.Contains(-1);
    }

    private void CheckStops(string listPath, TransitLine line)
    {
        foreach (var (index, (stop, leg)) in line.Stops.Zip(line.StopLegs()).Index())
        {
            var path = $"{listPath}[{index}]";
            if (!line.Route.Contains(stop.Link))
            {
                problems.Unknown($"{path}.link", "link on this route named", stop.Link, line.Route);
            }
            else if (roads.Links[roads.IndexOf(stop.Link)].LengthMetres is var length && stop.BeforeEndMetres >= length)
            {
                problems.Add($"{path}.beforeEndMetres", $"Link {Quote(stop.Link)} is only {length} m long.");
            }
            else if (leg < 0)
            {
                problems.Add(path, $"It does not lie ahead of the stop before it. List the stops in running order.");
            }
        }
    }
}
