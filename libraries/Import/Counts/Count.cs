namespace TrafficPlatform.Import;

/// <summary>The vehicles that made a turn, or drove along a link, between two minutes of the run.</summary>
/// <param name="From">The id of the link.</param>
/// <param name="To">The link that they turned into, or null for all that drove along <paramref name="From"/>.</param>
public sealed record Count(string From, string? To, double FromMin, double ToMin, double Vehicles)
{
    public double VehPerHour => Vehicles * 60 / (ToMin - FromMin);
}

/// <summary>A count, and the flow that a demand sends past it in the same interval.</summary>
public sealed record FittedCount(Count Count, double FittedVehPerHour)
{
    /// <summary>A flow whose GEH is under this is taken to match its count.</summary>
    public const double GoodGeh = 5;

    public double Geh => GehOf(FittedVehPerHour, Count.VehPerHour);

    /// <summary>The GEH statistic of two hourly flows.</summary>
    public static double GehOf(double modelled, double counted) =>
        modelled + counted > 0 ? Math.Abs(modelled - counted) * Math.Sqrt(2 / (modelled + counted)) : 0;
}

/// <summary>Flows of HDVs with routes, and how well they match each count.</summary>
/// <param name="Counts">In the order in which they were given.</param>
public sealed record FittedDemand(IReadOnlyList<DemandFlow> Flows, IReadOnlyList<FittedCount> Counts)
{
    /// <summary>The share of the counts whose GEH is under <see cref="FittedCount.GoodGeh"/>.</summary>
    public double MatchedShare => Counts.Count == 0 ? 1 : Counts.Average(count => count.Geh < FittedCount.GoodGeh ? 1.0 : 0);

    /// <summary>How often a turn or a link had no count for a period, and its counts before and after stood in.</summary>
    public int FilledGaps { get; init; }

    /// <summary>The vehicles that stand in for those gaps.</summary>
    internal double FilledVehicles { get; init; }

    /// <summary>For each flow, every link of its route, as indices into the scenario's links.</summary>
    internal IReadOnlyList<int[]> Routes { get; init; } = [];
}
