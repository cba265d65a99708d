using System.Text.Json;
using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Results as tidy CSV tables, the same from the command line and the dashboard.</summary>
public static class ResultTables
{
    /// <summary>The per-cycle tables, by the name of their file without ".csv".</summary>
    public static IReadOnlyDictionary<string, CycleTable> PerCycle { get; } = new Dictionary<string, CycleTable>
    {
        ["cycles"] = new(
            "end_s,solver,active,plan_source,fallback,solve_ms,objective,queue_veh,demanded,arrived,running,waiting,delay_s_per_km,cav_headway_s,hdv_headway_s",
            cycle =>
            [[
                cycle.EndSeconds, cycle.Solver, cycle.Active, cycle.Source, cycle.Fallback, cycle.SolveMilliseconds, cycle.Objective, cycle.QueueVehicles,
                cycle.Vehicles.Demanded, cycle.Vehicles.Arrived, cycle.Vehicles.Running, cycle.Vehicles.Waiting, cycle.Kpis.DelaySecondsPerKm,
                cycle.CavHeadwaySeconds, cycle.HdvHeadwaySeconds,
            ]]),
        ["links"] = new(
            "link,cav_queue_veh,hdv_queue_veh,outflow_veh,modelled_saturation_veh_per_h,measured_saturation_veh_per_h,"
            + "waiting_to_enter_veh",
            cycle => cycle.Links.Select(object?[] (link) =>
            [
                link.Link, link.CavQueue, link.HdvQueue, link.Outflow, link.ModelledSaturationFlow, link.MeasuredSaturationFlow,
                cycle.WaitingVehicles is null ? null : Math.Round((link.CavWaiting ?? 0) + (link.HdvWaiting ?? 0), 2),
            ])),
        ["greens"] = new(
            "junction,phase,green_s,phase_number",
            cycle => cycle.Signals.SelectMany(signal =>
                signal.GreenSeconds.Select((green, phase) => new object?[] { signal.Junction, phase, green, phase + 1 }))),
        ["routing"] = new(
            "link,destination,to,share",
            cycle => cycle.Routing.Select(share => new object?[] { share.Link, share.Destination, share.To, share.Share })),
    };

    /// <summary>The headings of <see cref="Context"/>.</summary>
    public static IReadOnlyList<string> ContextColumns { get; } =
    [
        "warnings", "warning_codes", "inactive_cycles", "until_s", "program_version", "solver_version", "sumo_version", "input_hash",
        .. Enum.GetValues<TravelMode>().Select(mode => mode.Plural()),
        "worst_approach_junction", "worst_approach_link", "worst_approach_vehicles",
    ];

    /// <summary>What a table of runs has to say beside each one's figures.</summary>
    public static object?[] Context(RunResult? run) =>
    [
        run?.Warnings.Count, string.Join(' ', run?.Warnings.Select(warning => warning.Code).Distinct() ?? []), run?.Solve.InactiveCycles,
        run?.UntilSeconds, run?.Provenance?.ProgramVersion, run?.Provenance?.SolverVersion, run?.Provenance?.SumoVersion,
        run?.Provenance?.InputHash,
        .. Enum.GetValues<TravelMode>().Select(mode => (object?)run?.Modes?.Where(own => own.Mode == mode).Sum(own => own.Count)),
        run?.WorstApproach?.Junction, run?.WorstApproach?.Link, run?.WorstApproach?.Vehicles,
    ];

    /// <summary>One row for each run. KPIs beyond the four that every result has come last.</summary>
    public static string Runs(IEnumerable<RunResult> runs)
    {
        RunResult[] results = [.. runs];
        var further = FurtherKpis(results);
        return CsvExport.Table(
            [
                "scenario", "controller", "plant", "seed", "total_mean_queue_veh", "total_travel_time_h", "delay_s_per_km", "mean_delay_s",
                "demanded", "arrived", "running", "waiting", "teleported", "solves", "median_solve_ms", "max_solve_ms", "fallbacks",
                "signals", "signals_controlled", "error", .. ContextColumns, .. further.Select(kpi => kpi.Column),
            ],
            results.Select(object?[] (run) =>
            [
                run.Scenario, run.Controller, run.Plant, run.Seed,
                run.Kpis.TotalMeanQueueVehicles, run.Kpis.TotalTravelTimeHours, run.Kpis.DelaySecondsPerKm, run.Kpis.MeanDelaySeconds,
                run.Vehicles.Demanded, run.Vehicles.Arrived, run.Vehicles.Running, run.Vehicles.Waiting, run.Vehicles.Teleported,
                run.Solve.Cycles, run.Solve.MedianMilliseconds, run.Solve.MaxMilliseconds, run.Solve.Fallbacks,
                run.Signals?.Total, run.Signals?.Controlled, run.Failure, .. Context(run),
                .. further.Select(kpi => (object?)run.Kpis.Find(kpi.Key)),
            ]));
    }

    /// <summary>The key and the column of each KPI that some results have beyond the usual four.</summary>
    public static IReadOnlyList<(string Key, string Column)> FurtherKpis(IEnumerable<RunResult> runs) =>
        [.. runs.SelectMany(run => run.Kpis.FurtherKeys).Distinct()
            .Select(key => (key, JsonNamingPolicy.SnakeCaseLower.ConvertName(key)))];
}

/// <summary>A CSV table that grows by some rows each cycle. Every row starts with the cycle and its start time.</summary>
public sealed class CycleTable
{
    private readonly Func<CycleRecord, IEnumerable<object?[]>> rows;

    internal CycleTable(string columns, Func<CycleRecord, IEnumerable<object?[]>> rows)
    {
        Header = $"cycle,start_s,{columns}\n";
        this.rows = rows;
    }

    public string Header { get; }

    public string Rows(CycleRecord cycle) => string.Concat(rows(cycle).Select(cells => CsvExport.Row([cycle.Cycle, cycle.StartSeconds, .. cells])));
}
