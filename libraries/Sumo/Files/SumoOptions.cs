namespace TrafficPlatform.Sumo;

/// <summary>Sorts the options of a SUMO configuration by what they do. Each entry of a list stands for all that start with it.</summary>
internal static class SumoOptions
{
    public const string GuiSettings = "gui-settings-file";

    public static readonly string[] Files =
        [SumoConfig.Net, SumoConfig.Routes, SumoConfig.Additional, "weight-files", "load-state", GuiSettings];

    private static readonly string[] Traffic =
    [
        "begin", "end", "step-", "weight-attribute", "weights.", "load-state.", "junction-taz", "extrapolate-departpos",
        "lateral-resolution", "route-steps", "no-internal-links", "ignore-", "collision.", "max-num-vehicles", "max-depart-delay", "scale",
        "time-to-", "waiting-time-memory", "startup-wait-threshold", "sloppy-insert", "eager-insert", "emergency-insert",
        "random-depart-offset", "lanechange.", "tls.", "railsignal", "railway.", "default.", "parking.", "use-stop-", "pedestrian.model",
        "pedestrian.striping.", "ride.", "persontrip.", "routing-algorithm", "replay-rerouting", "device.rerouting.",
        "person-device.rerouting.", "device.glosa.", "device.driverstate.", "device.bluelight.", "device.taxi.", "device.friction.",
        "device.toc.", "thread-rngs",
    ];

    /// <summary>Logs, devices that only record, the window, the TraCI server and the seed, which each run sets itself.</summary>
    private static readonly string[] Harmless =
    [
        "configuration-file", "save-", "write-", "precision", "human-readable-time", "netstate", "ndump", "summary", "tripinfo",
        "vehroute", "statistic", "verbose", "print-options", "xml-validation", "no-warnings", "aggregate-warnings", "log",
        "message-log", "error-log", "duration-log", "no-duration-log", "no-step-log", "step-log", "language", "threads",
        "emergencydecel.warning-threshold", "emissions.", "phemlight", "device.emissions.", "device.bt", "device.ssm.", "device.fcd.",
        "device.tripinfo.", "device.vehroute.", "device.battery.", "person-device.bt", "person-device.fcd.", "astar.", "remote-port",
        "num-clients", "seed", "random", "quit-on-end", "game", "start", "delay", "breakpoints", "edgedata-files", "demo",
        "disable-textures", "registry-viewport", "window-", "tracker-interval", "osg-view", "gui-", "selection-file",
        "alternative-net-file",
    ];

    /// <summary>The whole names that a slip is compared with.</summary>
    private static readonly string[] Usual =
    [
        .. Files, .. Traffic.Where(name => char.IsLetter(name[^1])), "step-length", "time-to-teleport", "ignore-route-errors",
        "ignore-junction-blocker", "collision.action", "tls.all-off", "device.rerouting.probability", "device.rerouting.period",
    ];

    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["n"] = SumoConfig.Net,
        ["net"] = SumoConfig.Net,
        ["r"] = SumoConfig.Routes,
        ["routes"] = SumoConfig.Routes,
        ["a"] = SumoConfig.Additional,
        ["additional"] = SumoConfig.Additional,
        ["w"] = "weight-files",
        ["weights"] = "weight-files",
        ["b"] = "begin",
        ["e"] = "end",
        ["s"] = "route-steps",
        ["v"] = "verbose",
        ["l"] = "log",
        ["W"] = "no-warnings",
        ["carfollow.model"] = "default.carfollowmodel",
        ["with-taz"] = "device.rerouting.with-taz",
    };

    /// <summary>An option's full and current name.</summary>
    public static string NameOf(string tag) =>
        Synonyms.GetValueOrDefault(tag, tag.Replace("device.routing.", "device.rerouting.", StringComparison.Ordinal));

    public static bool ChangesTraffic(string option) =>
        StartsWithAny(option, Traffic) && !Records(option) && !option.Contains(':') && option != "step-log.period";

    /// <summary>Whether leaving an option out is known to change nothing in the traffic.</summary>
    public static bool IsHarmless(string option) => Records(option) || StartsWithAny(option, Harmless);

    /// <summary>The option that a misspelt one probably stands for, or null.</summary>
    public static string? Meant(string option) => NearestWord.To(option, Usual);

    private static bool Records(string option) =>
        option.Contains("output", StringComparison.Ordinal) || option.EndsWith(".file", StringComparison.Ordinal);

    private static bool StartsWithAny(string option, string[] starts) =>
        starts.Any(start => option.StartsWith(start, StringComparison.Ordinal));
}
