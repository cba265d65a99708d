using System.Text.RegularExpressions;

namespace TrafficPlatform.Sumo;

/// <summary>What the files of an upload may refer to and hold, beyond what <see cref="OutputFilter"/> takes out of any file.</summary>
internal sealed partial class UploadRules(ZipNames names, SumoArchiveLimits limits) : ICopyRules
{
    private const string Device = "device";

    /// <summary>Devices that reach a file only through parameters that say so. Each SUMO release adds others, which may not.</summary>
    private static readonly string[] Devices =
    [
        "rerouting", "glosa", "driverstate", "bluelight", "taxi", "friction", "toc", "battery", "elechybrid", "stationfinder",
        "tripinfo", "vehroute", "emissions", "fcd", "btsender", "btreceiver",
    ];

    private readonly Dictionary<string, string> originalNames = [];
    private int references;
    private long bytes;

    /// <summary>The files that have been admitted, in that order.</summary>
    public List<string> Admitted { get; } = [];

    /// <summary>The keys of the parameters that were left out, although they may change traffic.</summary>
    public SortedSet<string> DroppedParameters { get; } = new(StringComparer.Ordinal);

    public void Copying(string path, string name) => originalNames[name] = Path.GetFileName(path);

    /// <summary>A place that starts with the name of a copy, under the name that the file has in the zip.</summary>
    public string WithOriginalName(string place) =>
        place.Split(',', 2) is [var copy, var rest] && originalNames.TryGetValue(copy, out var name) ? $"{name},{rest}" : place;

    /// <summary>Shapes and points of interest are only drawn, and may name pictures.</summary>
    public bool Drops(SumoXml xml, string? parent)
    {
        // A signal program's parameters are its rings, gaps and detectors, whose ids may hold any character.
        if (xml.Name != "param" || parent == "tlLogic")
        {
            return xml.Name is "poi" or "poly";
        }

        var key = xml["key"] ?? "";
        var isSafe = UploadOptions.IsPlain(xml["value"] ?? "") && (DeviceOf(key) is not { } device || Devices.Contains(device));

        // SUMO's own keys have the form model.setting. Others are the user's notes, such as a street's name.
        if (!isSafe && key.Contains('.', StringComparison.Ordinal))
        {
            DroppedParameters.Add(key);
        }

        return !isSafe;
    }

    /// <summary>An emission class can be a path. PROJ reads files through keys such as +init, and "!" is no projection.</summary>
    public string? Value(string attribute, string value) => attribute switch
    {
        "emissionClass" => null,
        "projParameter" when !PlainProjection().IsMatch(value) => "!",
        _ => value,
    };

    /// <summary>Lets a file be read if the zip holds it. The refusal is the same whether or not it exists elsewhere.</summary>
    public string Locate(string path, Func<string, InputException> problem)
    {
        path = names.Find(path) ?? throw problem(
            $"'{Path.GetFileName(path)}' is not in the zip at that path. An upload can refer only to its own files, by relative paths.");
        using var content = SumoXml.Open(path);
        var buffer = new byte[1 << 16];
        for (int count; (count = content.Read(buffer)) > 0;)
        {
            bytes += count;
        }

        if (++references > limits.Files || bytes > limits.UnpackedBytes)
        {
            throw problem($"With each counted as often as it is named, the files come to more than {limits.Files:N0} or to more than {limits.UnpackedBytes:N0} bytes.");
        }

        Admitted.Add(path);
        return path;
    }

    /// <summary>The device that a key such as <c>has.taxi.device</c> or <c>device.taxi.end</c> is about, or null.</summary>
    private static string? DeviceOf(string key) =>
        key.Split('.') is [_, var name, ..] parts && parts.Any(part => part.EndsWith(Device, StringComparison.Ordinal)) ? name : null;

    [GeneratedRegex(@"\A( ?\+(proj|zone|south|ellps|datum|units|no_defs|lat_\w+|lon_\w+|k|k_0|x_0|y_0|a|b|towgs84)(=[-.,\w]+)?)+\z")]
    private static partial Regex PlainProjection();
}
