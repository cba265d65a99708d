using TrafficPlatform.Model;

namespace TrafficPlatform.Control;

/// <summary>A KPI minus the baseline's, over the seeds that both ran, with its 95 % interval. One pair alone has no interval.</summary>
/// <param name="Percent">The mean difference as a share of the baseline's mean; null if that is zero.</param>
public sealed record PairedChange(int Pairs, double Mean, double? Low, double? High, double? Percent);

/// <summary>One controller's runs together.</summary>
/// <param name="Kpis">Means over its runs.</param>
/// <param name="Differences">By <see cref="KpiDefinition.Key"/>. Empty for the baseline, and where no seed is shared with it.</param>
/// <param name="Unfinished">Vehicles of all its runs that never arrived.</param>
/// <param name="Solve">Counts are totals, and the median is that of the runs' medians.</param>
public sealed record ControllerSummary(
    string Controller,
    int Runs,
    Kpis Kpis,
    Kpis StandardDeviations,
    string Baseline,
    IReadOnlyDictionary<string, PairedChange> Differences,
    int Unfinished,
    int Teleported,
    SolveSummary Solve);

/// <summary>Compares controllers seed by seed, which cancels the luck of the arrivals.</summary>
public static class Comparison
{
    /// <summary>Fixed time if it is there, and otherwise the first.</summary>
    public static string BaselineOf(IReadOnlyList<string> controllers) => controllers.Contains("fixed") ? "fixed" : controllers[0];

    /// <summary>One summary for each controller, in order of first appearance.</summary>
    public static IReadOnlyList<ControllerSummary> Summarise(IReadOnlyList<RunResult> runs, string baseline)
    {
        var references = runs.Where(run => run.Controller == baseline).DistinctBy(run => run.Seed).ToDictionary(run => run.Seed, run => run.Kpis);
        return
        [
            .. runs.GroupBy(run => run.Controller).Select(group => new ControllerSummary(
                group.Key,
                group.Count(),
                Combine(group, Statistics.Mean),
                Combine(group, Statistics.StandardDeviation),
                baseline,
                Differences([.. group.Where(run => group.Key != baseline && references.ContainsKey(run.Seed)).DistinctBy(run => run.Seed)], references),
                group.Sum(run => run.Vehicles.Demanded - run.Vehicles.Arrived),
                group.Sum(run => run.Vehicles.Teleported),
                new SolveSummary(
                    group.Sum(run => run.Solve.Cycles),
                    Statistics.Median([.. group.Select(run => run.Solve.MedianMilliseconds)]),
                    group.Max(run => run.Solve.MaxMilliseconds),
                    group.Sum(run => run.Solve.Fallbacks)))),
        ];
    }

    /// <summary>The warnings of some runs as sentences. Each names its controller, and is given once however many seeds had it.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<RunResult> runs) =>
        runs.SelectMany(run => run.Warnings.Select(warning => $"{run.Controller}: {warning}")).Distinct();

    /// <summary>A KPI that some of the runs lack is left out, because a figure over the rest would not compare.</summary>
    private static Kpis Combine(IEnumerable<RunResult> runs, Func<IReadOnlyList<double>, double> statistic) =>
        KpiDefinition.Collect(
            kpi => AllHave(runs.Select(run => run.Kpis), kpi) ? statistic([.. runs.Select(run => kpi.Of(run.Kpis))]) : double.NaN);

    private static bool AllHave(IEnumerable<Kpis> results, KpiDefinition kpi) => results.All(kpis => kpis.Find(kpi.Key) is not null);

    private static IEnumerable<KpiDefinition> Shared(RunResult[] paired, Dictionary<int, Kpis> references) =>
        KpiDefinition.All.Where(kpi => AllHave(paired.SelectMany(run => new[] { run.Kpis, references[run.Seed] }), kpi));

    private static Dictionary<string, PairedChange> Differences(RunResult[] paired, Dictionary<int, Kpis> references) =>
        paired.Length == 0 ? [] : Shared(paired, references).ToDictionary(kpi => kpi.Key, kpi =>
        {
            double[] before = [.. paired.Select(run => kpi.Of(references[run.Seed]))];
            var change = Statistics.PairedDifference([.. paired.Select(run => kpi.Of(run.Kpis))], before);
            return new PairedChange(change.Count, change.Mean, change.Low, change.High, before.Average() > 0 ? 100 * change.Mean / before.Average() : null);
        });
}
