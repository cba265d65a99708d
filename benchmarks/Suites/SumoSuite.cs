using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Benchmarks;

internal sealed class SumoSuite : ISuite
{
    private const int Repeats = 3;

    private static readonly string[] Controllers = ["fixed", "headway", "lookahead"];

    public string Name => "sumo";

    public string Description => "Whole runs of real cities, less the solver's time, against SUMO alone with the same files, seed and outputs.";

    public void Run(Bench bench)
    {
        if (bench.Data("cities") is not { } cities)
        {
            bench.Note("Skipped: there is no folder of cities.");
            return;
        }

        bench.Header(["City", "SUMO alone (s)", .. Controllers.Select(controller => $"{controller} (times that)")]);
        var worst = 0.0;
        foreach (var config in Directory.GetFiles(cities, "*.sumocfg", SearchOption.AllDirectories).OrderBy(file => Size(Path.GetDirectoryName(file)!)).Take(bench.Quick ? 1 : int.MaxValue))
        {
            var network = new Network(SumoImporter.Import(config).Scenario);
            var alone = bench.Time(() => PlainSumo.Run(network, seed: 1), Repeats).Milliseconds;
            var ratios = Controllers.ToDictionary(controller => controller, controller => Controlled(bench, network, controller) / alone);
            bench.Row([network.Scenario.Name, $"{alone / 1000:0.00}", .. ratios.Values.Select(ratio => $"{ratio:0.00}")]);
            worst = Math.Max(worst, ratios["headway"]);
        }

        bench.AtMost("headway against SUMO alone, on the city where it is slowest", worst, 2);
    }

    private static long Size(string folder) => new DirectoryInfo(folder).EnumerateFiles("*.net.xml*").Sum(file => file.Length);

    private static double Controlled(Bench bench, Network network, string controller)
    {
        List<double> rest = [];
        for (var repeat = 0; repeat < (bench.Quick ? 1 : Repeats); repeat++)
        {
            var solving = 0.0;
            var whole = bench.Time(() => ClosedLoop.Run(network, new RunOptions { Controller = controller }, cycle => solving += cycle.SolveMilliseconds ?? 0));
            rest.Add(whole.Milliseconds - solving);
        }

        return Statistics.Median(rest);
    }
}
