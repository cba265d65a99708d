using System.Text.RegularExpressions;

namespace TrafficPlatform.Sumo;

/// <summary>Which of the options that change traffic an upload may set: all that can reach no file, host or undue memory.</summary>
internal static partial class UploadOptions
{
    /// <summary>Options whose value decides how much memory or time SUMO takes. For some, 0 and less turn the feature off.</summary>
    private static readonly Dictionary<string, (double Least, double Most)> Bounds = new()
    {
        ["step-length"] = (0.1, 1),
        ["scale"] = (0, 100),
        ["lateral-resolution"] = (0.05, 100),
        ["pedestrian.striping.stripe-width"] = (0.05, 100),
        ["pedestrian.striping.walkingarea-detail"] = (0, 100),
        ["device.rerouting.adaptation-steps"] = (0, 10_000),
        ["thread-rngs"] = (0, 1024),
    };

    /// <exception cref="InputException">A value is past its bound.</exception>
    public static Dictionary<string, string> Passed(SumoConfig config)
    {
        foreach (var (option, (least, most)) in Bounds)
        {
            if (config.Time(option) is > 0 and var value && (value < least || value > most))
            {
                var bound = value < least ? $"at least {SumoXml.Format(least)}" : $"at most {SumoXml.Format(most)}";
                var unit = option == "step-length" ? " s" : "";
                throw SumoXml.Problem(config.Path, option, $"In an upload it has to be {bound}{unit}.");
            }
        }

        return config.Options.Where(option => IsSafe(option.Key, option.Value)).ToDictionary();
    }

    /// <summary>Whether a value is numbers or words, which could name nothing outside SUMO's own working folder.</summary>
    public static bool IsPlain(string value) => PlainValue().IsMatch(value) && !value.Contains("..", StringComparison.Ordinal);

    /// <summary>The other pedestrian models call a server, or write files.</summary>
    private static bool IsSafe(string option, string value) =>
        IsPlain(value) && !ReachesOut().IsMatch(option) && (option != "pedestrian.model" || value is "striping" or "nonInteracting");

    [GeneratedRegex(@"\A[-+\w.,:;#() ]*\z")]
    private static partial Regex PlainValue();

    [GeneratedRegex("file|path|dir|address|threads|emission", RegexOptions.IgnoreCase)]
    private static partial Regex ReachesOut();
}
