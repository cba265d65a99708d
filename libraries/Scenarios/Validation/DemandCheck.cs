using TrafficPlatform.Model;
using static TrafficPlatform.Scenarios.Spelling;

namespace TrafficPlatform.Scenarios;

/// <summary>Checks what is placed on the roads: demand, incidents and dead detectors.</summary>
internal sealed class DemandCheck(Scenario scenario, Network roads, ProblemList problems)
{
    public static void Run(Scenario scenario, Network roads, ProblemList problems) => new DemandCheck(scenario, roads, problems).Run();

    private void Run()
    {
        foreach (var (index, link) in scenario.Sensors.DeadLinks.Index())
        {
            Find($"sensors.deadLinks[{index}]", link);
        }

        foreach (var (index, link) in scenario.Control.FailedDetectors.Index())
        {
            Find($"control.failedDetectors[{index}]", link);
        }

        if (!problems.Within("demand", scenario.Demand.Count, ScenarioLimits.Flows, "flows")
            || !problems.Within("incidents", scenario.Incidents.Count, ScenarioLimits.Incidents, "incidents"))
        {
            return;
        }

        var flows = scenario.Demand.Index().GroupBy(entry => entry.Item.Origin).Sum(CheckOrigin);
        problems.Within("demand", flows, ScenarioLimits.Flows, "flows, counting one for each exit of a CAV flow with no destination,");
        CheckVia();
        var origins = scenario.Demand.Select(flow => flow.Origin).ToHashSet();
        foreach (var (index, incident) in scenario.Incidents.Index())
        {
            CheckIncident($"incidents[{index}]", incident, origins);
        }

        // Numbers out of range have been reported, and would make the total meaningless.
        if (problems.Found.Count == 0)
        {
            problems.Within("demand", ExpectedVehicles(), DemandFlow.MostVehicles, "expected vehicles");
            problems.Within("junctions", ExpectedPedestrians(), DemandFlow.MostVehicles, "expected pedestrians");
        }
    }

    /// <summary>Returns how many flows the network makes of these.</summary>
    private long CheckOrigin(IGrouping<string, (int Index, DemandFlow Item)> flows)
    {
        var reached = roads.TryIndexOf(flows.Key, out var origin) ? roads.ReachableFrom(origin) : null;
        var exits = new Lazy<int>(() => roads.ExitsFrom(origin).Count);
        var count = 0L;
        foreach (var (index, flow) in flows)
        {
            var path = $"demand[{index}]";
            problems.Interval(path, flow.FromMin, flow.ToMin);
            Find($"{path}.origin", flow.Origin);
            count++;
            if (flow.Destination is not null)
            {
                if (Find($"{path}.destination", flow.Destination) is { } destination && reached?[destination] == false)
                {
                    problems.Add($"{path}.destination", $"Link {Quote(flow.Destination)} is unreachable from link {Quote(flow.Origin)}: no chain of movements leads there.");
                }
            }
            else if (reached is not null && exits.Value == 0)
            {
                problems.Add($"{path}.origin", $"No exit can be reached from link {Quote(flow.Origin)}. Add one, or give the flow a destination.");
            }
            else if (reached is not null && (flow.Class == VehicleClass.Cav || (scenario.CavShare is not null && !flow.KeepsClass)))
            {
                count += exits.Value - 1;
            }
        }

        return count;
    }

    /// <summary>Legs that start on the same link share one search.</summary>
    private void CheckVia()
    {
        foreach (var legs in scenario.Demand.SelectMany(Legs).ToList().GroupBy(leg => leg.From))
        {
            var reached = roads.ReachableFrom(legs.Key);
            foreach (var (path, from, to) in legs.Where(leg => !reached[leg.To]))
            {
                problems.Add(path, $"No chain of movements leads from link {Quote(roads.Links[from].Id)} to {Quote(roads.Links[to].Id)}.");
            }
        }
    }

    private IEnumerable<(string Path, int From, int To)> Legs(DemandFlow flow, int index)
    {
        var path = $"demand[{index}].via";
        if (flow.Via is not [_, ..] via || !problems.Within(path, via.Count, ScenarioLimits.ViaLinks, "links"))
        {
            return [];
        }

        if (flow.Destination is null)
        {
            problems.Add(path, $"A flow with 'via' needs a destination.");
            return [];
        }

        string[] ids = [flow.Origin, .. via, flow.Destination];
        if (ids.CountBy(id => id).FirstOrDefault(id => id.Value > 1).Key is { } repeated)
        {
            problems.Add(path, $"The route names link {Quote(repeated)} twice. 'via' has only the links between its ends, each once.");
            return [];
        }

        var areKnown = via.All(link => Find(path, link) is not null) && ids.All(id => roads.TryIndexOf(id, out _));
        return areKnown ? ids.Zip(ids.Skip(1), (from, to) => (path, roads.IndexOf(from), roads.IndexOf(to))) : [];
    }

    private void CheckIncident(string path, Incident incident, HashSet<string> origins)
    {
        problems.Interval(path, incident.FromMin, incident.ToMin);
        if (incident.Link is null && incident.Kind != IncidentKind.Surge)
        {
            problems.Add(path, $"'link' is missing. Only a surge can do without one.");
        }

        // A scenario without demand gets its origins from a table later.
        if (incident.Link is { } link && Find($"{path}.link", link) is not null
            && incident.Kind == IncidentKind.Surge && origins.Count > 0 && !origins.Contains(link))
        {
            problems.Add($"{path}.link", $"No flow starts on link {Quote(link)}, so a surge there would do nothing.");
        }

        if (incident is { Kind: IncidentKind.Capacity, Factor: 0 or > 1 })
        {
            problems.Add($"{path}.factor", $"The share of capacity that is left must be above 0 and at most 1. Use a closure to shut a link.");
        }

        if (incident is { Kind: IncidentKind.Surge, Factor: >= 0 and < 1 })
        {
            problems.Add($"{path}.factor", $"A surge multiplies demand by 1 or more.");
        }
    }

    /// <summary>The demand, what each surge adds to it, and transit.</summary>
    private double ExpectedVehicles()
    {
        var byOrigin = scenario.Demand.ToLookup(flow => flow.Origin);
        double Added(Incident surge) => (surge.Factor - 1) * (surge.Link is null ? scenario.Demand : byOrigin[surge.Link])
            .Sum(flow => flow.VehiclesBetween(surge.FromMin * 60, surge.ToMin * 60));
        return scenario.Demand.Sum(flow => flow.VehiclesBetween(0, double.MaxValue))
            + scenario.Incidents.Where(incident => incident.Kind == IncidentKind.Surge).Sum(Added)
            + scenario.Transit.Sum(line => line.Departures(scenario.DurationSeconds));
    }

    private double ExpectedPedestrians() => scenario.DurationSeconds / 3600.0
        * scenario.Junctions.SelectMany(junction => junction.Signal?.Crossings ?? []).Sum(crossing => crossing.PeoplePerHour);

    private int? Find(string path, string link)
    {
        if (roads.TryIndexOf(link, out var index))
        {
            return index;
        }

        problems.Unknown(path, "link", link, roads.Links.Select(other => other.Id));
        return null;
    }
}
