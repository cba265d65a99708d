using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Benchmarks;

internal sealed class SimulatorSuite : ISuite
{
    public string Name => "simulator";

    public string Description => "The built-in simulator against SUMO alone, on paper-grid under fixed time, both at 0.1 s steps.";

    public void Run(Bench bench)
    {
        var grid = BundledScenarios.Get("paper-grid");
        var network = new Network(bench.Quick ? grid with { DurationSeconds = 120, Demand = [.. grid.Demand.Where(flow => flow.FromMin == 0).Select(flow => flow with { ToMin = 2 })] } : grid);
        var options = new RunOptions { Controller = "fixed" };
        ClosedLoop.Run(network, options);
        var builtIn = bench.Time(() => ClosedLoop.Run(network, options), repeats: 5);

        var folder = Directory.CreateTempSubdirectory("traffic-benchmark-");
        try
        {
            // A run on the SUMO plant leaves the exported scenario, with the same vehicles, in its folder.
            ClosedLoop.Run(network, options with { Plant = "sumo", OutputFolder = folder.FullName });
            var sumo = bench.Time(() => RunSumo(Path.Combine(folder.FullName, "sumo")));
            bench.Header("Simulator", "Time (ms)");
            bench.Row("Built-in, with detectors and per-cycle records", $"{builtIn.Milliseconds:N0}");
            bench.Row("SUMO alone, with no output", $"{sumo.Milliseconds:N0}");
            bench.AtLeast("Times faster than SUMO", sumo.Milliseconds / builtIn.Milliseconds, 20);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static bool RunSumo(string folder)
    {
        using var sumo = new SumoProcess("sumo", folder, ["-c", "scenario.sumocfg", "--step-length", "0.1", "--xml-validation", "never", "--no-step-log", "--no-warnings"]);
        sumo.WaitForSuccess();
        return true;
    }
}
