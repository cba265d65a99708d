using TrafficPlatform.Model;

namespace TrafficPlatform.Benchmarks;

/// <summary>The mean delay of some runs as a table's cell, with their teleports (T), collisions (C) and signal breaches (B).</summary>
internal static class DelayCell
{
    public static string Unit(Scenario scenario) => scenario.SumoConfig is null ? "s/km" : "s/veh";

    public static string Of(Scenario scenario, IReadOnlyList<RunResult> runs) => Of(
        runs.Average(run => scenario.SumoConfig is null ? run.Kpis.DelaySecondsPerKm : run.Kpis.MeanDelaySeconds),
        [.. runs.Select(run => run.Vehicles)],
        runs.Sum(run => run.Warnings.Count(warning => warning.Code == WarningCodes.SignalBreach)));

    public static string Of(double delay, IReadOnlyList<VehicleCounts> vehicles, int breaches)
    {
        (string Mark, int Count)[] faults =
            [("T", vehicles.Sum(run => run.Teleported)), ("C", vehicles.Sum(run => run.Collisions)), ("B", breaches)];
        return $"{delay:0.0}{string.Concat(faults.Where(fault => fault.Count > 0).Select(fault => $" ({fault.Count} {fault.Mark})"))}";
    }
}
