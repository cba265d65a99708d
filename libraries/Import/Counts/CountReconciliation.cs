using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <param name="Reason">Words that follow their number, such as <c>outside the period 07:00-09:00</c>.</param>
public sealed record LeftOutVehicles(double Vehicles, string Reason);

/// <summary>What became of every counted vehicle. One that passed several sites was counted at each.</summary>
/// <param name="InFiles">All that the files count, without their totals. It is the sum of those placed and those left out.</param>
/// <param name="Placed">Those whose count has its turn or its link.</param>
/// <param name="LeftOut">The largest first.</param>
public sealed record CountReconciliation(double InFiles, double Placed, IReadOnlyList<LeftOutVehicles> LeftOut)
{
    private const int MostReasons = 8;

    /// <summary>Those left out that stand in columns or tables which were not understood, and so are in no count.</summary>
    public double Unread { get; init; }

    /// <summary>Vehicles that stand in for gaps in the counts.</summary>
    public double FilledIn { get; init; }

    /// <summary>Vehicles that the demand sends over those turns of a counted site that have no count.</summary>
    public double OnUncountedTurns { get; init; }

    /// <summary>The vehicles that the demand sends past the placed counts, within their intervals.</summary>
    public double Carried { get; init; }

    /// <summary>The trips of the demand. Each may pass several counts.</summary>
    public double Trips { get; init; }

    public IReadOnlyList<string> Sentences =>
    [
        Invariant($"Of {InFiles:N0} counted vehicles, {Placed:N0} were placed and {LeftOut.Sum(part => part.Vehicles):N0} left out."),
        .. LeftOut.Take(MostReasons).Select(part => Invariant($"Left out: {part.Vehicles:N0} {part.Reason}.")),
        .. IfAny(LeftOut.Skip(MostReasons).Sum(part => part.Vehicles), "Left out", "for other reasons, which the warnings give"),
        .. IfAny(FilledIn, "Added", "to fill gaps in the counts"),
        .. IfAny(OnUncountedTurns, "Added", "on turns without a count, which link other counts"),
        Invariant($"The demand has {Trips:N0} trips, which pass the placed counts {Carried:N0} times."),
    ];

    private static string[] IfAny(double vehicles, string what, string reason) =>
        Math.Round(vehicles) > 0 ? [Invariant($"{what}: {vehicles:N0} {reason}.")] : [];
}
