using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Retiming;

/// <summary>Runs a new plan against the shipped one, both as built and on the same fresh traffic, and decides between them.</summary>
/// <param name="found">Null if the search found none.</param>
internal sealed class Judgement(Scenario shipped, Scenario? found, ITrials trials)
{
    /// <summary>An approach is much worse if its delay rises by both of these.</summary>
    private const double WorseSeconds = 10, WorseShare = 0.25;

    /// <summary>The mean delay of fewer vehicles than this, in all runs together, is mostly chance.</summary>
    private const int LeastVehicles = 20;

    private const int ListedApproaches = 200;

    private readonly List<Trial> before = [], after = [];

    /// <summary>They are far from the seeds that people try, so that no later comparison is made on one that chose the plan.</summary>
    public static IReadOnlyList<int> Seeds { get; } = [9101, 9102, 9103, 9104, 9105];

    /// <summary>
    /// People have to gain more than chance could explain, and not at the price of more faults or more delay to the mean vehicle.
    /// </summary>
    public bool IsBetter =>
        after.Count > 0 && Gain.High < 0 && VehicleDelay(after) <= VehicleDelay(before) && Breaches(after) <= Breaches(before);

    /// <summary>Whether the new plan leads, but by no more than chance could explain.</summary>
    public bool IsOpen => after.Count > 0 && Gain is { Mean: < 0, High: >= 0 };

    private MeanInterval Gain => Statistics.PairedDifference(PersonDelays(after), PersonDelays(before));

    /// <exception cref="InvalidOperationException">One has failed.</exception>
    public static Trial[] Succeeded(Trial[] runs) =>
        runs.FirstOrDefault(run => run.Error is not null)?.Error is { } error
            ? throw new InvalidOperationException($"A run failed: {error}")
            : runs;

    public async Task RunAsync(IReadOnlyList<int> seeds)
    {
        var runs =
            await trials.RunAsync("Comparing on fresh seeds", found is null ? [shipped] : [shipped, found], seeds, byApproach: true);
        before.AddRange(Succeeded(runs[0]));
        after.AddRange(found is null ? [] : Succeeded(runs[1]));
    }

    /// <param name="periods">Those of the plan that is taken.</param>
    public RetimeResult Conclude(
        RetimeOptions options, IReadOnlyList<int> searchSeeds, IReadOnlyList<RetimePeriod> periods, IReadOnlyDictionary<string,
        string> kept)
    {
        var warnings =
            before.Select(run => ("shipped plan", run.Result!.Warnings)).Concat(after.Select(run => ("new plan", run.Result!.Warnings)));
        return new RetimeResult
        {
            Shipped = shipped,
            Plan = IsBetter ? found! : shipped,
            Improved = IsBetter,
            Options = options,
            Before = [.. before.Select(run => run.Result!)],
            After = [.. after.Select(run => run.Result!)],
            SearchSeeds = searchSeeds,
            Runs = trials.Done,
            Periods = periods,
            Kept = kept,
            Warnings = [.. IsBetter ? WorseApproaches() : [], .. RunWarnings.Together(warnings)],
        };
    }

    private static double[] PersonDelays(List<Trial> runs) => [.. runs.Select(run => Candidate.PersonDelaySeconds(run.Result!))];

    private static double VehicleDelay(List<Trial> runs) => runs.Average(run => run.Result!.Kpis.MeanDelaySeconds);

    private static int Breaches(List<Trial> runs) =>
        runs.Sum(run => run.Result!.Warnings.Count(warning => warning.Code == WarningCodes.SignalBreach));

    private static IEnumerable<ApproachDelay> Pooled(List<Trial> runs) =>
        from approach in runs.SelectMany(run => run.Approaches)
        group approach by approach.Link into same
        let vehicles = same.Sum(each => each.Vehicles)
        where vehicles >= LeastVehicles
        select same.First() with { Vehicles = vehicles, DelaySeconds = same.Sum(each => each.Vehicles * each.DelaySeconds) / vehicles };

    private IEnumerable<RunWarning> WorseApproaches()
    {
        var headings = shipped.Links.ToDictionary(link => link.Id, link => link.Heading is { } heading ? $"{heading} " : "");
        string[] worse =
        [
            .. from was in Pooled(before)
               join now in Pooled(after) on was.Link equals now.Link
               let rise = now.DelaySeconds - was.DelaySeconds
               where rise > Math.Max(WorseSeconds, WorseShare * was.DelaySeconds)
               orderby rise descending
               select Invariant($"{headings.GetValueOrDefault(now.Link)}{now.Link} at {now.Streets ?? now.Junction} ")
                   + Invariant($"({was.DelaySeconds:N0} to {now.DelaySeconds:N0} s)"),
        ];
        var message = Invariant($"The new plan adds over {WorseSeconds} s and {100 * WorseShare} % to the simulated delay on ")
            + Invariant($"{worse.Length:N0} of {Pooled(after).Count():N0} approaches: {RunWarning.Some(worse, ListedApproaches)}.");
        return worse is [] ? [] : [new RunWarning(WarningCodes.ApproachesWorse, message, "new plan")];
    }
}
