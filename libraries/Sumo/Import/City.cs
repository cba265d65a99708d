namespace TrafficPlatform.Sumo;

/// <summary>A SUMO scenario as read from its files, with the scenario that describes it. Nothing changes it once it is read.</summary>
internal sealed class City
{
    private const int LongestRunSeconds = 604_800;

    /// <summary>Where calibration starts: the usual 1,800 veh/h of an urban lane, and a little more for drivers that do not dawdle.</summary>
    private static readonly ControlSettings Urban = new() { HdvHeadwaySeconds = 2, CavHeadwaySeconds = 1.7, SaturationFlow = 1800 };

    /// <summary>The city read last. A run loads its scenario and then starts its plant, and a comparison does so many times.</summary>
    private static City? recent;

    private readonly (long, DateTime)[] stamps;

    private City(SumoConfig config)
    {
        Config = config;
        stamps = Stamps(config);
        var net = NetReader.Read(config.NetFile, config.FilesOf(SumoConfig.Additional));
        var demand = new DemandReader(config, net);
        Map = RoadMap.Merge(net, demand.Trips.Aggregate(VehicleKinds.Passenger, (kinds, trips) => kinds | trips.Type.Kind));
        if (Map.Links.Count == 0)
        {
            throw SumoXml.Problem(config.NetFile, null, "It has no road that vehicles may use.");
        }

        Plans = net.Programs.Values.Select(program => config.IsOn("tls.all-off") ? null : StagePlan.Of(program, config.BeginSeconds))
            .OfType<StagePlan>().ToDictionary(plan => plan.Program.Id);
        var roads = new RoadBuilder(Map, Plans);
        var vehicles = MeanCar(demand.Trips);
        var scenario = new Scenario
        {
            Name = NameOf(config.Path),
            Description = $"Imported from {Path.GetFileName(config.Path)}.",
            DurationSeconds = Duration(config, demand.Trips),
            Junctions = roads.Junctions(),
            Links = roads.Links(vehicles.LengthMetres + vehicles.StandstillGapMetres),
            Control = Urban,
            Vehicles = vehicles,
            SumoConfig = config.Path,
        };
        if (scenario.Links.CountBy(link => link.Id).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw SumoXml.Problem(config.NetFile, null, $"Two edges would both be called '{twice}'. Take '>' out of the ids.");
        }

        var (flows, stranded) = DemandBuilder.Build(demand.Trips, Map, new Network(scenario), config.BeginSeconds, scenario.DurationSeconds);
        Scenario = scenario with { Demand = flows };
        AlwaysRed = roads.AlwaysRed;
        FilesWithOutputs = [.. demand.FilesWithOutputs, .. net.NamesOutputs ? [config.NetFile] : Array.Empty<string>()];
        ChangesRoutes = demand.HasReroutingDevices || demand.Elements.Contains("rerouter") || config.Time("device.rerouting.period") > 0;

        // Included files have no stamp, so a city that has any is read afresh each time.
        stamps = demand.Elements.Contains("include") ? [] : stamps;
        Notes = [.. ImportNotes.Of(this, demand, stranded)];
    }

    public SumoConfig Config { get; }

    public RoadMap Map { get; }

    public IReadOnlyDictionary<string, StagePlan> Plans { get; }

    public Scenario Scenario { get; }

    public IReadOnlySet<SumoConnection> AlwaysRed { get; }

    public HashSet<string> FilesWithOutputs { get; }

    /// <summary>Whether SUMO itself may reroute a vehicle on its way.</summary>
    public bool ChangesRoutes { get; }

    public IReadOnlyList<string> Notes { get; }

    public static City Read(string configPath)
    {
        var config = SumoConfig.Read(configPath);
        if (recent is { } known && known.Config.Path == config.Path && known.stamps.SequenceEqual(Stamps(config)))
        {
            return known;
        }

        return recent = new City(config);
    }

    private static (long, DateTime)[] Stamps(SumoConfig config) =>
        [.. config.Files.Values.SelectMany(files => files).Append(config.Path).Select(path => new FileInfo(path)).Select(file => (file.Exists ? file.Length : -1, file.LastWriteTimeUtc))];

    /// <summary>SUMO's own tools give every scenario the same few file names, so there the folder tells more.</summary>
    public static string NameOf(string path)
    {
        var name = Path.GetFileName(path).Replace(".gz", "", StringComparison.OrdinalIgnoreCase);
        name = Path.GetFileNameWithoutExtension(name);
        return name is "run" or "osm" or "" && Path.GetFileName(Path.GetDirectoryName(path)) is { Length: > 0 } folder ? folder : name;
    }

    private static int Duration(SumoConfig config, List<Trips> demand)
    {
        var last = demand.Select(trips => trips.EndSeconds + (trips.EndSeconds > trips.BeginSeconds ? 0 : 1)).DefaultIfEmpty().Max();
        var seconds = config.EndSeconds - config.BeginSeconds ?? 60 * Math.Max(1, Math.Ceiling((last - config.BeginSeconds) / 60));
        return (int)Math.Clamp(Math.Ceiling(seconds), 1, LongestRunSeconds);
    }

    private static VehicleSettings MeanCar(List<Trips> demand)
    {
        var cars = demand.Where(trips => trips.Type.Kind.IsCar && trips.Vehicles > 0).ToList();
        double Mean(Func<VehicleType, double> value, double otherwise, double least, double most) => cars.Count == 0
            ? otherwise
            : Math.Clamp(Math.Round(cars.Sum(trips => trips.Vehicles * value(trips.Type)) / cars.Sum(trips => trips.Vehicles), 2), least, most);
        return new VehicleSettings
        {
            LengthMetres = Mean(type => type.LengthMetres, 5, 1, 30),
            StandstillGapMetres = Mean(type => type.GapMetres, 2.5, 0.1, 10),
            HdvReactionSeconds = Mean(type => type.TauSeconds, 1, 0.3, 5),
        };
    }
}
