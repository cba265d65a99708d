using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Reports;

namespace TrafficPlatform.Benchmarks;

internal sealed class CapacitySuite : ISuite
{
    private const double WantedPercent = 90;

    public string Name => "capacity";

    public string Description => "The capacity analysis of networks from Synchro, against a simulation of their signals as built.";

    public void Run(Bench bench)
    {
        foreach (var city in SynchroCities.All(bench))
        {
            var analysis = Bench.Once(() => new CapacityStudy(city.Scenario, fromMin: null).Analyse(CapacityChanges.None));
            var options = new RunOptions { Controller = Controllers.AsBuilt, Detail = RunDetail.Junctions };
            var run = Bench.Once(() => ClosedLoop.Run(new Network(city.Scenario), options));
            var simulated = run.Result.Measures!.Junctions.ToDictionary(junction => junction.Junction, junction => junction.Traffic);
            var levelsApart =
                analysis.Result.Junctions.Where(junction => junction is { CycleSeconds: not null, HighestVolumeToCapacity: <= 1 })
                .Select(
                    junction => junction.LevelOfService![0] - TrafficMeasures.LevelOf(simulated[junction.Junction].DelaySeconds, true)[0])
                .ToList();
            double Percent(int levels) => 100.0 * levelsApart.Count(apart => Math.Abs(apart) <= levels) / levelsApart.Count;
            bench.Header("File", "Signals under capacity", "At the same level (%)", "Analysis (CPU s)", "One run (CPU s)");
            bench.Row(
                city.Scenario.Name, $"{levelsApart.Count}", $"{Percent(0):N1}", $"{analysis.CpuMilliseconds / 1000:N2}",
                $"{run.CpuMilliseconds / 1000:N1}");
            bench.AtLeast("Of those, within one level of the simulation (%)", Percent(1), WantedPercent);
        }
    }
}
