using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Experiments;

/// <summary>The CSV tables of every experiment. Each starts with the study, the scenario, the controller and a column for each changed setting.</summary>
internal static class TidyTables
{
    public static string SettingsOf(Case item) => string.Join(' ', item.Settings.Select(setting => $"{setting.Key}={setting.Value}"));

    public static Dictionary<string, string> Files(IReadOnlyList<StudyResults> studies)
    {
        var cases = studies.SelectMany(results => results.Cases.Where(item => !item.IsOpenLoop).Select(item => (Results: results, Case: item))).ToArray();
        string[] paths = [.. cases.SelectMany(row => row.Case.Settings).Select(setting => setting.Key).Distinct()];
        string Table(string columns, Func<StudyResults, Case, IEnumerable<object?[]>> rows) => CsvExport.Table(
            ["study", "scenario", "controller", .. paths, .. columns.Split(',')],
            cases.SelectMany(row =>
            {
                object?[] start = [row.Results.Study.Name, row.Case.Source, row.Case.Controller, .. paths.Select(path => ScenarioSettings.Get(row.Case.Scenario, path))];
                return rows(row.Results, row.Case).Select(cells => start.Concat(cells));
            }));

        var further = ResultTables.FurtherKpis(cases.SelectMany(row => row.Results.Runs(row.Case)).Select(outcome => outcome.Result!));
        return new()
        {
            ["runs.csv"] = Table(
                "seed,plant,total_mean_queue_veh,total_travel_time_h,delay_s_per_km,mean_delay_s,"
                    + "demanded,arrived,teleported,solves,median_solve_ms,max_solve_ms,fallbacks,error,"
                    + string.Join(',', ResultTables.ContextColumns)
                    + string.Concat(further.Select(kpi => $",{kpi.Column}")),
                (results, item) => item.Seeds.Select(seed => Run(seed, results.Outcome(item, seed), further.Select(kpi => kpi.Key)))),
            ["summary.csv"] = Table(
                "kpi,unit,runs,mean,median,standard_deviation,baseline,pairs,difference,difference_low,difference_high,change_percent"
                    + ",error,warning_codes",
                (results, item) => results.KpisOf([item]).Select(kpi => (object?[])
                [
                    .. Summary(kpi, results.Summary(item, kpi)), results.Failure(item), string.Join(' ', results.WarningCodes(item)),
                ])),
            ["cycles.csv"] = Table(
                "seed,cycle,end_s,queue_veh,arrived,solve_ms",
                (results, item) => results.Runs(item).SelectMany(run => run.Cycles.Select(cycle => Cycle(run.Result!, cycle)))),
        };
    }

    private static object?[] Run(int seed, RunOutcome? outcome, IEnumerable<string> furtherKpis)
    {
        var run = outcome?.Result;
        return
        [
            seed, run?.Plant, run?.Kpis.TotalMeanQueueVehicles, run?.Kpis.TotalTravelTimeHours, run?.Kpis.DelaySecondsPerKm, run?.Kpis.MeanDelaySeconds,
            run?.Vehicles.Demanded, run?.Vehicles.Arrived, run?.Vehicles.Teleported, run?.Solve.Cycles, run?.Solve.MedianMilliseconds, run?.Solve.MaxMilliseconds,
            run?.Solve.Fallbacks, outcome is null ? "It has not run yet." : outcome.Error,
            .. ResultTables.Context(run), .. furtherKpis.Select(key => (object?)run?.Kpis.Find(key)),
        ];
    }

    private static object?[] Summary(KpiDefinition kpi, KpiSummary? summary) =>
    [
        kpi.Key, kpi.Unit, summary?.Mean.Count ?? 0, summary?.Mean.Mean, summary?.Median, summary?.Deviation, summary?.Baseline?.Label,
        summary?.Difference?.Count, summary?.Difference?.Mean, summary?.Difference?.Low, summary?.Difference?.High, summary?.Percent,
    ];

    private static object?[] Cycle(RunResult run, CycleRecord cycle) => [run.Seed, cycle.Cycle, cycle.EndSeconds, cycle.QueueVehicles, cycle.Vehicles.Arrived, cycle.SolveMilliseconds];
}
