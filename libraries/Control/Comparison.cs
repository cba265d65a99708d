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
    SolveSummary Solve)
{
    /// <summary>Set if its solver failed in any run. Its KPIs are then not its own, and it has no differences.</summary>
    public string? Failure { get; init; }

    /// <summary>Counts are totals, and a delay is the mean over the runs that have the mode. Null if no run tells its modes.</summary>
    public IReadOnlyList<ModeDelay>? Modes { get; init; }

    /// <summary>The approach that was the worst in most runs, with its total of vehicles and its mean delay over those runs.</summary>
    public ApproachDelay? WorstApproach { get; init; }
}

/// <summary>Compares controllers seed by seed, which cancels the luck of the arrivals.</summary>
public static class Comparison
{
    /// <summary>What a reader of a summary's modes and worst approach has to know.</summary>
    public static string BreakdownNote =>
        "Counts are totals over seeds. The worst approach is the mean of each seed's worst, and the link named was worst most often.";

    /// <summary>Fixed time if it is there, and otherwise the first.</summary>
    public static string BaselineOf(IReadOnlyList<string> controllers) =>
        controllers.Contains(Controllers.Fixed) ? Controllers.Fixed : controllers[0];

    /// <summary>One summary for each controller, in order of first appearance.</summary>
    public static IReadOnlyList<ControllerSummary> Summarise(IReadOnlyList<RunResult> runs, string baseline)
    {
        var references = runs.Where(run => run.Controller == baseline && run.Failure is null).DistinctBy(run => run.Seed)
            .ToDictionary(run => run.Seed, run => run.Kpis);
        return [.. runs.GroupBy(run => run.Controller).Select(group => Summarise(group.Key, [.. group], baseline, references))];
    }

    /// <summary>The one with the least delay, of those whose solver did not fail. Null if there is none.</summary>
    public static ControllerSummary? Best(IEnumerable<ControllerSummary> summary) =>
        summary.Where(row => row.Failure is null).MinBy(row => row.Kpis.DelaySecondsPerKm);

    /// <summary>A sentence on the <see cref="Best"/> controller, which says whether chance is ruled out.</summary>
    public static string Verdict(ControllerSummary best) => best.Differences.GetValueOrDefault(KpiDefinition.Delay.Key) switch
    {
        { Percent: { } percent, High: < 0 } => $"{best.Controller} has the least delay: {-percent:N0} % less than {best.Baseline}.",
        { Percent: < 0 and var percent } => $"{best.Controller} has the least delay, {-percent:N0} % less than {best.Baseline}, "
            + "but more seeds are needed to rule out chance.",
        _ => $"{best.Controller} has the least delay.",
    };

    private static ControllerSummary Summarise(string controller, RunResult[] runs, string baseline, Dictionary<int, Kpis> references)
    {
        var failed = runs.Where(run => run.Failure is not null).ToList();
        var isCompared = controller != baseline && failed.Count == 0;
        RunResult[] paired = [.. runs.Where(run => isCompared && references.ContainsKey(run.Seed)).DistinctBy(run => run.Seed)];
        var solves = new SolveSummary(
            runs.Sum(run => run.Solve.Cycles),
            Statistics.Median([.. runs.Select(run => run.Solve.MedianMilliseconds)]),
            runs.Max(run => run.Solve.MaxMilliseconds),
            runs.Sum(run => run.Solve.Fallbacks));
        return new ControllerSummary(
            controller,
            runs.Length,
            Combine(runs, Statistics.Mean),
            Combine(runs, Statistics.StandardDeviation),
            baseline,
            Differences(paired, references),
            runs.Sum(run => run.Vehicles.Demanded - run.Vehicles.Arrived),
            runs.Sum(run => run.Vehicles.Teleported),
            solves with { InactiveCycles = runs.Sum(run => run.Solve.InactiveCycles) })
        {
            Failure = failed is [var first, ..] ? $"{failed.Count} of {runs.Length} runs failed. {first.Failure}" : null,
            Modes = runs.Any(run => run.Modes is not null) ? [.. Modes(runs)] : null,
            WorstApproach = MostOftenWorst(runs),
        };
    }

    private static IEnumerable<ModeDelay> Modes(RunResult[] runs) =>
        from own in runs.SelectMany(run => run.Modes ?? [])
        group own by own.Mode into mode
        orderby mode.Key
        select new ModeDelay(mode.Key, mode.Sum(own => own.Count), mode.Average(own => own.DelaySeconds));

    private static ApproachDelay? MostOftenWorst(RunResult[] runs) => (
        from worst in runs.Select(run => run.WorstApproach).OfType<ApproachDelay>()
        group worst by worst.Link into link
        let seconds = link.Average(worst => worst.DelaySeconds)
        orderby link.Count() descending, seconds descending
        select link.First() with { Vehicles = link.Sum(worst => worst.Vehicles), DelaySeconds = seconds }).FirstOrDefault();

    /// <summary>A KPI that some of the runs lack is left out, because a figure over the rest would not compare.</summary>
    private static Kpis Combine(IEnumerable<RunResult> runs, Func<IReadOnlyList<double>, double> statistic) =>
        KpiDefinition.Collect(
            kpi => AllHave(runs.Select(run => run.Kpis), kpi) ? statistic([.. runs.Select(run => kpi.Of(run.Kpis))]) : double.NaN);

    private static bool AllHave(IEnumerable<Kpis> results, KpiDefinition kpi) => results.All(kpi.IsIn);

    private static IEnumerable<KpiDefinition> Shared(RunResult[] paired, Dictionary<int, Kpis> references) =>
        KpiDefinition.AllAndByMode.Where(kpi => AllHave(paired.SelectMany(run => new[] { run.Kpis, references[run.Seed] }), kpi));

    private static Dictionary<string, PairedChange> Differences(RunResult[] paired, Dictionary<int, Kpis> references) =>
        paired.Length == 0 ? [] : Shared(paired, references).ToDictionary(kpi => kpi.Key, kpi =>
        {
            double[] before = [.. paired.Select(run => kpi.Of(references[run.Seed]))];
            var change = Statistics.PairedDifference([.. paired.Select(run => kpi.Of(run.Kpis))], before);
            return new PairedChange(change.Count, change.Mean, change.Low, change.High, before.Average() > 0 ? 100 * change.Mean / before.Average() : null);
        });
}
