using System.Text.RegularExpressions;

namespace TrafficPlatform.Import;

/// <summary>What a column of a table of counts holds, unless it holds the counts of one compass movement.</summary>
internal enum CountColumn
{
    Id,
    Name,
    Longitude,
    Latitude,
    Date,
    Start,
    End,
    FromMin,
    ToMin,
    FromLink,
    ToLink,
    Direction,
    Movement,
    Vehicles,
}

/// <summary>Tells the columns of a table of counts by the headings that cities and people give them.</summary>
internal sealed partial class CountColumns
{
    /// <summary>Eight directions with six turns and several classes each have fewer.</summary>
    private const int MostColumns = 1000;

    /// <summary>Where a table has several of one column's headings, the earliest here counts.</summary>
    private static readonly (CountColumn Column, string Headings)[] Known =
    [
        (CountColumn.Id, "intid junctionid junction nodeid node intersectionid siteid site id"),
        (CountColumn.Name, "locationname intersectionname intersection sitename location name"),
        (CountColumn.Longitude, "longitude lon lng long"),
        (CountColumn.Latitude, "latitude lat"),
        (CountColumn.Date, "date countdate day"),
        (CountColumn.FromMin, "frommin startmin beginmin"),
        (CountColumn.ToMin, "tomin endmin"),
        (CountColumn.FromLink, "fromlink fromedge link edge from"),
        (CountColumn.ToLink, "tolink toedge to"),
        (CountColumn.Start, "starttime timestart start begin time datetime from"),
        (CountColumn.End, "endtime timeend end until to"),
        (CountColumn.Direction, "direction"),
        (CountColumn.Movement, "movement turn"),
        (CountColumn.Vehicles, "count vehicles volume"),
    ];

    private readonly Dictionary<CountColumn, int> positions = [];

    public CountColumns(SheetRow header)
    {
        string[] headings = [.. header.Cells.Select(Spelling.Fold)];
        Movements = headings.Index().Select(each => (each.Index, Movement: MovementOf(each.Item))).Where(each => each.Movement is not null)
            .ToLookup(each => each.Movement!, each => each.Index);
        foreach (var (column, known) in Known)
        {
            // Beside compass movements, 'from' and 'to' are times.
            var isWanted = column is not (CountColumn.FromLink or CountColumn.ToLink or CountColumn.Vehicles) || Movements.Count == 0;
            var found = known.Split(' ').Select(heading => Array.IndexOf(headings, heading))
                .FirstOrDefault(position => position >= 0 && !positions.ContainsValue(position), -1);
            if (isWanted && found >= 0)
            {
                positions[column] = found;
            }
        }

        var used = Positions.ToHashSet();
        Ignored = [.. header.Cells.Where((cell, position) => cell.Length > 0 && !used.Contains(position))];
        Repeated = used.Where(position => headings.Count(heading => heading == headings[position]) > 1)
            .Select(position => header[position]).FirstOrDefault();
        NamesLegs = used.Any(position => headings[position].Contains("appr", StringComparison.Ordinal));
    }

    /// <summary>The columns of each movement, which has several where classes of vehicle are counted apart.</summary>
    public ILookup<CompassMovement, int> Movements { get; }

    public IEnumerable<int> Positions => positions.Values.Concat(Movements.SelectMany(movement => movement));

    public IReadOnlyList<string> Ignored { get; }

    /// <summary>A heading that is read and stands twice, or null.</summary>
    public string? Repeated { get; }

    /// <summary>Whether headings name the leg that traffic comes from, and not its direction.</summary>
    public bool NamesLegs { get; }

    public bool IsByLink => Has(CountColumn.FromLink) && Has(CountColumn.Vehicles);

    /// <summary>Its position, or -1.</summary>
    public int this[CountColumn column] => positions.GetValueOrDefault(column, -1);

    public static bool IsHeader(SheetRow row) => row.Cells.Length <= MostColumns && new CountColumns(row) is var columns
        && (columns.IsByLink || columns.Movements.Count > 1 || (columns.Movements.Count > 0 && columns.positions.Count > 0)
            || (columns.Has(CountColumn.Movement) && columns.Has(CountColumn.Vehicles)));

    public bool Has(CountColumn column) => positions.ContainsKey(column);

    /// <summary>Reads <c>NBL</c>, <c>Northbound left</c> or <c>s_appr_cars_l</c>, once it is folded.</summary>
    public static CompassMovement? MovementOf(string folded)
    {
        if (MovementHeading().Match(folded) is not { Success: true } parts)
        {
            return null;
        }

        var direction = parts.Groups["leg"].Value switch
        {
            "n" => "SB",
            "s" => "NB",
            "e" => "WB",
            "w" => "EB",
            _ => parts.Groups["short"].Success ? parts.Groups["short"].Value : $"{parts.Groups["long"].Value[0]}B",
        };
        var turn = parts.Groups["turn"].Value switch { "straight" => "T", [_, '2'] hard => hard, var word => word[..1] };
        return new CompassMovement(direction.ToUpperInvariant(), turn.ToUpperInvariant());
    }

    [GeneratedRegex(
        @"\A((?<short>[nsew]b|[ns][ew])|(?<long>north|south|east|west)bound|(?<leg>[nsew])appr)(cars?|trucks?|bus|buses|heavy|lights?)?"
            + @"(?<turn>[lr]2|[ltru]|left|right|thru|through|straight|uturn)\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex MovementHeading();
}
