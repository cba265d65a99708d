using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Reports;

/// <summary>The printable report of a retiming: first what the plan is worth, and then the plan.</summary>
internal static class RetimePage
{
    public static string Write(RetimeResult result, Network network, PeriodStreets[] periods, bool hasPrograms)
    {
        var (summary, plan) = (RetimeSummary.Of(result), new PlanSections(result, network, periods));
        var levels = new LevelSections(periods, result.Improved);
        Block[] opening =
        [
            new Paragraph(summary.Verdict) { IsLead = true },
            Table.Of(result.Warnings),
            new Paragraph(Method(result, summary)),
            new Paragraph(result.Shipped.Credit ?? ""),
            KpiTable(result, summary),
            SeedTable(result),
        ];
        Section[] sections =
            [levels.Junctions(), plan.Overview(), plan.Diagrams(), plan.Sheets(), levels.LaneGroups(), Using(result, hasPrograms)];
        return HtmlPage.Write($"Signal timing plan: {result.Shipped.Name}", opening, sections);
    }

    private static string AfterName(RetimeResult result) => result.Improved ? "New" : "Best found";

    private static string Method(RetimeResult result, RetimeSummary summary)
    {
        var (key, unit) = RetimeSummary.DelayOf(result.Shipped);
        var interval = summary.IgnoresActuation ? "These figures are of fixed time alone. "
            : summary.Differences.GetValueOrDefault(key) is { Low: { } low, High: { } high } change
            ? Invariant($"The difference is {change.Mean:+0.0;-0.0;0.0} {unit}, with a 95 % interval from {low:+0.0;-0.0;0.0} to ")
                + Invariant($"{high:+0.0;-0.0;0.0} (Student's t, paired by seed). ")
            : "";
        return $"{interval}The figures are means over seeds {string.Join(", ", summary.Seeds)}, which the search did not use. "
            + "Plans are judged by the delay per person, with the riders that the scenario assumes, and must not add to the delay "
            + "per vehicle. Both plans ran as built. The model that proposes them "
            + (result.SearchSeeds.Count == 0
                ? "is the capacity analysis, which weighs vehicles alone."
                : "weighs buses and trams, but not pedestrians.");
    }

    private static Table KpiTable(RetimeResult result, RetimeSummary summary) => new(
        $"{summary.Caption} ({Plants.Find(summary.Plant)?.Title ?? summary.Plant})",
        ["Measure", "Shipped", AfterName(result), "Difference", "95 % from", "to", "Change (%)"],
        [
            .. from kpi in KpiDefinition.FoundIn([summary.Before])
               let change = summary.Differences.GetValueOrDefault(kpi.Key)
               select new object?[]
               {
                   $"{kpi.Name} ({kpi.Unit})", summary.Before.Find(kpi.Key), summary.After?.Find(kpi.Key), change?.Mean, change?.Low,
                   change?.High, summary.IgnoresActuation ? null : change?.Percent,
               },
        ]);

    private static Table SeedTable(RetimeResult result)
    {
        var (key, unit) = RetimeSummary.DelayOf(result.Shipped);
        var after = AfterName(result).ToLowerInvariant();
        static int? Unfinished(RunResult? run) => run?.Vehicles.Demanded - run?.Vehicles.Arrived;
        return new Table(
            $"Each seed: delay ({unit}), vehicles that had not arrived at the end, and vehicles that were teleported",
            [
                "Seed", "Vehicles", "Delay, shipped", $"Delay, {after}", "Unfinished, shipped", $"Unfinished, {after}",
                "Teleported, shipped", $"Teleported, {after}",
            ],
            [
                .. from before in result.Before
                   let other = result.After.FirstOrDefault(run => run.Seed == before.Seed)
                   select new object?[]
                   {
                       Invariant($"{before.Seed}"), before.Vehicles.Demanded, before.Kpis.Find(key), other?.Kpis.Find(key),
                       Unfinished(before), Unfinished(other), before.Vehicles.Teleported, other?.Vehicles.Teleported,
                   },
            ]);
    }

    private static Section Using(RetimeResult result, bool hasPrograms)
    {
        var (plan, first) = (result.Plan, result.Before[0]);
        var control = plan.Control;
        var longest = control.MaxCycleSeconds is { } most
            ? Invariant($"{most} s")
            : Invariant($"{CycleBounds.UsualLongestSeconds} s or the shipped cycle");
        var sumo = plan.SumoConfig is null ? ""
            : !hasPrograms ? $"There is no {RetimeReport.ProgramsName}, because SUMO's files are missing or would overrule an edit."
            : $"Plain SUMO runs the plan if it loads {RetimeReport.ProgramsName} with --additional-files, after the scenario's own. "
                + (plan is { CavShare: null or 0, Incidents: [] } ? "" : "It has no CAVs or incidents, so its delay will differ.");
        var synchro = $"{RetimeReport.SynchroName(1)} is the Synchro file with the times of these sheets. A new plan comes with the mean "
            + "volumes that it was made for, and each period has a file of its own. No such file has been opened in Synchro itself.";
        var seeds = result.SearchSeeds.Count == 0 ? "none" : $"seeds {string.Join(", ", result.SearchSeeds)}";
        return new Section("using", "Using this plan",
        [
            new Paragraph("Every figure comes from a model. Check the timings against each junction before they go on the street."),
            new Code(Invariant($"traffic run {RetimeReport.PlanName} --controller as-built --plant {first.Plant} --seed {first.Seed}")),
            new Paragraph(sumo),
            new Paragraph(plan.SynchroFile is null ? "" : synchro),
            new Paragraph(
                Invariant($"New cycles could be from {control.MinCycleSeconds} s to {longest}. It took {result.Runs:N0} simulations, and ")
                + $"the search used {seeds}. Made by {first.Provenance}."),
        ]);
    }
}
