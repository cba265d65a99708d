using System.Xml;
using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

/// <summary>What a .sumocfg says about the simulation. SUMO never sees the file itself, only one written from this.</summary>
/// <param name="Files">Full paths, by the option that names them.</param>
/// <param name="Options">The options that change how traffic behaves.</param>
/// <param name="Ignored">The others: outputs, logs, the window, the seed and the TraCI server.</param>
internal sealed record SumoConfig(
    string Path,
    IReadOnlyDictionary<string, string[]> Files,
    IReadOnlyDictionary<string, string> Options,
    IReadOnlyList<string> Ignored)
{
    public const string Net = "net-file";
    public const string Routes = "route-files";
    public const string Additional = "additional-files";

    private static readonly string[] FileOptions = [Net, Routes, Additional, "weight-files", "load-state", "gui-settings-file"];

    private static readonly string[] TrafficOptions =
    [
        "begin", "end", "step-", "weight-attribute", "weights.", "load-state.", "junction-taz", "extrapolate-departpos", "lateral-resolution",
        "route-steps", "no-internal-links", "ignore-", "collision.", "max-num-vehicles", "max-depart-delay", "scale", "time-to-",
        "waiting-time-memory", "startup-wait-threshold", "sloppy-insert", "eager-insert", "emergency-insert", "random-depart-offset",
        "lanechange.", "tls.", "railsignal", "railway.", "default.", "parking.", "use-stop-", "pedestrian.model", "pedestrian.striping.", "ride.",
        "persontrip.", "routing-algorithm", "device.rerouting.", "person-device.rerouting.", "device.glosa.", "device.driverstate.",
        "device.bluelight.", "device.taxi.", "device.friction.", "thread-rngs",
    ];

    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["n"] = Net,
        ["net"] = Net,
        ["r"] = Routes,
        ["routes"] = Routes,
        ["a"] = Additional,
        ["additional"] = Additional,
        ["w"] = "weight-files",
        ["weights"] = "weight-files",
        ["b"] = "begin",
        ["e"] = "end",
        ["s"] = "route-steps",
        ["carfollow.model"] = "default.carfollowmodel",
        ["with-taz"] = "device.rerouting.with-taz",
    };

    public string NetFile => Files[Net][0];

    public double BeginSeconds => Time("begin") ?? 0;

    /// <summary>Null if the run lasts until the last vehicle arrives.</summary>
    public double? EndSeconds => Time("end") is >= 0 and var end ? end : null;

    public double StepSeconds => Time("step-length") ?? 1;

    public static SumoConfig Read(string path)
    {
        path = System.IO.Path.GetFullPath(path);
        Dictionary<string, string[]> files = [];
        Dictionary<string, string> options = [];
        List<string> ignored = [];
        var name = "";
        SumoXml.Scan(path, xml =>
        {
            var isTag = xml.Reader.NodeType == XmlNodeType.Element;
            name = isTag ? Synonyms.GetValueOrDefault(xml.Name, xml.Name.Replace("device.routing.", "device.rerouting.", StringComparison.Ordinal)) : name;
            var value = (isTag ? xml["value"] ?? xml["v"] : xml.Reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA ? xml.Reader.Value : null)?.Trim();
            if (string.IsNullOrEmpty(value))
            {
                return;
            }

            if (FileOptions.Contains(name))
            {
                files[name] = [.. value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(file => Locate(xml, file))];
            }
            else if (ChangesTraffic(name))
            {
                options[name] = value;
            }
            else
            {
                ignored.Add(name);
            }
        });

        var config = new SumoConfig(path, files, options, ignored);
        config.Check();
        return config;
    }

    /// <summary>Writes a configuration that holds exactly these options.</summary>
    public static void Write(string path, IEnumerable<KeyValuePair<string, string>> options) =>
        new XElement("configuration", options.Select(option => new XElement(option.Key, new XAttribute("value", option.Value)))).Save(path);

    public string[] FilesOf(string option) => Files.GetValueOrDefault(option, []);

    public double? Time(string option) => Options.TryGetValue(option, out var text)
        ? SumoXml.ParseTime(text) ?? throw SumoXml.Problem(Path, option, $"'{text}' is not a number.")
        : null;

    public bool IsOn(string option) => Options.GetValueOrDefault(option)?.ToLowerInvariant() is "true" or "1" or "yes" or "on" or "x" or "t";

    private static bool ChangesTraffic(string option) =>
        TrafficOptions.Any(start => option.StartsWith(start, StringComparison.Ordinal))
        && !option.Contains("output", StringComparison.Ordinal) && !option.Contains(':') && option != "step-log.period";

    /// <summary>SUMO saves a space in a file name as %20.</summary>
    private static string Locate(SumoXml xml, string name) =>
        File.Exists(xml.Resolve(name)) || name.Contains("%00", StringComparison.Ordinal) ? xml.Resolve(name) : xml.Resolve(Uri.UnescapeDataString(name));

    private void Check()
    {
        if (FilesOf(Net).Length != 1)
        {
            throw SumoXml.Problem(Path, null, "A SUMO configuration names one network, as in <net-file value=\"city.net.xml\"/>.");
        }

        if (StepSeconds is < 0.001 or > 1)
        {
            throw SumoXml.Problem(Path, "step-length", "It has to be from 0.001 to 1 s, because signals are controlled every second.");
        }

        if (BeginSeconds < 0 || EndSeconds <= BeginSeconds)
        {
            throw SumoXml.Problem(Path, "begin", "It has to be at least 0, and before 'end'.");
        }
    }
}
