using System.Text.RegularExpressions;

namespace TrafficPlatform.Import;

internal enum TermKind
{
    Unknown,

    /// <summary>A direction of travel, as in "Northbound".</summary>
    Bound,

    /// <summary>The leg that traffic comes from, as in "From north".</summary>
    FromLeg,

    /// <summary>The leg that traffic leaves by, as in "To east".</summary>
    ToLeg,

    /// <summary>A point of the compass, which may be any of those three.</summary>
    Point,
    Turn,
    OnRed,
    LightClass,
    OtherClass,
    Total,

    /// <summary>People, bicycles, and figures that are worked out from counts.</summary>
    NotVehicles,

    /// <summary>A word that only says that the numbers are counts.</summary>
    Volume,
    Filler,
}

/// <summary>A word or a phrase of a heading, such as "NB", "U-turn" or "trucks".</summary>
/// <param name="Value">For a direction or a leg, one of <see cref="Link.Headings"/>. For a turn its letter, and else the word.</param>
internal sealed partial record Term(TermKind Kind, string Value)
{
    /// <summary>As in "right turn on red".</summary>
    private const int LongestPhraseWords = 4;

    /// <summary>Longer text is a note, and is not taken apart.</summary>
    private const int LongestWordLetters = 40, LongestCellLetters = 200;

    private static readonly string[] Points = ["north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"];

    private static readonly (string Turn, string Words)[] Turns =
    [
        ("L", "l lt lft left lefts"), ("T", "t th thr thru through throughs straight str ahead"), ("R", "r rt rgt rght right rights"),
        ("U", "u ut uturn uturns"), ("L2", "l2 hardleft sharpleft"), ("R2", "r2 hardright sharpright"),
        ("L1", "l1 bearleft slightleft halfleft"), ("R1", "r1 bearright slightright halfright"),
    ];

    private static readonly (TermKind Kind, string Words)[] Others =
    [
        (TermKind.LightClass, "car cars light lights lv auto autos passenger pc pv"),
        (TermKind.OtherClass, "truck trucks lorry lorries heavy heavies hv hgv hgvs lgv lgvs ogv ogv1 ogv2 psv bus buses coach coaches "
            + "van vans taxi taxis motorcycle motorcycles motorbike motorbikes mc mcl medium mediums articulated singleunit goods other"),
        (TermKind.Total, "total totals tot subtotal subtotals sum all combined"),
        (TermKind.NotVehicles, "ped peds pedestrian pedestrians crosswalk xwalk bike bikes bicycle bicycles cycle cycles cyclist cyclists "
            + "pcl pcu pcus phf % percent pct"),
        (TermKind.Volume, "count counts vehicles vehicle veh vehs volume volumes vol"),
        (TermKind.Filler, "turn turns turning movement movements traffic approach appr direction classes motor and onroad"),
        (TermKind.OnRed, "onred red"),
    ];

    private static readonly Dictionary<string, Term[]> Vocabulary = Spellings().ToDictionary();

    /// <summary>Whether it settles where the traffic comes from.</summary>
    public bool StatesDirection => Kind is TermKind.Bound or TermKind.FromLeg;

    public bool IsClass => Kind is TermKind.LightClass or TermKind.OtherClass;

    /// <summary>The terms of a cell. A street that stands before them, as in "Quarry Rd NB left", is passed over.</summary>
    public static List<Term> Of(string cell)
    {
        var words = Words(cell);
        var street = words.FindLastIndex(StreetName.IsKind);
        var terms = OfWords(words);
        return street > 0 && !AreKnown(terms) && OfWords(words[(street + 1)..]) is var rest && rest.Exists(term => term.StatesDirection)
            ? rest
            : terms;
    }

    public static List<string> Words(string cell) => cell.Length > LongestCellLetters
        ? [cell]
        : [.. Word().Matches(Cycles().Replace(cell, "$1cl")).Select(word => word.Value.ToLowerInvariant())];

    public static bool AreKnown(List<Term> terms) => terms.Count > 0 && terms.TrueForAll(term => term.Kind != TermKind.Unknown);

    /// <summary>The same terms where it is known that points of the compass name the leg that traffic comes from.</summary>
    public static List<Term> AsLegs(List<Term> terms) =>
        terms.FindIndex(term => term.Kind == TermKind.Point) is >= 0 and var first && !terms.Exists(term => term.StatesDirection)
            ? [.. terms[..first], terms[first] with { Kind = TermKind.FromLeg }, .. terms[(first + 1)..]]
            : terms;

    private static List<Term> OfWords(List<string> words)
    {
        List<Term> terms = [];
        for (var next = 0; next < words.Count;)
        {
            var length = Math.Min(LongestPhraseWords, words.Count - next);
            while (length > 1 && !IsPhrase(string.Concat(words.Slice(next, length))))
            {
                length--;
            }

            var word = string.Concat(words.Slice(next, length));
            terms.AddRange(Vocabulary.GetValueOrDefault(word) ?? RunTogether(word, isStart: true) ?? [new(TermKind.Unknown, word)]);
            next += length;
        }

        return terms;
    }

    /// <summary>Two letters join only as in "N/B", since "L/T" is a shared lane and no left turn.</summary>
    private static bool IsPhrase(string joined) => joined is [_, _, _, ..] or [_, 'b'] && Vocabulary.ContainsKey(joined);

    /// <summary>Takes apart a word such as "nblt". A single letter can only be a turn, and cannot start it.</summary>
    private static Term[]? RunTogether(string word, bool isStart)
    {
        if (word.Length is 0 or > LongestWordLetters)
        {
            return word.Length == 0 ? [] : null;
        }

        for (var length = word.Length; length > 0; length--)
        {
            if (Vocabulary.TryGetValue(word[..length], out var first)
                && (length > 1 || (!isStart && (first[0].Kind == TermKind.Turn || word == "s")))
                && RunTogether(word[length..], isStart: false) is { } rest)
            {
                return [.. first, .. rest];
            }
        }

        return null;
    }

    private static IEnumerable<(string Word, Term[] Terms)> Spellings()
    {
        foreach (var (point, heading) in Points.Zip(Link.Headings))
        {
            var initials = heading.TrimEnd('B').ToLowerInvariant();

            // NE on its own is a direction of travel, as it is in Synchro.
            yield return (initials, [new(initials.Length == 1 ? TermKind.Point : TermKind.Bound, heading)]);
            yield return (point, [new(TermKind.Point, heading)]);
            yield return ($"{initials}b", [new(TermKind.Bound, heading)]);
            foreach (var name in new[] { initials, point })
            {
                yield return ($"{name}bound", [new(TermKind.Bound, heading)]);
                yield return ($"to{name}", [new(TermKind.ToLeg, heading)]);
                foreach (var leg in new[] { $"from{name}", $"{name}leg", $"{name}arm", $"{name}appr", $"{name}approach" })
                {
                    yield return (leg, [new(TermKind.FromLeg, heading)]);
                }
            }
        }

        foreach (var (word, turn) in new[] { ("rtor", "R"), ("ror", "R"), ("ltor", "L") })
        {
            yield return (word, [new(TermKind.Turn, turn), new(TermKind.OnRed, "red")]);
        }

        var turns = Turns.SelectMany(turn => turn.Words.Split(' ').Select(word => (word, new Term(TermKind.Turn, turn.Turn))));
        var others = Others.SelectMany(other => other.Words.Split(' ').Select(word => (word, new Term(other.Kind, word))));
        foreach (var (word, term) in turns.Concat(others))
        {
            yield return (word, [term]);
        }
    }

    /// <summary>British surveys write P/C and M/C for pedal cycles and motorcycles.</summary>
    [GeneratedRegex(@"\b([pm])/c\b", RegexOptions.IgnoreCase)]
    private static partial Regex Cycles();

    [GeneratedRegex(@"[\p{L}\p{N}]+|%")]
    private static partial Regex Word();
}
