using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Platform;

/// <summary>Names uploads so that any two can be told apart.</summary>
internal static class UploadNames
{
    public static string OfNetwork(string name, bool leftHand) => leftHand ? $"{name}, left-hand" : name;

    public static string WithCounts(FittedCounts counts, IEnumerable<string> files)
    {
        string?[] parts =
        [
            $"{counts.NetworkName} with {RunWarning.Some(files, most: 2)}", counts.Period, counts.Columns is null ? null : "own columns",
            counts.EmptyCells is null ? null : $"empty is {counts.EmptyCells}",
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    /// <summary>The scenario's own name if that is free, and otherwise the name with its CAV share, its file or a number.</summary>
    /// <param name="fileName">Null if the name already holds it.</param>
    public static string Free(Scenario scenario, string? fileName, IReadOnlySet<string> taken)
    {
        string?[] traits = [scenario.CavShare is { } share ? Invariant($"{100 * share:0.#} % CAVs") : null, fileName];
        var numbers = Enumerable.Range(2, taken.Count + 1).Select(number => Invariant($"{number}"));
        return traits.OfType<string>().Concat(numbers).Select(trait => $"{scenario.Name} ({trait})")
            .Prepend(scenario.Name).First(name => !taken.Contains(name));
    }
}
