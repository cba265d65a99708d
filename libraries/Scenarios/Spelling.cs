using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Helps a message quote what a user typed and suggest what they meant.</summary>
public static class Spelling
{
    /// <summary>" Did you mean 'x'?" for the nearest candidate, or nothing if none is near.</summary>
    public static string Hint(string word, IEnumerable<string> candidates) =>
        NearestWord.To(word, candidates) is { } nearest ? $" Did you mean {Quote(nearest)}?" : "";

    /// <summary>The text in quotes, shortened, and without characters that would steer a terminal.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > 80 ? text[..77] + "..." : text)}'";

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    /// <summary>A key reduced to its letters and digits, so that <c>From_Min</c> and <c>fromMin</c> are the same.</summary>
    internal static string Fold(string key) => string.Concat(key.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));
}
