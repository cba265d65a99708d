using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Benchmarks;

internal sealed class TimingSuite : ISuite
{
    private const string OutputFolder = "results/timing";

    public string Name => "timing";

    public string Description =>
        $"Delay under retimed plans and under coordinated, beside SUMO's own tools. Plans and SUMO's files go to {OutputFolder}.";

    public void Run(Bench bench)
    {
        bench.Header(
            "Scenario", "Unit", "Shipped", "`tlsCycleAdaptation`", "`tlsCoordinator`", "`retime`, then `fixed`", "The same in plain SUMO",
            "`coordinated`");
        string[] bundled = bench.Quick ? ["market-town"] : ["market-town", "paper-grid"];
        foreach (var scenario in bundled.Select(BundledScenarios.Get).Concat(bench.Quick ? [] : Cities.All(bench)))
        {
            var isCity = scenario.SumoConfig is not null;
            var folder = Directory.CreateDirectory(Path.Combine(OutputFolder, scenario.Name)).FullName;
            var (network, seeds) = (new Network(scenario), Enumerable.Range(1, bench.Quick ? 1 : isCity ? 3 : 10).ToArray());
            string Controlled(Scenario timed, string controller, string label) => DelayCell.Of(timed, Replications.Run(
                new Network(timed),
                [.. seeds.Select(seed =>
                    new RunOptions { Controller = controller, Seed = seed, OutputFolder = FolderOf(folder, label, seed) })]));

            var result = Retime(scenario);
            foreach (var (name, content) in RetimeReport.Files(result))
            {
                File.WriteAllText(Path.Combine(folder, name), content);
            }

            var tools = isCity ? new SumoTools(network, folder) : null;
            bench.Row(
                scenario.Name,
                DelayCell.Unit(scenario),
                Controlled(scenario, Controllers.Fixed, "shipped"),
                tools is null ? "" : Plain(network, seeds, tools.CycleAdaptation()),
                tools is null ? "" : Plain(network, seeds, tools.Coordinator()),
                Controlled(result.Plan, Controllers.Fixed, "retimed") + (result.Improved ? "" : " (kept)"),
                isCity ? Plain(network, seeds, Path.Combine(folder, RetimeReport.ProgramsName)) : "",
                Controlled(scenario, Controllers.Coordinated, "coordinated"));
        }
    }

    public static RetimeResult Retime(Scenario scenario) => Retimer
        .RunAsync(scenario.Name, scenario, new RetimeOptions(), new LocalExecutor(), [], (_, _) => Task.CompletedTask, _ => { }, default)
        .GetAwaiter().GetResult();

    private static string FolderOf(string folder, string label, int seed) => Path.Combine(folder, label, $"seed-{seed}");

    private static string Plain(Network network, int[] seeds, string? programs)
    {
        try
        {
            var runs = programs is null ? [] : seeds.AsParallel().Select(seed => PlainSumo.Run(network, seed, programs)).ToArray();
            return runs.Length == 0
                ? "the tool fails"
                : DelayCell.Of(
                    runs.Average(run => run.DelaySeconds / run.Vehicles.Demanded), [.. runs.Select(run => run.Vehicles)], breaches: 0);
        }
        catch (AggregateException failed) when (failed.InnerException is SumoException)
        {
            return "SUMO refuses it";
        }
    }
}
