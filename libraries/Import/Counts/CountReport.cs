using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>One count of a table, and what became of it.</summary>
/// <param name="Line">Where it stands. For the mean of several days, the first of them.</param>
/// <param name="Site">As the table names it, or null for a count by link.</param>
/// <param name="Movement">Such as <c>NBL</c>, or the table's links.</param>
public sealed record ReportedCount(int Line, string? Site, string Movement, double FromMin, double ToMin, double CountedVehPerHour)
{
    /// <summary>Its file, sheet and line, if the counts come from more than one sheet or file.</summary>
    public string? Source { get; init; }

    /// <summary>The time of day, if the table has one.</summary>
    public string? Start { get; init; }

    public string? Junction { get; init; }

    public string? FromLink { get; init; }

    public string? ToLink { get; init; }

    /// <summary>What showed its place, such as <c>name and position</c>.</summary>
    public string? MatchedBy { get; init; }

    /// <summary>Null if it was left out.</summary>
    public double? FittedVehPerHour { get; init; }

    public double? Geh => FittedVehPerHour is { } fitted ? Math.Round(FittedCount.GehOf(fitted, CountedVehPerHour), 2) : null;

    public string? LeftOutBecause { get; init; }

    internal double Vehicles => CountedVehPerHour * (ToMin - FromMin) / 60;
}

/// <summary>How well an import's demand matches each count. Fitted flows are those of its routes, before any queue.</summary>
public sealed record CountReport(IReadOnlyList<ReportedCount> Counts)
{
    /// <summary>The share of counts that a model is usually asked to match.</summary>
    public const double WantedShare = 0.85;

    private static readonly string[] Header =
    [
        "line", "site", "movement", "start", "from_min", "to_min", "junction", "from_link", "to_link", "matched_by",
        "counted_veh_per_hour", "fitted_veh_per_hour", "geh", "left_out_because",
    ];

    /// <summary>Null in a report that no import made.</summary>
    public CountReconciliation? Reconciliation { get; init; }

    /// <summary>What became of the counted vehicles, and then <see cref="Summary"/>.</summary>
    public IReadOnlyList<string> Account => [.. Reconciliation?.Sentences ?? [], Summary];

    public int Fitted => Counts.Count(count => count.Geh is not null);

    public int LeftOut => Counts.Count - Fitted;

    /// <summary>The share of the fitted counts whose GEH is under <see cref="FittedCount.GoodGeh"/>.</summary>
    public double MatchedShare => Counts.Count(count => count.Geh < FittedCount.GoodGeh) / (double)Math.Max(1, Fitted);

    public double WorstGeh => Counts.Max(count => count.Geh) ?? 0;

    public string Summary =>
        Invariant($"GEH is under {FittedCount.GoodGeh} for {Math.Floor(1000 * MatchedShare) / 10} % of {Fitted:N0} counts, and at most ")
        + Invariant($"{WorstGeh:0.0}. Counts left out: {LeftOut:N0}.")
        + (Reconciliation is { Unread: > 0 and var unread } ? Invariant($" Vehicles that were not read: {unread:N0}.") : "");

    public string ToCsv()
    {
        var hasSources = Counts.Any(count => count.Source is not null);
        return CsvExport.Table(hasSources ? [.. Header, "source"] : Header, Counts.Select(count => Cells(count, hasSources)));
    }

    private static object?[] Cells(ReportedCount count, bool withSource) =>
    [
        count.Line, count.Site, count.Movement, count.Start, count.FromMin, count.ToMin, count.Junction, count.FromLink, count.ToLink,
        count.MatchedBy, Math.Round(count.CountedVehPerHour, 2), count.FittedVehPerHour is { } fitted ? Math.Round(fitted, 2) : null,
        count.Geh, count.LeftOutBecause, .. withSource ? [count.Source] : Array.Empty<string?>(),
    ];
}
