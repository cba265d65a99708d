using System.Globalization;
using System.Text;

namespace TrafficPlatform.Sumo;

/// <summary>
/// Finds a zip's file by the name that a SUMO file gives it. macOS stores accents apart from their letters, Windows stores names in
/// a DOS code page, and neither minds letter case.
/// </summary>
/// <param name="files">The full paths of the zip's files.</param>
/// <param name="folder">Where they were unpacked, with a separator at its end.</param>
internal sealed class ZipNames(IReadOnlySet<string> files, string folder)
{
    /// <summary>The DOS code pages of Windows' languages, and UTF-8 for a zip that mixes it with one of them.</summary>
    private static readonly int[] CodePages = [850, 852, 857, 866, 737, 775, 862, 720, 874, 932, 936, 949, 950, 1252, 65001];

    /// <summary>The zip format's own encoding of names that are not marked as UTF-8. It keeps every byte.</summary>
    public static Encoding Legacy { get; } = CodePagesEncodingProvider.Instance.GetEncoding(437)!;

    /// <returns>Null if no file, or more than one, can be meant.</returns>
    public string? Find(string path)
    {
        if (files.Contains(path) || !path.StartsWith(folder, StringComparison.Ordinal))
        {
            return files.Contains(path) ? path : null;
        }

        var asStored = CodePages.Select(page => CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.UTF8)
            .Select(page => folder + Legacy.GetString(page.GetBytes(path[folder.Length..])));
        var matches = asStored.Select(name => files.Where(file => file.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList())
            .Prepend([.. files.Where(file => SameLetters(file, path))]);
        return matches.FirstOrDefault(found => found.Count > 0) is [var only] ? only : null;
    }

    /// <summary>
    /// Equal but for letter case, and for accents that stand apart. This program carries no tables of Unicode's compositions, so a
    /// letter with separate accents matches any one letter that is not ASCII.
    /// </summary>
    private static bool SameLetters(ReadOnlySpan<char> first, ReadOnlySpan<char> second)
    {
        while (!first.IsEmpty && !second.IsEmpty)
        {
            var one = first[..StringInfo.GetNextTextElementLength(first)];
            var other = second[..StringInfo.GetNextTextElementLength(second)];
            if (!one.Equals(other, StringComparison.OrdinalIgnoreCase) && !MayCompose(one, other) && !MayCompose(other, one))
            {
                return false;
            }

            first = first[one.Length..];
            second = second[other.Length..];
        }

        return first.IsEmpty && second.IsEmpty;
    }

    private static bool MayCompose(ReadOnlySpan<char> parts, ReadOnlySpan<char> whole) =>
        parts.Length > 1 && whole is [var letter] && !char.IsAscii(letter);
}
