using System.Diagnostics;
using TrafficPlatform.Control;
using TrafficPlatform.Routing;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli.Tests;

/// <summary>A plugin as a server holds it: one start of its program for all runs.</summary>
public sealed class ServedPluginTests : IDisposable
{
    private const int SolveMilliseconds = 200;

    private static readonly Network Town = new(BundledScenarios.Get("market-town"));

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Its_solve_time_has_neither_the_wait_for_another_run_nor_its_start()
    {
        using var plugin = Serve($$"""
            import time
            from trafficplatform import serve_solver
            def solve(request):
                time.sleep({{SolveMilliseconds}} / 1000)
                return {"greens": {s["junction"]: [p["fixedGreenSeconds"] for p in s["phases"]] for s in request["signals"]} }
            serve_solver("slow", solve)
            """);
        var request = new SolveRequest(Town, new TrafficState(), Router.Costs(Town, new TrafficState()));
        Task<CycleDecision> SolveAsync(SolveRequest asked) =>
            Task.Factory.StartNew(() => SolveStage.Run(plugin, asked, default), TaskCreationOptions.LongRunning);
        var clock = Stopwatch.StartNew();

        var decisions = await Task.WhenAll(SolveAsync(request), SolveAsync(request));

        // Each run's three times lie within the whole, and the second's wait holds the start and the solve of the first.
        var (first, second) = decisions[0].Overhead.StartupMilliseconds > 0 ? (decisions[0], decisions[1]) : (decisions[1], decisions[0]);
        Assert.All(decisions, decision => Assert.InRange(
            decision.SolveMilliseconds,
            SolveMilliseconds,
            clock.Elapsed.TotalMilliseconds - decision.Overhead.WaitingMilliseconds - decision.Overhead.StartupMilliseconds));
        Assert.Equal((null, null, 0), (first.Error, second.Error, second.Overhead.StartupMilliseconds));
        Assert.True(first.Overhead.StartupMilliseconds > 0 && second.Overhead.WaitingMilliseconds > 0);
    }

    [Fact]
    public void After_an_edit_even_of_a_module_the_new_code_runs_under_a_new_version()
    {
        File.WriteAllText(folder.File("wish.py"), "PHASE = 0");
        using var plugin = Serve("import wish, trafficplatform\ntrafficplatform.serve_junctions('mine', lambda junction: wish.PHASE)");
        RunResult Run(Action<CycleRecord> onCycle = null) => ClosedLoop.RunJunctions(Town, new() { UntilSeconds = 200 }, plugin, onCycle);

        var before = Run();
        File.WriteAllText(folder.File("wish.py"), "PHASE = 1  # The side street.");
        var after = Run();
        var mixed = Run(_ => File.WriteAllText(folder.File("wish.py"), "PHASE = 0  # Back."));
        File.WriteAllText(folder.File("wish.py"), "PHASE = (");
        var broken = Run();

        Assert.NotEqual(before.Kpis, after.Kpis);
        Assert.NotEqual(before.Provenance.SolverVersion, after.Provenance.SolverVersion);
        Assert.Empty(after.Warnings);
        Assert.Equal(WarningCodes.VersionsMixed, Assert.Single(mixed.Warnings).Code);
        Assert.Matches("The plugin was edited.*SyntaxError", broken.Failure);
    }

    private RunningPlugin Serve(string code)
    {
        File.WriteAllText(folder.File("plugin.py"), code);
        var plugin = Plugin.Meet($"{Python.System} \"{folder.File("plugin.py")}\"", _ => { }, default);
        return new RunningPlugin(plugin, int.MaxValue, new PluginWatch(plugin));
    }
}
