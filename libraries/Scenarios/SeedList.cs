using System.Globalization;
using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Seeds as people type them: <c>1-10</c>, or <c>1,4,7-9</c>.</summary>
public static class SeedList
{
    public const int MaxSeeds = 10_000;

    /// <summary>The seeds in the order given, each once.</summary>
    /// <exception cref="InputException">The text is no such list.</exception>
    public static IReadOnlyList<int> Parse(string text)
    {
        List<int> seeds = [];
        foreach (var part in text.Split(',', StringSplitOptions.TrimEntries))
        {
            var ends = part.Split('-', '–');
            if (ends.Length > 2 || !int.TryParse(ends[0], CultureInfo.InvariantCulture, out var first)
                || !int.TryParse(ends[^1], CultureInfo.InvariantCulture, out var last) || last < first)
            {
                throw new InputException($"Seeds are whole numbers and rising ranges, such as 1-10 or 1,4,7-9, but got {Spelling.Quote(text)}.");
            }

            if (last - first >= MaxSeeds - seeds.Count)
            {
                throw new InputException($"{Spelling.Quote(text)} is more than the limit of {MaxSeeds:N0} seeds.");
            }

            seeds.AddRange(Enumerable.Range(first, last - first + 1));
        }

        return [.. seeds.Distinct()];
    }
}
