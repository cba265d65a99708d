using TrafficPlatform.Model;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>The charts of one run, and of several together.</summary>
internal static class RunCharts
{
    private const string QueueAxis = "Queue (veh)";

    public static ChartSpec Queues(RunHistory run) => Chart(
        run,
        QueueAxis,
        Of(run, "CAVs", "cav", cycle => cycle.CavTotal, SeriesStyle.Stacked),
        Of(run, "HDVs", "hdv", cycle => cycle.HdvTotal, SeriesStyle.Stacked));

    public static ChartSpec Outflow(RunHistory run) => Chart(
        run,
        "Vehicles since the start (veh)",
        Of(run, "Demand", "series-0", cycle => cycle.Record.Vehicles.Demanded, SeriesStyle.Dashed),
        Of(run, "Outflow", "series-3", cycle => cycle.Record.Vehicles.Arrived));

    public static ChartSpec SolveTimes(RunHistory run)
    {
        var solvers = run.Cycles.Select(cycle => cycle.Record.Solver).OfType<string>().Distinct().Select((solver, index) =>
            Of(run, solver, Series.ColourAt(index + 1), cycle => cycle.Record.Solver == solver ? cycle.Record.SolveMilliseconds : null, SeriesStyle.Points));
        var deadline = 1000 * run.Info.DeadlineSeconds;
        var fallbacks = Of(run, "Fallback", "stop", cycle => cycle.Record.Fallback is null ? null : cycle.Record.SolveMilliseconds ?? deadline, SeriesStyle.Crosses);
        Series[] series = [.. solvers, Of(run, "Deadline", "series-0", _ => deadline, SeriesStyle.Dashed), fallbacks];
        return Chart(run, "Solve time (ms, log scale)", series) with { Logarithmic = true };
    }

    public static ChartSpec LinkQueues(RunHistory run, int link) => Chart(
        run,
        QueueAxis,
        Of(run, "CAVs", "cav", cycle => cycle.Cav[link], SeriesStyle.Stacked),
        Of(run, "HDVs", "hdv", cycle => cycle.Hdv[link], SeriesStyle.Stacked));

    public static ChartSpec SaturationFlow(RunHistory run, int link) => Chart(
        run,
        "Saturation flow (veh/h/lane)",
        Of(run, "Modelled", "series-4", cycle => cycle.ModelledFlow[link]),
        Of(run, "Measured", "series-3", cycle => cycle.MeasuredFlow[link], SeriesStyle.Points));

    public static ChartSpec Greens(RunHistory run, NetworkSignal signal) => Chart(
        run,
        $"Green (s in each {run.Network.StepSeconds} s)",
        signal.Phases.Select((_, phase) =>
            Of(run, PhaseName(signal, phase), Series.ColourAt(phase + 1), cycle => cycle.Greens[signal.Index].ElementAtOrDefault(phase), SeriesStyle.Bars)));

    public static ChartSpec Overlay(IReadOnlyList<(Arm Arm, RunHistory Run)> runs, string axis, Func<CycleRecord, double> value) =>
        new(axis, [.. runs.Select(entry => Of(entry.Run, entry.Arm.Name, entry.Arm.Colour, cycle => value(cycle.Record)))])
        {
            XMax = runs.Max(entry => entry.Run.AxisSeconds) / 60.0,
            Cursor = runs.Max(entry => Minutes(entry.Run.Shown)),
        };

    public static string PhaseName(NetworkSignal signal, int phase) => signal.Phases[phase].Name ?? $"Phase {phase + 1}";

    private static ChartSpec Chart(RunHistory run, string axis, params IEnumerable<Series> series) =>
        new(axis, [.. series.Where(one => one.Y.Any(value => value is not null))]) { XMax = run.AxisSeconds / 60.0, Cursor = Minutes(run.Shown) };

    private static Series Of(RunHistory run, string name, string colour, Func<CycleDigest, double?> value, SeriesStyle style = SeriesStyle.Line) => new(
        name,
        colour,
        [.. run.Cycles.Select(cycle => Minutes(cycle.Record)!.Value)],
        [.. run.Cycles.Select(cycle => value(cycle) is { } number && double.IsFinite(number) ? Math.Round(number, 2) : (double?)null)],
        style);

    /// <summary>A cycle is drawn at its middle.</summary>
    private static double? Minutes(CycleRecord? cycle) => (cycle?.StartSeconds + cycle?.EndSeconds) / 120.0;
}
