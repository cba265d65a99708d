namespace TrafficPlatform.Sumo;

/// <summary>Streams a .net.xml, and the additional files that replace its signal programs.</summary>
internal sealed class NetReader
{
    private const double LongestPhaseSeconds = 1e6;

    private readonly List<SumoEdge> edges = [];
    private readonly Dictionary<string, SumoEdge> edgesById = [];
    private readonly Dictionary<string, SumoLane> lanes = [];
    private readonly Dictionary<string, Point> nodes = [];
    private readonly Dictionary<string, string> functions = [];
    private readonly Dictionary<(string?, string?), VehicleKinds> permissions = [];
    private readonly Dictionary<SumoLane, SumoLane> nextInternal = [];
    private readonly Dictionary<string, List<SumoConnection?>> requestsByLane = [];
    private readonly List<(string[] Lanes, List<string> Responses)> rightsOfWay = [];
    private readonly Dictionary<string, SignalProgram> programs = [];
    private readonly Dictionary<(string Id, string Name), SignalProgram> loaded = [];
    private SignalProgram? program;
    private SumoEdge? edge;
    private bool namesOutputs;

    public static SumoNet Read(string netFile, IEnumerable<string> additionalFiles)
    {
        var reader = new NetReader();
        SumoXml.Read(netFile, reader.ReadNetElement);
        if (reader.edges.Count == 0 || reader.edges.Any(edge => edge.Lanes.Count == 0))
        {
            throw SumoXml.Problem(netFile, null, "It is not a SUMO network: it needs edges, each with lanes. netconvert builds one.");
        }

        foreach (var file in additionalFiles)
        {
            SumoXml.Read(file, reader.ReadProgramElement);
        }

        reader.FollowInternalLanes();
        reader.ResolveRightsOfWay();
        return new SumoNet(reader.edges, reader.edgesById, reader.lanes, reader.nodes, reader.programs, reader.namesOutputs);
    }

    private void ReadNetElement(SumoXml xml)
    {
        switch (xml.Name)
        {
            case "edge" when xml.Depth == 1:
                ReadEdge(xml);
                break;
            case "lane":
                ReadLane(xml);
                break;
            case "junction" when xml["type"] != "internal":
                nodes[xml.Required("id")] = new Point(xml.Number("x") ?? 0, xml.Number("y") ?? 0);
                rightsOfWay.Add((SumoXml.Words(xml["incLanes"]), []));
                break;
            case "request" when rightsOfWay.Count > 0:
                rightsOfWay[^1].Responses.Add(xml["response"] ?? "");
                break;
            case "connection":
                ReadConnection(xml);
                break;
            default:
                namesOutputs |= OutputFilter.Changes(xml);
                ReadProgramElement(xml);
                break;
        }
    }

    private void ReadEdge(SumoXml xml)
    {
        var id = xml.Required("id");
        var function = xml["function"] ?? "normal";
        if (!functions.TryAdd(id, function))
        {
            throw xml.Problem($"There are two edges '{id}'.");
        }

        edge = function is "internal" or "crossing" or "walkingarea" ? null : new SumoEdge(edges.Count, id, xml.Required("from"), xml.Required("to"));
        if (edge is not null)
        {
            edges.Add(edge);
            edgesById.Add(id, edge);
        }
    }

    private void ReadLane(SumoXml xml)
    {
        var rule = (xml["allow"], xml["disallow"]);
        if (!permissions.TryGetValue(rule, out var allowed))
        {
            permissions[rule] = allowed = VehicleKinds.OfLane(rule.Item1, rule.Item2);
        }

        var length = Math.Max(0, xml.Number("length") ?? throw xml.Problem("<lane> needs the attribute 'length'."));
        var lane = new SumoLane(xml.Required("id"), edge, edge?.Lanes.Count ?? 0, length, xml.Number("speed") ?? 13.89, allowed, edge is null ? null : xml["shape"]);
        lanes[lane.Id] = lane;
        edge?.Lanes.Add(lane);
    }

    private void ReadConnection(SumoXml xml)
    {
        var (from, to) = (Lane(xml, "from"), Lane(xml, "to"));
        var via = xml["via"] is { Length: > 0 } id ? lanes.GetValueOrDefault(id) ?? throw xml.Problem($"There is no lane '{id}'.") : null;
        var (fromFunction, toFunction) = (functions.GetValueOrDefault(xml["from"]!), functions.GetValueOrDefault(xml["to"]!));
        SumoConnection? connection = null;
        if (!from.IsInternal && !to.IsInternal)
        {
            var head = xml.Index("linkIndex") ?? -1;
            connection = new SumoConnection(from, to) { IsUTurn = xml["dir"] is "t" or "T", Signal = head < 0 ? null : xml["tl"], Head = head };
            connection.Via.AddRange(via is null ? [] : [via]);
            from.Edge.Outgoing.Add(connection);
            to.Edge.Incoming.Add(connection);
        }
        else if (via is not null)
        {
            nextInternal[from] = via;
        }

        // A junction numbers its requests lane by lane. Crossings have one each; the other footpaths have none.
        if (toFunction != "walkingarea" && (fromFunction != "walkingarea" || toFunction == "crossing"))
        {
            requestsByLane.TryAdd(from.Id, []);
            requestsByLane[from.Id].Add(connection);
        }
    }

    private SumoLane Lane(SumoXml xml, string end)
    {
        var id = $"{xml.Required(end)}_{xml.Required(end + "Lane")}";
        return lanes.GetValueOrDefault(id) ?? throw xml.Problem($"There is no lane '{id}'.");
    }

    /// <summary>As in SUMO, the program loaded last is the one that runs, and one without phases changes an earlier one's offset.</summary>
    private void ReadProgramElement(SumoXml xml)
    {
        if (xml.Name == "tlLogic")
        {
            var key = (Id: xml.Required("id"), Name: xml["programID"] ?? "");
            var offset = xml["offset"] == "begin" ? (double?)null : xml.Time("offset") ?? 0;
            var earlier = loaded.GetValueOrDefault(key);
            loaded[key] = program = earlier is null ? new SignalProgram(key.Id, key.Name, xml["type"] ?? "static", offset, []) : earlier with { OffsetSeconds = offset };
            if (earlier is null || ReferenceEquals(programs[key.Id], earlier))
            {
                programs[key.Id] = program;
            }
        }
        else if (xml.Name == "phase" && program is not null)
        {
            var state = xml.Required("state");
            if (program.Phases.Count > 0 && state.Length != program.Phases[0].State.Length)
            {
                throw xml.Problem($"The states of signal '{program.Id}' differ in length.");
            }

            var seconds = xml.Time("duration") is > 0 and <= LongestPhaseSeconds and var duration ? duration : throw xml.Problem("A phase needs a duration above 0.");
            var next = SumoXml.Words(xml["next"]) is [var first, ..] ? (int?)SumoXml.ParseNumber(first) : null;
            program.Phases.Add(new ProgramPhase(state, seconds, xml.Time("minDur"), xml.Time("maxDur"), next));
        }
    }

    private void FollowInternalLanes()
    {
        foreach (var connection in edges.SelectMany(edge => edge.Outgoing))
        {
            while (connection.Via is [.., var last] && nextInternal.TryGetValue(last, out var next) && !connection.Via.Contains(next))
            {
                connection.Via.Add(next);
            }

            connection.LengthMetres = connection.Via.Sum(lane => lane.LengthMetres);
            connection.Allowed = connection.Via.Aggregate(connection.From.Allowed & connection.To.Allowed, (allowed, lane) => allowed & lane.Allowed);
        }
    }

    /// <summary>A response has a 1 for each request that this one waits for, with request 0 at its right end.</summary>
    private void ResolveRightsOfWay()
    {
        foreach (var (incoming, responses) in rightsOfWay)
        {
            var requests = incoming.Distinct().SelectMany(lane => requestsByLane.GetValueOrDefault(lane, [])).ToList();
            foreach (var (connection, response) in requests.Zip(responses))
            {
                connection?.YieldsTo.AddRange(requests.Take(response.Length).Where((_, index) => response[^(index + 1)] == '1').OfType<SumoConnection>());
            }
        }
    }
}
