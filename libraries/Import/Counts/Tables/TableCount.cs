namespace TrafficPlatform.Import;

/// <summary>A movement as an engineer names it, such as NBL.</summary>
/// <param name="Direction">Of travel towards the junction: NB, SB, EB, WB, NE, NW, SE or SW.</param>
/// <param name="Turn">L, T, R or U, L2 or R2 for a sharp turn, or L1 or R1 for a slight one.</param>
internal sealed record CompassMovement(string Direction, string Turn)
{
    /// <summary>The usual angle of the turn, clockwise from straight ahead.</summary>
    public double Degrees => Turn is [var side, '1'] ? Movement.DegreesOf($"{side}") / 2 : Movement.DegreesOf(Turn);

    public override string ToString() => Direction + Turn;
}

/// <summary>A junction as a table of counts describes it. What the table does not give is empty or null.</summary>
internal sealed record CountSite(string Id, string Name, (double Longitude, double Latitude)? Position)
{
    public override string ToString() =>
        Id.Length + Name.Length > 0 ? $"{Id} {Name}".Trim() : FormattableString.Invariant($"{Position?.Longitude} {Position?.Latitude}");
}

/// <summary>What a table has counts of: a compass movement at a site, or else a link or a turn between two, as they are written.</summary>
internal sealed record CountSubject(CountSite? Site, CompassMovement? Movement, string From = "", string To = "")
{
    public string Label => Movement?.ToString() ?? (To.Length > 0 ? $"{From}>{To}" : From);
}

/// <summary>Where a count stands.</summary>
internal sealed class CountSource(CountTable table, SheetRow row)
{
    public CountTable Table => table;

    public SheetRow Row => row;

    public string Place => table.Notes.PlaceOf(row);

    public void Refuse(string column, string message) => table.Notes.Refuse(row, column, message);
}

/// <summary>A cell in a table of counts, with what it counts and when.</summary>
/// <param name="Vehicles">Null if the cell is empty.</param>
internal sealed record CountCell(CountSubject Subject, CountTime Time, double? Vehicles, CountSource Source, int Column)
{
    public CountedClass Class { get; init; } = CountedClass.Unstated;

    public bool IsOnRed { get; init; }

    /// <summary>Whether it says in words, as by "n/a", that nothing was counted.</summary>
    public bool IsMissing { get; init; }

    public string Heading => Source.Table.Sheet.Header[Column];
}

/// <summary>A count as a table has it, with its times in minutes from the start of the run.</summary>
internal sealed record TableCount(CountSubject Subject, double FromMin, double ToMin, double Vehicles, CountSource Source);
