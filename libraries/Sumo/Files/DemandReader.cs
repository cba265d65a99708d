using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

internal sealed record VehicleType(VehicleKinds Kind, double LengthMetres, double GapMetres, double TauSeconds, string? CarFollowing);

/// <summary>Vehicles between two edges, spread evenly over an interval of SUMO's clock. A single trip has an empty interval.</summary>
internal sealed record Trips(SumoEdge From, SumoEdge To, VehicleType Type, double BeginSeconds, double EndSeconds, double Vehicles);

/// <param name="Kinds">Its class, or those of a distribution's members.</param>
internal sealed record TypeInUse(VehicleKinds[] Kinds, double Vehicles);

/// <summary>Streams the trips, vehicles and flows of a SUMO scenario.</summary>
internal sealed class DemandReader
{
    public const string DefaultType = "DEFAULT_VEHTYPE";

    private const double DefaultFlowSeconds = 86_400;
    private const int MostTrips = 20_000_000;

    private static readonly VehicleType DefaultCar = new(VehicleKinds.Passenger, 5, 2.5, 1, null);

    private readonly SumoConfig config;
    private readonly SumoNet net;
    private readonly Dictionary<string, List<(VehicleType Type, double Weight)>> types = [];
    private readonly Dictionary<string, List<Way>> routes = [];
    private readonly Dictionary<string, (List<Way> Sources, List<Way> Sinks)> zones = [];
    private readonly Lazy<(ILookup<string, SumoEdge> Leaving, ILookup<string, SumoEdge> Arriving)> byNode;
    private readonly List<Departure> departures = [];

    /// <summary>The ids of the elements that enclose the cursor, by depth.</summary>
    private readonly (string? Name, string? Id)[] parents = new (string?, string?)[SumoXml.MaxDepth + 1];
    private (double? Begin, double? End) interval;
    private Departure? open;
    private int openDepth;

    public DemandReader(SumoConfig config, SumoNet net)
    {
        (this.config, this.net) = (config, net);
        byNode = new(() => (net.Edges.ToLookup(edge => edge.From), net.Edges.ToLookup(edge => edge.To)));
        types["DEFAULT_BIKETYPE"] = [(DefaultCar with { Kind = VehicleKinds.OfVehicle("bicycle") }, 1)];
        types["DEFAULT_TAXITYPE"] = [(DefaultCar with { Kind = VehicleKinds.OfVehicle("taxi") }, 1)];
        foreach (var option in (string[])[SumoConfig.Additional, SumoConfig.Routes])
        {
            foreach (var file in config.FilesOf(option))
            {
                Order.Begin(isRouteFile: option == SumoConfig.Routes);
                SumoXml.Read(file, ReadElement);
            }
        }

        var scale = config.Time("scale") ?? 1;
        foreach (var departure in departures)
        {
            var mix = types.GetValueOrDefault(departure.Type, [(DefaultCar, 1)]);
            var total = mix.Sum(type => type.Weight) * departure.Ways.Sum(way => way.Weight);
            Unplaced += total > 0 ? 0 : 1;
            var earlier = Fleet.GetValueOrDefault(departure.Type)?.Vehicles ?? 0;
            Fleet[departure.Type] = new TypeInUse([.. mix.Select(type => type.Type.Kind).Distinct()], earlier + departure.Vehicles);
            if (Trips.Count + ((long)mix.Count * departure.Ways.Count) > MostTrips)
            {
                throw SumoXml.Problem(config.Path, null, $"Its trips, times their choices of route and type, come to more than {MostTrips:N0}.");
            }

            Trips.AddRange(
                from way in total > 0 ? departure.Ways : []
                from type in mix
                select new Trips(way.From, way.To, type.Type, departure.Begin, departure.End, scale * departure.Vehicles * way.Weight * type.Weight / total));
        }

        departures.Clear();
    }

    public List<Trips> Trips { get; } = [];

    /// <summary>By the id of a type or a distribution that some vehicle names.</summary>
    public Dictionary<string, TypeInUse> Fleet { get; } = [];

    /// <summary>How many vehicles enter in each way. Null stands for SUMO's default.</summary>
    public Dictionary<(string? Lane, string? Speed), double> Entering { get; } = [];

    public TypeDefinitions Types { get; } = new();

    public DepartureOrder Order { get; } = new();

    /// <summary>Trips and flows with no edges or no time to go by.</summary>
    public int Unplaced { get; private set; }

    /// <summary>The names of the elements met, such as <c>person</c> or <c>rerouter</c>.</summary>
    public HashSet<string> Elements { get; } = [];

    /// <summary>Whether there are people who travel outside a vehicle of their own.</summary>
    public bool HasPedestrians => Elements.Overlaps(["person", "personFlow"]);

    /// <summary>The files that <see cref="OutputFilter"/> would change.</summary>
    public HashSet<string> FilesWithOutputs { get; } = [];

    /// <summary>Whether a parameter gives some vehicles a device that changes their route on the way.</summary>
    public bool HasReroutingDevices { get; private set; }

    private void ReadElement(SumoXml xml)
    {
        Elements.Add(xml.Name);
        if (OutputFilter.Changes(xml))
        {
            FilesWithOutputs.Add(xml.Path);
        }

        net.NewerClasses.Read(xml);
        var definition = Types.Read(xml);
        parents[xml.Depth] = (xml.Name, xml["id"]);
        var (parent, parentId) = xml.Depth > 0 ? parents[xml.Depth - 1] : default;
        open = xml.Depth > openDepth ? open : null;
        switch (xml.Name)
        {
            case "vType":
                AddType(xml, definition!, parent == "vTypeDistribution" ? parentId : null);
                break;
            case "vTypeDistribution":
                types[xml.Required("id")] = Members(xml, "vTypes", types, (type, weight) => (type.Type, weight));
                break;
            case "routeDistribution":
                var members = Members(xml, "routes", routes, (way, weight) => way with { Weight = weight });
                open?.Ways = members;
                routes[xml["id"] ?? ""] = members;
                break;
            case "route":
                ReadRoute(xml, parent == "routeDistribution" ? routes[parentId ?? ""] : null);
                break;
            case "taz":
                var edges = SumoXml.Words(xml["edges"]).Select(id => Single(Edge(xml, id), 1)).ToList();
                zones[xml.Required("id")] = (edges, [.. edges]);
                break;
            case "tazSource" or "tazSink" when parent == "taz":
                (xml.Name == "tazSource" ? zones[parentId!].Sources : zones[parentId!].Sinks).Add(Single(Edge(xml, xml.Required("id")), xml.Number("weight") ?? 1));
                break;
            case "interval":
                interval = (xml.Time("begin"), xml.Time("end"));
                break;
            case "vehicle" or "trip" or "flow" when parent != "calibrator":
                ReadDeparture(xml, parent == "interval" ? interval : default);
                break;
            case "person" or "personFlow" when SumoXml.ParseTime(xml["depart"] ?? xml["begin"] ?? "") is { } seconds:
                Order.Meet(xml, seconds, vehicles: 0);
                break;
            case "param":
                HasReroutingDevices |= xml["key"]?.Contains("rerouting", StringComparison.Ordinal) ?? false;
                break;
        }
    }

    private void AddType(SumoXml xml, XElement definition, string? distribution)
    {
        string? Text(string attribute) => (string?)definition.Attribute(attribute);
        double? Number(string attribute) => xml.Number(attribute) ?? (Text(attribute) is { } text ? SumoXml.ParseNumber(text) : null);
        var type = new VehicleType(
            VehicleKinds.OfVehicle(Text("vClass") ?? "passenger"),
            Number("length") ?? DefaultCar.LengthMetres,
            Number("minGap") ?? DefaultCar.GapMetres,
            Number("tau") ?? DefaultCar.TauSeconds,
            Text("carFollowModel"));
        var id = Text("id")!;
        types[id] = [(type, Math.Max(0, Number("probability") ?? 1))];
        if (distribution is not null && distribution != id)
        {
            types[distribution].Add(types[id][0]);
        }
    }

    private static List<T> Members<T>(SumoXml xml, string attribute, Dictionary<string, List<T>> known, Func<T, double, T> weigh)
    {
        var weights = SumoXml.Words(xml["probabilities"]);
        return
        [
            .. SumoXml.Words(xml[attribute]).SelectMany((id, index) => known.GetValueOrDefault(id, []).Take(1)
                .Select(member => index < weights.Length ? weigh(member, Math.Max(0, SumoXml.ParseNumber(weights[index]) ?? 1)) : member)),
        ];
    }

    private void ReadRoute(SumoXml xml, List<Way>? distribution)
    {
        var weight = Math.Max(0, xml.Number("probability") ?? 1);
        var way = SumoXml.Words(xml["edges"]) is [var first, ..] edges
            ? new Way(Edge(xml, first), Edge(xml, edges[^1]), weight)
            : routes.GetValueOrDefault(xml["refId"] ?? "\0") is [var named, ..] ? named with { Weight = weight } : null;
        if (way is null)
        {
            return;
        }

        distribution?.Add(way);
        if (distribution is null && open is not null)
        {
            open.Ways = [way with { Weight = 1 }];
        }
        else if (xml["id"] is { } id)
        {
            routes[id] = [way with { Weight = weight > 0 ? weight : 1 }];
        }
    }

    private void ReadDeparture(SumoXml xml, (double? Begin, double? End) within)
    {
        var isFlow = xml.Name == "flow";
        var text = xml[isFlow ? "begin" : "depart"];
        if (text is "triggered" or "containerTriggered" or "split")
        {
            Unplaced++;
            return;
        }

        var begin = text is "begin" or "now" ? config.BeginSeconds : xml.Time(isFlow ? "begin" : "depart") ?? within.Begin ?? config.BeginSeconds;
        var (end, vehicles) = isFlow ? FlowSpan(xml, begin, xml.Time("end") ?? within.End) : (begin, 1);
        var ways = xml["route"] is { } route
            ? routes.GetValueOrDefault(route) ?? throw xml.Problem($"There is no route '{route}'.")
            : End(xml, "from") is { } from && (End(xml, "to") ?? (xml["from"] is null ? null : from)) is { } to ? [new Way(from, to, 1)] : [];
        (open, openDepth) = (new Departure(xml["type"] ?? DefaultType, begin, end, vehicles) { Ways = ways }, xml.Depth);
        departures.Add(open);
        var manner = (xml["departLane"], xml["departSpeed"]);
        Entering[manner] = Entering.GetValueOrDefault(manner) + vehicles;
        if (text is not "now")
        {
            Order.Meet(xml, begin, vehicles);
        }
    }

    private (double End, double Vehicles) FlowSpan(SumoXml xml, double begin, double? end)
    {
        var number = xml.Number("number");
        var rate = ((xml.Number("vehsPerHour") ?? xml.Number("perHour")) / 3600) ?? xml.Number("probability")
            ?? (xml["period"] is ['e', 'x', 'p', '(', .. var poisson, ')'] ? SumoXml.ParseNumber(poisson) : 1 / xml.Time("period"));
        if (rate is < 0 or > 1000 || number < 0 || (rate ?? number) is null)
        {
            throw xml.Problem("A flow needs a number, a period, a probability or vehsPerHour, none of them negative.");
        }

        var last = Math.Max(begin, end ?? (rate > 0 ? begin + (number / rate) : null) ?? config.EndSeconds ?? begin + DefaultFlowSeconds);
        return (last, number ?? rate!.Value * (last - begin));
    }

    /// <summary>SUMO picks the edge of a zone or junction that gives the fastest route. The forecast takes its main one.</summary>
    private SumoEdge? End(SumoXml xml, string end)
    {
        if (xml[end] is { } id)
        {
            return Edge(xml, id);
        }

        if (xml[end + "Taz"] is { } name && zones.TryGetValue(name, out var zone))
        {
            return (end == "from" ? zone.Sources : zone.Sinks).MaxBy(way => way.Weight)?.From;
        }

        return (xml[end + "Junction"] ?? xml[end + "Taz"]) is { } node
            ? (end == "from" ? byNode.Value.Leaving : byNode.Value.Arriving)[node].MaxBy(edge => edge.Lanes.Count)
            : null;
    }

    private SumoEdge Edge(SumoXml xml, string id) => net.EdgesById.GetValueOrDefault(id) ?? throw xml.Problem($"The network has no edge '{id}'.");

    private static Way Single(SumoEdge edge, double weight) => new(edge, edge, weight);

    private sealed record Way(SumoEdge From, SumoEdge To, double Weight);

    private sealed record Departure(string Type, double Begin, double End, double Vehicles)
    {
        public required List<Way> Ways { get; set; }
    }
}
