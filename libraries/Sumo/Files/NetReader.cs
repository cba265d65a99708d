namespace TrafficPlatform.Sumo;

/// <summary>Streams a .net.xml, and the additional files that replace its signal programs.</summary>
internal sealed class NetReader(double beginSeconds)
{
    private readonly List<SumoEdge> edges = [];
    private readonly Dictionary<string, SumoEdge> edgesById = [];
    private readonly Dictionary<string, SumoLane> lanes = [];
    private readonly Dictionary<string, Point> nodes = [];
    private readonly Dictionary<string, string> functions = [];
    private readonly Dictionary<(string?, string?), VehicleKinds> permissions = [];
    private readonly Dictionary<SumoLane, SumoLane> nextInternal = [];
    private readonly Dictionary<string, List<Request>> requestsByLane = [];
    private readonly List<(string[] Lanes, List<(string Response, string Foes)> Rows)> rightsOfWay = [];
    private readonly List<SignalLink> signalLinks = [];
    private readonly List<string[]> roundabouts = [];
    private readonly ProgramReader programs = new(beginSeconds);
    private readonly NewerClasses newerClasses = new();
    private SumoEdge? edge;
    private UtmProjection? projection;
    private bool namesOutputs;
    private bool isLeftHand;

    /// <param name="beginSeconds">
    /// The start of the simulation on SUMO's clock, which decides the program that a timetable starts with.
    /// </param>
    public static SumoNet Read(string netFile, IEnumerable<string> additionalFiles, double beginSeconds = 0)
    {
        var reader = new NetReader(beginSeconds);
        SumoXml.Read(netFile, reader.ReadNetElement);
        if (reader.edges.Count == 0 || reader.edges.Any(edge => edge.Lanes.Count == 0))
        {
            throw SumoXml.Problem(netFile, null, "It is not a SUMO network: it needs edges, each with lanes. netconvert builds one.");
        }

        foreach (var file in additionalFiles)
        {
            SumoXml.Read(file, reader.programs.Read);
        }

        reader.FollowInternalLanes();
        reader.ResolveRightsOfWay();
        var links = reader.signalLinks.ToLookup(link => link.Signal);
        return new SumoNet(
            reader.edges, reader.edgesById, reader.lanes, reader.nodes, reader.programs.Programs, links, reader.namesOutputs,
            reader.newerClasses)
        {
            Projection = reader.projection,
            Roundabouts = reader.roundabouts,
            IsLeftHand = reader.isLeftHand,
        };
    }

    private void ReadNetElement(SumoXml xml)
    {
        newerClasses.Read(xml);
        switch (xml.Name)
        {
            case "edge" when xml.Depth == 1:
                ReadEdge(xml);
                break;
            case "net":
                isLeftHand = xml["lefthand"] is "true" or "1";
                break;
            case "location":
                projection = UtmProjection.Read(xml);
                break;
            case "lane":
                ReadLane(xml);
                break;
            case "junction" when xml["type"] != "internal":
                nodes[xml.Required("id")] = new Point(xml.Number("x") ?? 0, xml.Number("y") ?? 0);
                rightsOfWay.Add((SumoXml.Words(xml["incLanes"]), []));
                break;
            case "request" when rightsOfWay.Count > 0:
                rightsOfWay[^1].Rows.Add((xml["response"] ?? "", xml["foes"] ?? ""));
                break;
            case "roundabout":
                roundabouts.Add(SumoXml.Words(xml["nodes"]));
                break;
            case "connection":
                ReadConnection(xml);
                break;
            default:
                namesOutputs |= OutputFilter.Changes(xml);
                programs.Read(xml);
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

        edge = function is "internal" or "crossing" or "walkingarea"
            ? null
            : new SumoEdge(edges.Count, id, xml.Required("from"), xml.Required("to")) { Name = xml["name"], Type = xml["type"] };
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
        var head = xml.Index("linkIndex") ?? -1;
        var crossing = toFunction == "crossing" ? to : fromFunction == "crossing" ? from : null;
        var kind = crossing is null ? (from.Allowed & to.Allowed & (via ?? from).Allowed).GroupKind : SignalGroupKind.Pedestrian;
        var crossingEdge = crossing is null ? null : xml[crossing == to ? "to" : "from"];
        var link = head >= 0 && xml["tl"] is { } signal
            ? new SignalLink(signal, head, kind, crossing?.LengthMetres ?? 0) { Crossing = crossingEdge }
            : null;
        signalLinks.AddRange(link is null ? [] : [link]);
        SumoConnection? connection = null;
        if (!from.IsInternal && !to.IsInternal)
        {
            connection = new SumoConnection(from, to)
            {
                IsUTurn = xml["dir"] is "t" or "T",
                IsStraight = xml["dir"] == "s",
                Signal = head < 0 ? null : xml["tl"],
                Head = head,
            };
            link?.Connection = connection;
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
            requestsByLane[from.Id].Add(new Request(connection, link));
        }
    }

    private SumoLane Lane(SumoXml xml, string end)
    {
        var id = $"{xml.Required(end)}_{xml.Required(end + "Lane")}";
        return lanes.GetValueOrDefault(id) ?? throw xml.Problem($"There is no lane '{id}'.");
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

    /// <summary>
    /// A response has a 1 for each request that this one waits for, and its foes for each that it meets. Request 0 is at the right
    /// end.
    /// </summary>
    private void ResolveRightsOfWay()
    {
        foreach (var (incoming, rows) in rightsOfWay)
        {
            var requests = incoming.Distinct().SelectMany(lane => requestsByLane.GetValueOrDefault(lane, [])).ToList();
            IEnumerable<Request> Marked(string bits) => requests.Take(bits.Length).Where((_, index) => bits[^(index + 1)] == '1');
            foreach (var ((connection, link), (response, foes)) in requests.Zip(rows))
            {
                connection?.YieldsTo.AddRange(Marked(response).Select(other => other.Connection).OfType<SumoConnection>());
                link?.YieldsTo.AddRange(Marked(response).Select(other => other.Link).OfType<SignalLink>());
                link?.Foes.AddRange(Marked(foes).Select(other => other.Link).OfType<SignalLink>());
            }
        }
    }

    /// <summary>One row of a junction's right-of-way table. A crossing has no connection, and a way without a signal no link.</summary>
    private sealed record Request(SumoConnection? Connection, SignalLink? Link);
}
