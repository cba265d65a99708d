using System.Text.RegularExpressions;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>What forms call the settings of a scenario.</summary>
internal static class SettingTitles
{
    public static string Of(string path) => Words(path.Split('.')[^1]);

    /// <summary>"cavHeadwaySeconds" becomes "CAV headway (s)".</summary>
    public static string Words(string key)
    {
        var words = Regex.Replace(key, "[A-Z]", capital => " " + capital.Value.ToLowerInvariant());
        words = Regex.Replace(words, @"\b(cacc|cav|hdv|milp|mip)", acronym => acronym.Value.ToUpperInvariant());
        words = Regex.Replace(words, " (metres per second|seconds|metres|vehicles)$", unit => unit.Groups[1].Value switch
        {
            "seconds" => " (s)",
            "metres" => " (m)",
            "vehicles" => " (veh)",
            _ => " (m/s)",
        });
        return char.ToUpperInvariant(words[0]) + words[1..];
    }
}
