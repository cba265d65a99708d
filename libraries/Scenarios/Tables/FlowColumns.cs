using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>The columns of a demand table that has a row for each flow, and the headings that people give them.</summary>
internal static class FlowColumns
{
    public const string Class = "class", Origin = "origin", Destination = "destination", CavShare = "cav_share";
    public const string FromMin = "from_min", ToMin = "to_min", VehPerHour = "veh_per_hour", KeepsClass = "keeps_class";

    /// <summary>A table is written with it only if some flow needs it. No link's id holds its separator.</summary>
    public const string Via = "via", ViaSeparator = ">";

    /// <summary>Those that a table is written with.</summary>
    public static readonly string[] Written = [Class, Origin, Destination, FromMin, ToMin, VehPerHour, KeepsClass];

    public static readonly string[] Numbers = [FromMin, ToMin, VehPerHour];

    private static readonly string[] Required = [Class, Origin, .. Numbers];

    /// <summary>Headings that count only where a column has none of its own, since they are often those of notes.</summary>
    private static readonly Dictionary<string, string[]> Loose = new()
    {
        [FromMin] = ["from", "start", "begin", "fromtime", "starttime", "timefrom"],
        [ToMin] = ["to", "end", "until", "totime", "endtime", "timeto"],
    };

    private static readonly string[] ShareHeadings = ["cavshare", "cav", "cavs", "cavpercent", "percentcav", "cavpct"];

    public static bool IsHeader(SheetRow row) => row.Cells.Count(cell => Of(cell) is not null) >= 2;

    public static string? Of(string heading) => Spelling.Fold(heading) switch
    {
        "vehh" or "vph" or "vehiclesperhour" => VehPerHour,
        Via => Via,
        var folded => Written.FirstOrDefault(column => Spelling.Fold(column) == folded),
    };

    /// <summary>Each column's position. What is wrong with the header goes into the notes.</summary>
    public static Dictionary<string, int> Find(SheetRow header, SheetNotes notes)
    {
        Dictionary<string, int> found = [];
        foreach (var (index, cell) in header.Cells.Index())
        {
            if (Of(cell) is { } column && !found.TryAdd(column, index))
            {
                notes.Refuse(header, "", $"There are two '{column}' columns.");
            }
        }

        int Position(string[] headings) => Array.FindIndex(header.Cells, cell => headings.Contains(Spelling.Fold(cell)));
        foreach (var (column, headings) in Loose.Where(loose => found.ContainsKey(Origin) && Position(loose.Value) >= 0))
        {
            found.TryAdd(column, Position(headings));
        }

        if (Position(ShareHeadings) is >= 0 and var share && !found.ContainsKey(Class))
        {
            found[CavShare] = share;
        }
        else if (Position(ShareHeadings) >= 0)
        {
            notes.Warn(WarningCodes.TablePartSkipped, header, "The CAV share was not read, since rows have a class. Keep one of them.");
        }

        CheckMissing(header, found, notes);
        return found;
    }

    /// <summary>Other columns are people's own notes, unless one looks like a misspelling of a column that is absent.</summary>
    private static void CheckMissing(SheetRow header, Dictionary<string, int> found, SheetNotes notes)
    {
        var others = header.Cells.Where((_, index) => !found.ContainsValue(index)).ToArray();
        foreach (var column in Written.Except(found.Keys).Where(column => column != Class || !found.ContainsKey(CavShare)))
        {
            if (others.FirstOrDefault(cell => NearestWord.To(cell, [column]) is not null) is { } slip)
            {
                notes.Refuse(header, "", $"Unknown column {Spelling.Quote(slip)}. Did you mean '{column}'?");
            }
            else if (Required.Contains(column) || (column == Destination && others.Any(cell => cell.Length > 0)))
            {
                notes.Refuse(header, "", $"The column '{column}' is missing.");
            }
        }
    }
}
