using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Reports;
using static System.FormattableString;

namespace TrafficPlatform.Experiments;

/// <summary>What a retiming came to, as <c>traffic retime --json</c> prints it and the API returns it.</summary>
public sealed record RetimeSummary
{
    private const string ShippedName = "shipped";
    private const string KeptSentence = "Retiming could not beat the shipped plan, which is kept.";

    private const string UnjudgedSentences = "The new plan has not been judged as the street would run it. Its signals are actuated, "
        + "but were simulated as fixed time, so it may add delay on the street.";

    /// <summary>Whether the plan has new timings.</summary>
    public required bool Improved { get; init; }

    /// <summary>The outcome in plain words.</summary>
    public required string Verdict { get; init; }

    public required string Plant { get; init; }

    /// <summary>Those of <see cref="Before"/> and <see cref="After"/>. The search did not use them.</summary>
    public required IReadOnlyList<int> Seeds { get; init; }

    /// <summary>Means under the shipped timings.</summary>
    public required Kpis Before { get; init; }

    /// <summary>Means under the best timings found, also if they were then dropped. Null if the search found none.</summary>
    public Kpis? After { get; init; }

    /// <summary>After minus before, by <see cref="KpiDefinition.Key"/>.</summary>
    public required IReadOnlyDictionary<string, PairedChange> Differences { get; init; }

    /// <inheritdoc cref="RetimeResult.Runs"/>
    public required int Runs { get; init; }

    /// <inheritdoc cref="RetimeResult.Kept"/>
    public required IReadOnlyDictionary<string, string> Kept { get; init; }

    /// <summary>True if signals that may be actuated on the street were run as fixed time. The figures then show no gain there.</summary>
    public bool IgnoresActuation { get; init; }

    /// <summary>They belong beside the verdict wherever it is shown.</summary>
    public IReadOnlyList<RunWarning> Warnings { get; init; } = [];

    /// <summary>What a table of <see cref="Before"/> and <see cref="After"/> is called.</summary>
    internal string Caption => IgnoresActuation ? "With every split run in full, which is not how these signals run" : "Before and after";

    public static RetimeSummary Of(RetimeResult result)
    {
        RunResult[] runs = [.. result.Before.Select(run => run with { Controller = ShippedName }), .. result.After];
        var summaries = Comparison.Summarise(runs, ShippedName);
        var (before, after) = (summaries[0], summaries.ElementAtOrDefault(1));
        return new RetimeSummary
        {
            Improved = result.Improved,
            Verdict = VerdictOf(result, before, after) + WarningsBeside(result.Warnings.Count),
            Plant = result.Before[0].Plant,
            Seeds = [.. result.Before.Select(run => run.Seed)],
            Before = before.Kpis,
            After = after?.Kpis,
            Differences = after?.Differences ?? before.Differences,
            Runs = result.Runs,
            Kept = result.Kept,
            IgnoresActuation = PlanWarnings.MayBeActuated(result.Shipped),
            Warnings = result.Warnings,
        };
    }

    /// <summary>The delay that is usually quoted: per vehicle for a real city, and otherwise the paper's, per kilometre.</summary>
    internal static (string Key, string Unit) DelayOf(Scenario scenario) =>
        scenario.SumoConfig is null && !ScenarioDoubts.IsFromSynchro(scenario)
            ? (Kpis.DelayKey, "s/km")
            : (Kpis.MeanDelayKey, "s per vehicle");

    private static string WarningsBeside(int count) =>
        count == 0 ? "" : count == 1 ? " Read its warning first." : Invariant($" Read its {count:N0} warnings first.");

    private static string VerdictOf(RetimeResult result, ControllerSummary before, ControllerSummary? after)
    {
        if (PlanWarnings.MayBeActuated(result.Shipped))
        {
            return result.Improved ? UnjudgedSentences : $"{KeptSentence} Both were run as fixed time, and not actuated.";
        }

        var (key, unit) = DelayOf(result.Shipped);
        var (was, now) = (before.Kpis.Find(key), after?.Kpis.Find(key));
        if (after?.Differences.GetValueOrDefault(key) is not { } change)
        {
            return Invariant($"{KeptSentence} Its delay is {was:N1} {unit}.");
        }

        var chance = change.High < 0 || change.Low > 0 ? "" : " The difference could be chance.";
        var worse = result.Warnings.Any(warning => warning.Code == WarningCodes.ApproachesWorse) ? " Some approaches get much worse." : "";
        var effect = change.Percent < 0 ? Invariant($"cuts delay by {-change.Percent:N1} %") : "changes delay";
        return result.Improved
            ? Invariant($"The new plan {effect}, from {was:N1} to {now:N1} {unit}.{chance}{worse}")
            : Invariant($"{KeptSentence} Its delay is {was:N1} {unit}, and that of the best plan found is {now:N1}.{chance}");
    }
}
