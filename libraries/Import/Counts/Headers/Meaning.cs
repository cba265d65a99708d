namespace TrafficPlatform.Import;

internal enum ClassGroup
{
    Unstated,
    Light,
    Other,

    /// <summary>A total over classes, or over turns.</summary>
    All,
    NotVehicles,
}

/// <summary>Which of a movement's vehicles a number counts.</summary>
/// <param name="Name">Tells the classes of one group apart.</param>
internal sealed record CountedClass(ClassGroup Group, string Name = "")
{
    public static CountedClass Unstated { get; } = new(ClassGroup.Unstated);

    /// <summary>Whether it may be no class of its own, since its name is unusual or speaks of a total.</summary>
    public bool IsUnknown { get; init; }

    public static CountedClass Of(List<Term> terms)
    {
        bool Has(TermKind kind) => terms.Exists(term => term.Kind == kind);
        var name = string.Join(' ', terms.Where(term => term.IsClass).Select(term => term.Value));
        var mayBeSubtotal = Has(TermKind.Total);
        return Has(TermKind.NotVehicles) && name.Length == 0 ? new(ClassGroup.NotVehicles)
            : Has(TermKind.LightClass) ? new(ClassGroup.Light, name) { IsUnknown = mayBeSubtotal }
            : Has(TermKind.OtherClass) ? new(ClassGroup.Other, name) { IsUnknown = mayBeSubtotal }
            : Has(TermKind.Total) ? new(ClassGroup.All)
            : Unstated;
    }

    /// <summary>Whether its name lists another class among others, as "Cars &amp; trucks" does.</summary>
    public bool Includes(CountedClass other) => other.Name.Length > 0 && Members().IsProperSupersetOf(other.Members());

    /// <summary>This class within a wider one, such as the trucks of one lane.</summary>
    public CountedClass Within(CountedClass outer) => outer.Group == ClassGroup.NotVehicles
        ? outer
        : new(Group == ClassGroup.Unstated ? outer.Group : Group, $"{outer.Name} {Name}".Trim())
        { IsUnknown = IsUnknown || outer.IsUnknown };

    private HashSet<string> Members() => [.. Name.Split([" - ", "&", "+", ",", " and "], StringSplitOptions.None).Select(Spelling.Fold)];
}

/// <summary>What the terms over and beside a number say that it counts. What they leave open is null.</summary>
internal sealed record Meaning(string? Direction, string? Turn, bool IsOnRed, CountedClass Class)
{
    /// <summary>Clockwise from straight ahead, in steps of 45 degrees.</summary>
    private static readonly string[] TurnsByAngle = ["T", "R1", "R", "R2", "U", "L2", "L", "L1"];

    /// <summary>Whether a bare point of the compass was taken for the direction of travel.</summary>
    public bool IsDirectionGuessed { get; init; }

    public bool NamesLeg { get; init; }

    /// <returns>Null if a term is unknown, or two contradict each other.</returns>
    public static Meaning? Of(List<Term> terms)
    {
        List<string> Values(TermKind kind) => [.. terms.Where(term => term.Kind == kind).Select(term => term.Value)];
        var (legs, points, turns) = (Values(TermKind.FromLeg), Values(TermKind.Point), Values(TermKind.Turn).Distinct().ToList());
        var exits = Values(TermKind.ToLeg);
        var bounds = Values(TermKind.Bound);
        if (bounds.Count + legs.Count == 0 && turns.Count == 0 && points.Count + exits.Count == 2 && points.Count > 0)
        {
            (legs, points) = (points[..1], points[1..]);
        }

        List<string> stated = [.. bounds.Concat(legs.Select(Opposite)).Distinct()];
        var directions = stated.Count > 0 ? stated : [.. points.Distinct()];
        if (terms.Exists(term => term.Kind == TermKind.Unknown) || directions.Count > 1 || turns.Count > 1)
        {
            return null;
        }

        var direction = directions.FirstOrDefault();
        var turn = turns.FirstOrDefault() ?? (legs.Count > 0 ? TurnInto([.. exits, .. points], direction!) : null);

        // After a direction of travel, a closing S is short for straight.
        turn ??= bounds.Count > 0 && terms[^1] is { Kind: TermKind.Point, Value: "SB" } ? "T" : null;
        var isOnRed = terms.Exists(term => term.Kind == TermKind.OnRed);
        return new Meaning(direction, turn, isOnRed, CountedClass.Of(terms))
        {
            IsDirectionGuessed = stated.Count == 0 && direction is not null,
            NamesLeg = legs.Count > 0,
        };
    }

    private static string? TurnInto(List<string> exits, string direction) =>
        exits is [var exit] ? TurnsByAngle[(Position(exit) - Position(direction) + TurnsByAngle.Length) % TurnsByAngle.Length] : null;

    private static string Opposite(string heading) => Link.Headings[(Position(heading) + (Link.Headings.Count / 2)) % Link.Headings.Count];

    private static int Position(string heading) => Link.Headings.ToList().IndexOf(heading);
}
