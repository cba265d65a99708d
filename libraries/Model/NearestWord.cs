namespace TrafficPlatform.Model;

/// <summary>Finds the name that a user meant.</summary>
public static class NearestWord
{
    private const int LongestCompared = 64;

    /// <summary>The candidate that is fewest slips away, or null if none is near.</summary>
    public static string? To(string word, IEnumerable<string> candidates)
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
            var isStart = candidate.Length > typed.Length && candidate.StartsWith(typed, StringComparison.OrdinalIgnoreCase);
            var distance = typed.Length >= 4 && isStart ? 1
                : Math.Abs(candidate.Length - typed.Length) < bound ? Distance(typed, candidate.ToLowerInvariant())
                : bound;
            if (distance < bound)
            {
                (best, bound) = (candidate, distance);
            }
        }

        return best;
    }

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
