using TrafficPlatform.Field;
using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Reports;

/// <summary>The sentences and tables about a log that its report and the dashboard share.</summary>
internal static class LogBlocks
{
    private const string NothingFound = "Nothing was found that needs attention.";

    private const string TimingNote =
        "Yellow and all-red are the commonest that were logged. The passage time is the gap that ended greens, by the detectors of the "
        + "table, and includes their carry-over. A dash means that the log does not show a time.";

    public static string Verdict(MeasuredLog log) => log.Ranked.Where(signal => signal.Findings.Count > 0).ToList() switch
    {
        [] => "No signal needs attention by these measures.",
        var found => Invariant($"Signals that need attention: {found.Count:N0} of {log.Signals.Count:N0}. ")
            + $"The first is {found[0].Id}. {found[0].Findings[0].Text}",
    };

    public static string Extent(MeasuredLog log) =>
        Invariant($"{log.Rows:N0} events of {log.Signals.Count:N0} signal{(log.Signals.Count == 1 ? "" : "s")}, from {log.Whole}.")
        + (log.IsSimulated ? " The log is simulated, so its yellows and all-reds are in whole seconds." : "");

    public static Table Ranking(MeasuredLog log) => new(
        "Signals by what needs attention",
        ["Rank", "Signal", "Why"],
        [.. log.Ranked.Select(object?[] (signal, place) => [place + 1, signal.Id, string.Join('\n', Reasons(signal))])]);

    /// <summary>A signal's most urgent findings. Its own sheet has them all.</summary>
    public static IEnumerable<string> Reasons(MeasuredSignal signal)
    {
        const int MostListed = 4;
        return signal.Findings.Count == 0 ? [NothingFound]
            : signal.Findings.Count <= MostListed ? signal.Findings.Select(finding => finding.Text)
            : [.. signal.Findings.Take(MostListed - 1).Select(finding => finding.Text),
                Invariant($"And {signal.Findings.Count - MostListed + 1} more.")];
    }

    /// <summary>A signal's findings, measures and timings, and its plans within a stretch.</summary>
    public static Block[] Of(MeasuredSignal signal, Stretch window) =>
    [
        .. signal.Findings.Select(finding => new Paragraph(finding.Text)),
        new Paragraph(signal.Findings.Count == 0 ? NothingFound : ""),
        Phases(signal),
        new Together([Timings(signal), new Paragraph(TimingNote)]),
        Plans(signal, window),
    ];

    private static Table Phases(MeasuredSignal signal) => new(
        "Phases, over the whole log",
        [
            "Phase", "Greens", "Mean green (s)", "Gap-outs", "Max-outs", "Force-offs", "Split failures", "On green (%)", "Platoon ratio",
            "Volume (veh/h)", "Pedestrian delay (s)",
        ],
        [
            .. signal.Summaries.Select(object?[] (phase) =>
            [
                phase.Phase, phase.Greens, phase.MeanGreenSeconds, phase.GapOuts, phase.MaxOuts, phase.ForceOffs,
                phase.JudgedGreens > 0 ? phase.SplitFailures : null, 100 * phase.ShareOnGreen, Hundredths(phase.PlatoonRatio),
                (int?)phase.VehiclesPerHour, phase.PedestrianDelaySeconds,
            ]),
        ]);

    private static Table Timings(MeasuredSignal signal) => new(
        "Timings, as the log shows them (s)",
        ["Phase", "Yellow", "All-red", "Minimum green", "Passage time"],
        [
            .. signal.Timings.Select(object?[] (each) =>
            [
                each.Phase, each.YellowSeconds, each.AllRedSeconds,
                each.IsMinGreenUpperBound ? Invariant($"at most {each.MinGreenSeconds:N1}") : each.MinGreenSeconds, each.PassageSeconds,
            ]),
        ]);

    private static Table Plans(MeasuredSignal signal, Stretch window)
    {
        int[] phases = [.. signal.Timings.Select(timing => timing.Phase)];
        return new(
            "Cycles, and each phase's median split (s)",
            ["From", "Cycle as set", "Cycle as run", .. phases.Select(phase => Invariant($"Phase {phase}"))],
            [
                .. signal.Plans.Where(plan => plan.Time.Overlap(window) > 0).Select(object?[] (plan) =>
                [
                    LogTime.Text(plan.Time.From, "yyyy-MM-dd HH:mm"), plan.Stated.CycleSeconds == 0 ? "free" : plan.Stated.CycleSeconds,
                    plan.CycleSeconds,
                    .. phases.Select(phase => (object?)plan.Splits.FirstOrDefault(split => split.Phase == phase)?.MedianSeconds),
                ]),
            ]);
    }

    public static Table Health(MeasuredLog log) => new(
        "By signal, counting only the events that a measure uses",
        ["Signal", "Events", "Hours", "Gaps", "Out of order", "Duplicates", "Lost by detectors", "Broken greens", "Pre-emptions"],
        [
            .. from signal in log.Signals.Select(each => each.History)
               let health = signal.Health
               select new object?[]
               {
                   signal.Id, health.Events, Period.Always.CoveredBy(health) / (double)LogTime.Hour, health.Gaps.Count, health.OutOfOrder,
                   health.Duplicates, health.LostDetectorEvents, signal.Phases.Sum(phase => phase.Broken.Count()), signal.PreemptionCalls,
               },
        ]);

    public static Block[] Of(IReadOnlyList<Difference> differences, Scenario scenario) =>
    [
        new Paragraph(
            (differences.Count == 0 ? $"The log shows no difference from {scenario.Name}."
                : Invariant($"Differences from {scenario.Name}: {differences.Count:N0}."))
            + " Only what the log shows is compared: an offset only if the controller logs it, "
            + "and an actuated split only where its phase ran out."),
        new Table(
            "Where the street differs from the file",
            ["Signal", "Phase", "What", "In the file", "On the street", "When"],
            [.. differences.Select(object?[] (each) =>
                [each.Signal, each.Phase, each.What, each.InFile, each.OnStreet, each.When?.ToString() ?? ""])]),
    ];

    public static Block[] Of(BeforeAndAfter comparison) =>
    [
        new Paragraph(
            $"Before is {comparison.Before.Text}, and after is {comparison.After.Text}. Traffic also differs by itself, so look at the "
            + "volumes before crediting a change to the timing."
            + (comparison.LeftOut.Count == 0 ? "" : $" Left out, with events in only one: {RunWarning.Some(comparison.LeftOut)}.")),
        .. comparison.Changes.GroupBy(change => change.Signal).Select(signal => new Table(
            $"Signal {signal.Key}, before → after",
            ["Phase", .. ComparedMeasure.All.Select(measure => measure.Name)],
            [
                .. signal.GroupBy(change => change.Phase).Select(object?[] (phase) =>
                    [phase.Key, .. ComparedMeasure.All.Select(measure =>
                        Arrow(phase.FirstOrDefault(change => change.Measure == measure)))]),
            ])),
    ];

    private static string Arrow(MeasureChange? change)
    {
        static string Text(double? value) => value is { } known ? Invariant($"{known:N0}") : "–";
        return change is null ? "–" : $"{Text(change.Before)} → {Text(change.After)}";
    }

    private static decimal? Hundredths(double? value) => value is { } known ? Math.Round((decimal)known, 2) + 0.00m : null;
}
