using System.Text.RegularExpressions;

namespace TrafficPlatform.Import;

/// <summary>What the titles above some rows of counts say: where, on which day and whom they count.</summary>
/// <param name="earlier">The caption further up, whose site, day and class hold unless this one has its own.</param>
internal sealed partial class Caption(Caption? earlier)
{
    private readonly Dictionary<CountColumn, string> stated = [];
    private readonly List<string> streets = [];
    private CountedClass? ownClass;

    public Caption? Earlier => earlier;

    /// <summary>Every line that is not a key with its value.</summary>
    public List<string> Lines { get; } = [];

    public string Day { get; private set; } = earlier?.Day ?? "";

    public CountedClass Class => ownClass ?? (NamesSite ? SheetClass : InheritedClass);

    /// <summary>The class that the name of its sheet gives.</summary>
    public CountedClass SheetClass { get; init; } = earlier?.SheetClass ?? CountedClass.Unstated;

    /// <summary>Whether it says anything that is used.</summary>
    public bool IsUsed => ownClass is not null || stated.Count > 0 || NamesSite;

    /// <summary>The name of its site, from a key or from the keys of its two streets.</summary>
    public string SiteName => streets.Count > 1 ? string.Join(" & ", streets) : this[CountColumn.Name];

    private bool NamesSite => this[CountColumn.Id].Length + SiteName.Length > 0 || Lines.Exists(StreetName.IsMeeting);

    private CountedClass InheritedClass { get; } = earlier?.Class ?? CountedClass.Unstated;

    /// <summary>The value of a key such as "Intersection", or empty.</summary>
    public string this[CountColumn key] => stated.GetValueOrDefault(key, "");

    /// <summary>The class that a title or a sheet's name such as "Heavy vehicles" gives, or null if it is none.</summary>
    public static CountedClass? ClassNamed(string text)
    {
        var terms = Term.Of(text);
        if (Meaning.Of(terms) is not { Direction: null, Turn: null } meaning || !terms.Exists(HeaderRows.IsOfCounts))
        {
            return null;
        }

        var includesVehicles = terms.Exists(term => term.Value.StartsWith("veh", StringComparison.Ordinal));
        return meaning.Class.Group switch
        {
            ClassGroup.NotVehicles when includesVehicles => CountedClass.Unstated,
            ClassGroup.Light or ClassGroup.Other => meaning.Class with { Name = text.ToLowerInvariant() },
            _ => meaning.Class,
        };
    }

    /// <summary>
    /// Whether a row starts with a key such as "Intersection" or "Date:", and so is a title although it may hold numbers.
    /// </summary>
    public static bool StartsWithKey(SheetRow row) => Pairs(row).Any(pair => pair.IsFirst && IsKey(pair.Key));

    /// <summary>A caption for a sheet that is named after a class, and so shares its site with the sheet before.</summary>
    public static Caption OfSheet(CountedClass sheetClass, Caption? sheetBefore) =>
        new(sheetBefore) { SheetClass = sheetClass, ownClass = sheetClass };

    public void Add(SheetRow row)
    {
        var pairs = Pairs(row).Where(pair => IsKey(pair.Key)).ToList();
        pairs.ForEach(pair => State(pair.Key, pair.Value));
        if (pairs.Count == 0)
        {
            var line = string.Join(", ", row.Cells.Where(cell => cell.Length > 0));
            ownClass = ClassNamed(line) ?? ownClass;
            Lines.Add(line);
        }
    }

    private static bool IsKey(string text) => StreetKey().IsMatch(Spelling.Fold(text)) || CountColumns.RoleOf(text)
        is CountColumn.Id or CountColumn.Name or CountColumn.Longitude or CountColumn.Latitude or CountColumn.Date or CountColumn.Class;

    /// <summary>Each cell that may be a key, with what follows its colon or else with the next cell.</summary>
    private static IEnumerable<(string Key, string Value, bool IsFirst)> Pairs(SheetRow row)
    {
        string[] cells = [.. row.Cells.Where(cell => cell.Length > 0)];
        for (var position = 0; position < cells.Length; position++)
        {
            var parts = PrintedGroups().Replace(cells[position], "class:").Split(':', 2, StringSplitOptions.TrimEntries);
            var value = parts is [_, [_, ..] own] ? own : cells.ElementAtOrDefault(position + 1);
            if (value is not null && !IsKey(value))
            {
                yield return (parts[0], value, position == 0);
            }
        }
    }

    private void State(string key, string value)
    {
        if (CountColumns.RoleOf(key) is not { } role)
        {
            streets.Add(value);
            return;
        }

        // "Location" may be the town, so the name that is a meeting of streets counts.
        if (!stated.TryAdd(role, value) && StreetName.IsMeeting(value))
        {
            stated[role] = value;
        }

        Day = role == CountColumn.Date ? stated[role] : Day;
        ownClass = role == CountColumn.Class ? ClassNamed(value) ?? new(ClassGroup.Unstated, value) : ownClass;
    }

    /// <summary>How the reports of counting boards name the classes in a table.</summary>
    [GeneratedRegex(@"\Agroups? printed\W*", RegexOptions.IgnoreCase)]
    private static partial Regex PrintedGroups();

    [GeneratedRegex(@"\A(ns|ew|northsouth|eastwest|main|major|minor|cross|side)(street|road|st)\z")]
    private static partial Regex StreetKey();
}
