namespace TrafficPlatform.Import;

/// <summary>A movement as an engineer names it, such as NBL.</summary>
/// <param name="Direction">Of travel towards the junction: NB, SB, EB, WB, NE, NW, SE or SW.</param>
/// <param name="Turn">L, T, R or U, or L2 or R2 for the sharper of two.</param>
internal sealed record CompassMovement(string Direction, string Turn)
{
    public override string ToString() => Direction + Turn;
}

/// <summary>A junction as a table of counts describes it. What the table does not give is empty or null.</summary>
/// <param name="Row">The first that names it.</param>
internal sealed record CountSite(string Id, string Name, (double Longitude, double Latitude)? Position, SheetRow Row)
{
    public override string ToString() =>
        Id.Length + Name.Length > 0 ? $"{Id} {Name}".Trim() : FormattableString.Invariant($"{Position?.Longitude} {Position?.Latitude}");
}

/// <summary>What a table has counts of: a compass movement at a site, or else a link or a turn between two, as they are written.</summary>
internal sealed record CountSubject(CountSite? Site, CompassMovement? Movement, string From = "", string To = "")
{
    public string Label => Movement?.ToString() ?? (To.Length > 0 ? $"{From}>{To}" : From);
}

/// <summary>A count as a table has it, with its times in minutes from the start of the run.</summary>
internal sealed record TableCount(CountSubject Subject, double FromMin, double ToMin, double Vehicles, SheetRow Row);
