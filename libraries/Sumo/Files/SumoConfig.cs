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
    public const string Step = "step-length";

    public string NetFile => Files[Net][0];

    /// <summary><see cref="Files"/> without the window's settings.</summary>
    public IEnumerable<KeyValuePair<string, string[]>> TrafficFiles =>
        Files.Where(option => option.Key != SumoOptions.GuiSettings && option.Value.Length > 0);

    public double BeginSeconds => Time("begin") ?? 0;

    /// <summary>Null if the run lasts until the last vehicle arrives.</summary>
    public double? EndSeconds => Time("end") is >= 0 and var end ? end : null;

    public double StatedStepSeconds => Time(Step) ?? 1;

    /// <summary>
    /// The longest step that divides a second and is no longer than the stated one. Signals change on whole seconds, and under any
    /// other step SUMO would start some yellows late and end them on time.
    /// </summary>
    public double StepSeconds
    {
        get
        {
            // SUMO counts time in milliseconds.
            const int PerSecond = 1000;
            var stated = Math.Clamp((int)Math.Round(PerSecond * StatedStepSeconds), 1, PerSecond);
            return Enumerable.Range(1, stated).Last(milliseconds => PerSecond % milliseconds == 0) / (double)PerSecond;
        }
    }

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
            name = isTag ? SumoOptions.NameOf(xml.Name) : name;
            var value = (isTag ? xml["value"] ?? xml["v"] : xml.Reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA ? xml.Reader.Value : null)?.Trim();
            if (string.IsNullOrEmpty(value))
            {
                return;
            }

            if (SumoOptions.Files.Contains(name))
            {
                files[name] = [.. value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(file => Locate(xml, file))];
            }
            else if (SumoOptions.ChangesTraffic(name))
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
    public static void Write(string path, IEnumerable<KeyValuePair<string, string>> options) => ToXml(options).Save(path);

    public static XElement ToXml(IEnumerable<KeyValuePair<string, string>> options) =>
        new("configuration", options.Select(option => new XElement(option.Key, new XAttribute("value", option.Value))));

    public string[] FilesOf(string option) => Files.GetValueOrDefault(option, []);

    public double? Time(string option) => Options.TryGetValue(option, out var text)
        ? SumoXml.ParseTime(text) ?? throw SumoXml.Problem(Path, option, $"'{text}' is not a number.")
        : null;

    public bool IsOn(string option) => Options.GetValueOrDefault(option)?.ToLowerInvariant() is "true" or "1" or "yes" or "on" or "x" or "t";

    /// <summary>SUMO saves a space in a file name as %20.</summary>
    private static string Locate(SumoXml xml, string name) =>
        File.Exists(xml.Resolve(name)) || name.Contains("%00", StringComparison.Ordinal) ? xml.Resolve(name) : xml.Resolve(Uri.UnescapeDataString(name));

    private void Check()
    {
        if (FilesOf(Net).Length != 1)
        {
            var slip = Ignored.FirstOrDefault(option => SumoOptions.Meant(option) == Net);
            throw SumoXml.Problem(Path, slip, "A SUMO configuration names one network, as in <net-file value=\"city.net.xml\"/>.");
        }

        if (StatedStepSeconds is < 0.001 or > 1)
        {
            throw SumoXml.Problem(Path, Step, "It has to be from 0.001 to 1 s, because signals are controlled every second.");
        }

        if (BeginSeconds < 0 || EndSeconds <= BeginSeconds)
        {
            throw SumoXml.Problem(Path, "begin", "It has to be at least 0, and before 'end'.");
        }
    }
}
