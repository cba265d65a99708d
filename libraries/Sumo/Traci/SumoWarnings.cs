using System.Text.RegularExpressions;
using static System.FormattableString;

namespace TrafficPlatform.Sumo;

/// <summary>Groups and counts the warnings that SUMO prints. Those that differ only in names and figures are of one kind.</summary>
internal sealed partial class SumoWarnings
{
    private const string Prefix = "Warning: ";

    /// <summary>Any further kinds are counted together.</summary>
    private const int MostKinds = 30;

    private const int MostExamples = 3;
    private const int LongestLine = 300;
    private const string OtherKinds = "Others";

    private readonly OrderedDictionary<string, (int Count, List<string> Examples)> kinds = [];

    /// <returns>False if the line is no warning.</returns>
    public bool Add(string line)
    {
        if (!line.StartsWith(Prefix, StringComparison.Ordinal))
        {
            return false;
        }

        var text = line[Prefix.Length..Math.Min(line.Length, LongestLine)];
        var kind = Particulars().Replace(text, "*").TrimEnd('.', '!');
        kind = kinds.ContainsKey(kind) || kinds.Count < MostKinds ? kind : OtherKinds;
        var (count, examples) = kinds.GetValueOrDefault(kind, (0, []));
        examples.AddRange(count < MostExamples ? [text] : []);
        kinds[kind] = (count + 1, examples);
        return true;
    }

    /// <summary>In the order in which each kind first came.</summary>
    public IEnumerable<RunWarning> ToWarnings() => kinds.Select(kind => new RunWarning(
        WarningCodes.SumoWarning,
        Invariant($"Warnings of this kind: {kind.Value.Count:N0} ({string.Join(' ', kind.Value.Examples)}) {Advice(kind.Key)}"),
        $"SUMO, {Heading(kind.Key)}"));

    /// <summary>A kind's own words, up to the list of figures that most warnings end with.</summary>
    private static string Heading(string kind) => Trailer().Replace(kind, "");

    private static string Advice(string kind) => kind switch
    {
        _ when kind.Contains("emergency", StringComparison.Ordinal) => "Check the yellow times, speeds and vehicle types there.",
        _ when kind.Contains("should be sorted", StringComparison.Ordinal) => "Sort the file by departure.",
        _ when kind.Contains("eleport", StringComparison.Ordinal) => "Watch these places with --gui.",
        _ => "Check these parts of the SUMO files.",
    };

    [GeneratedRegex(@"'[^']*'|-?\d+([.:]\d+)*")]
    private static partial Regex Particulars();

    [GeneratedRegex(@"(,| with|,? at)? \w+=.*$")]
    private static partial Regex Trailer();
}
