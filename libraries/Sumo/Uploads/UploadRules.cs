using System.Text.RegularExpressions;

namespace TrafficPlatform.Sumo;

/// <summary>What the files of an upload may refer to and hold, beyond what <see cref="OutputFilter"/> takes out of any file.</summary>
/// <param name="files">The full paths of the zip's files.</param>
internal sealed partial class UploadRules(IReadOnlySet<string> files, SumoArchiveLimits limits)
{
    /// <summary>Parameters that only change behaviour. Devices read and write files through others, and each SUMO release adds some.</summary>
    private static readonly string[] Parameters =
    [
        "max-gap", "detector-gap", "passing-time", "inactive-threshold", "jam-threshold", "detector-length", "detectorRange", "minTimeloss",
        "cycleTime", "coordinated", "has.rerouting.device", "device.rerouting.probability", "device.rerouting.period", "device.rerouting.pre-period",
    ];

    private int references;
    private long bytes;

    /// <summary>Shapes and points of interest are only drawn, and may name pictures.</summary>
    public static bool Drops(SumoXml xml) => xml.Name is "poi" or "poly" || (xml.Name == "param" && !Parameters.Contains(xml["key"]));

    /// <summary>PROJ reads files through keys such as +init and +nadgrids. SUMO takes "!" as no projection.</summary>
    public static string Projection(string text) => PlainProjection().IsMatch(text) ? text : "!";

    /// <summary>Lets a file be read if the zip holds it. The refusal is the same whether or not it exists elsewhere.</summary>
    public void Admit(string path, Func<string, InputException> problem)
    {
        if (!files.Contains(path))
        {
            throw problem($"'{Path.GetFileName(path)}' is not in the zip at that path. An upload can refer only to its own files, by relative paths.");
        }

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
    }

    [GeneratedRegex(@"\A( ?\+(proj|zone|south|ellps|datum|units|no_defs|lat_\w+|lon_\w+|k|k_0|x_0|y_0|a|b|towgs84)(=[-.,\w]+)?)+\z")]
    private static partial Regex PlainProjection();
}
