using System.Text.RegularExpressions;

namespace TrafficPlatform.Import;

/// <summary>A street's name, reduced so that "N. Main Street" and "main st" can be compared.</summary>
/// <param name="Core">Its own words, joined.</param>
/// <param name="Kind">Such as <c>st</c> or <c>ave</c>, or empty.</param>
/// <param name="Side">Such as <c>n</c> or <c>sw</c>, or empty.</param>
internal sealed partial record StreetName(string Core, string Kind, string Side)
{
    private static readonly Dictionary<string, string> Kinds = Spellings(
        "st street", "ave avenue av", "rd road", "blvd boulevard", "dr drive", "ln lane", "pkwy parkway", "hwy highway", "pl place",
        "ct court", "cres crescent", "ter terrace", "sq square", "way wy");

    private static readonly Dictionary<string, string> Sides = Spellings(
        "n north", "s south", "e east", "w west", "ne northeast", "nw northwest", "se southeast", "sw southwest");

    private static readonly Dictionary<string, string> Ordinals = Spellings(
        "1st first", "2nd second", "3rd third", "4th fourth", "5th fifth", "6th sixth", "7th seventh", "8th eighth", "9th ninth");

    public static StreetName Of(string name)
    {
        var plain = GermanStreet().Replace(name, "str");
        List<string> words = [.. plain.Split(' ', '-', '_').Select(Spelling.Fold).Where(word => word.Length > 0)];

        // A street may be called "North Street" or "E Street", so its last word stays.
        string Take(Dictionary<string, string> known)
        {
            var position = words.FindLastIndex(known.ContainsKey);
            if (position < 0 || words.Count < 2)
            {
                return "";
            }

            var word = known[words[position]];
            words.RemoveAt(position);
            return word;
        }

        var (kind, side) = (Take(Kinds), Take(Sides));
        return new StreetName(string.Concat(words.Select(word => Ordinals.GetValueOrDefault(word, word))), kind, side);
    }

    /// <summary>The streets of a name such as "Main St &amp; 5th Ave (PX 12)".</summary>
    public static StreetName[] OfMeeting(string name) =>
        [.. Joint().Split(Aside().Replace(name, " ")).Select(Of).Where(street => street.Core.Length > 0)];

    /// <summary>Whether a word is one such as "street" or "rd".</summary>
    public static bool IsKind(string word) => Kinds.ContainsKey(word);

    /// <summary>Whether a title looks like "Main St &amp; 5th Ave", whether or not a network has those streets.</summary>
    public static bool IsMeeting(string text)
    {
        var streets = OfMeeting(text).Where(street => street.Core.Any(char.IsLetter)).ToList();
        var needed = text.AsSpan().ContainsAny("&/@") ? 1 : 2;
        return streets.Count > 1 && streets.Count(street => street.Kind.Length > 0) >= needed;
    }

    /// <summary>Whether both may be one street: either may leave out its kind or its side, but they may not differ in them.</summary>
    public bool Fits(StreetName other) => Core == other.Core && Agree(Kind, other.Kind) && Agree(Side, other.Side);

    private static bool Agree(string one, string other) => one == other || one.Length == 0 || other.Length == 0;

    private static Dictionary<string, string> Spellings(params string[] groups) =>
        groups.Select(group => group.Split(' ')).SelectMany(words => words.Select(word => (word, words[0]))).ToDictionary();

    [GeneratedRegex(@"[&/@+]|\s(?:and|at|x|und)\s", RegexOptions.IgnoreCase)]
    private static partial Regex Joint();

    [GeneratedRegex(@"\([^()]*\)")]
    private static partial Regex Aside();

    [GeneratedRegex(@"stra(ß|ss)e\b", RegexOptions.IgnoreCase)]
    private static partial Regex GermanStreet();
}
