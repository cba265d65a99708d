using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace TrafficPlatform.Sumo;

/// <summary>A SUMO's release. The number of its TraCI API does not tell it: API 20 is every release from 1.2 to 1.18.</summary>
/// <param name="Text">Such as <c>1.15.0</c>, or <c>v1_18_0+0508-22637e2f52c</c> for a build between releases.</param>
internal sealed partial record SumoVersion(string Text)
{
    private static readonly Version OldestTested = new(1, 15);

    /// <summary>By the program's file and the time at which it was written.</summary>
    private static readonly ConcurrentDictionary<(string, DateTime), SumoVersion> Known = [];

    /// <exception cref="SumoException">SUMO is not installed, or does not start.</exception>
    public static SumoVersion Installed
    {
        get
        {
            var program = SumoProcess.Find("sumo");
            return Known.GetOrAdd((program, File.GetLastWriteTimeUtc(program)), _ => Parse(SumoProcess.OutputOf("sumo", "--version")));
        }
    }

    public IEnumerable<RunWarning> Warnings => IsBefore(OldestTested)
        ? [new(WarningCodes.SumoVersion, $"SUMO {Text} is older than any that is tested. Install {OldestTested} or later.", "SUMO")]
        : [];

    /// <param name="banner">What <c>sumo --version</c> prints.</param>
    public static SumoVersion Parse(string banner) => new(Number().Match(banner) is { Success: true } found ? found.Value : "unknown");

    /// <summary>A version that cannot be read is taken to be a recent one.</summary>
    public bool IsBefore(Version release) =>
        Number().Match(Text) is { Success: true } found && Version.Parse($"{found.Groups[1]}.{found.Groups[2]}") < release;

    [GeneratedRegex(@"v?(\d{1,3})[._](\d{1,3})[._]\d\S*")]
    private static partial Regex Number();
}
