namespace TrafficPlatform.Scenarios;

/// <summary>Helps a message quote what a user typed and suggest what they meant.</summary>
public static class Spelling
{
    private const int LongestCompared = 64;

    /// <summary>" Did you mean 'x'?" for the nearest candidate, or nothing if none is near.</summary>
    public static string Hint(string word, IEnumerable<string> candidates) =>
        Nearest(word, candidates) is { } nearest ? $" Did you mean {Quote(nearest)}?" : "";

    /// <summary>The text in quotes, shortened, and without characters that would steer a terminal.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > 80 ? text[..77] + "..." : text)}'";

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    internal static string? Nearest(string word, IEnumerable<string> candidates)
    {
        if (word.Length is 0 or > LongestCompared)
        {
            return null;
        }

        var typed = word.ToLowerInvariant();
        string? best = null;
        var bound = ((typed.Length + 1) / 3) + 1;
        foreach (var candidate in candidates)
        {
            // A name without its unit, such as 'length' for 'lengthMetres', is as near as one slip.
            var distance = typed.Length >= 4 && candidate.Length > typed.Length && candidate.StartsWith(typed, StringComparison.OrdinalIgnoreCase) ? 1
                : Math.Abs(candidate.Length - typed.Length) < bound ? Distance(typed, candidate.ToLowerInvariant())
                : bound;
            if (distance < bound)
            {
                (best, bound) = (candidate, distance);
            }
        }

        return best;
    }

    /// <summary>A key reduced to its letters and digits, so that <c>From_Min</c> and <c>fromMin</c> are the same.</summary>
    internal static string Fold(string key) => string.Concat(key.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours.</summary>
    private static int Distance(string a, string b)
    {
        var width = b.Length + 1;
        Span<byte> cost = stackalloc byte[(a.Length + 1) * width];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                var at = (i * width) + j;
                var best = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(cost[at - 1], cost[at - width]) + 1, cost[at - width - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                var swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                cost[at] = (byte)(swapped ? Math.Min(best, cost[at - (2 * width) - 2] + 1) : best);
            }
        }

        return cost[^1];
    }
}
