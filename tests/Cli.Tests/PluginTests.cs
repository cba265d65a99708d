using System.Text.Json;

namespace TrafficPlatform.Cli.Tests;

public sealed class PluginTests : IDisposable
{
    private const string Greeting = """{"version": 1, "kind": "junction", "name": "raw"}""";

    private static readonly string[] Short = ["market-town", "--until", "400", "--json"];

    private readonly TemporaryFolder folder = new();

    private static string Example => $"{Python.System} \"{Python.Example("python-junction", "controller.py")}\"";

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Controllers_in_Python_and_CSharp_join_a_comparison_and_beat_fixed_time()
    {
        string[] plugins = ["--plugin", Example, "--plugin", Built("junction", "Junction")];

        var outcome = await Outcome.OfAsync(["compare", .. Short, "--controllers", "fixed", "--seeds", "1", .. plugins]);

        var runs = outcome.Json.GetProperty("runs").EnumerateArray().ToList();
        Assert.Equal(["fixed", "py-longest-queue", "longest-wait"], runs.Select(run => run.GetProperty("controller").GetString()));
        Assert.All(runs, run => Assert.Equal(0, run.GetProperty("warnings").GetArrayLength()));
        Assert.All(runs.Skip(1), run => Assert.InRange(Delay(run), 0, 0.8 * Delay(runs[0])));
    }

    [Fact]
    public async Task The_manuals_controller_is_under_20_lines_and_runs_with_one_command()
    {
        var manual = await File.ReadAllTextAsync(Path.Combine(TestEnvironment.RepositoryRoot, "docs", "plugins.md"));
        var code = manual.Split("```python\n")[1].Split("```")[0];

        var run = await RunAsync(code);

        Assert.InRange(code.Split('\n').Length, 1, 19);
        Assert.Equal(("mine", 0), (run.GetProperty("controller").GetString(), run.GetProperty("warnings").GetArrayLength()));
    }

    [Fact]
    public async Task Solvers_need_no_broker_and_get_their_warm_start_back()
    {
        var python = await RunAsync("""
            from trafficplatform import serve_solver
            def solve(request):
                print("This must not disturb the messages.")
                assert request.get("warmStart", "-1") == str(request["cycle"] - 1)
                greens = {signal["junction"]: [phase["fixedGreenSeconds"] for phase in signal["phases"]] for signal in request["signals"]}
                return {"greens": greens, "warmStart": str(request["cycle"])}
            serve_solver("as-shipped", solve)
            """);
        var csharp = (await Outcome.OfAsync(["run", .. Short, "--plugin", Built("solver", "Solver")])).Json;

        var shipped = Delay((await Outcome.OfAsync(["run", .. Short, "--controller", "fixed"])).Json);
        Assert.All([python, csharp], run => Assert.Equal(0, run.GetProperty("solve").GetProperty("fallbacks").GetInt32()));
        Assert.Equal(shipped, Delay(python));
        Assert.NotEqual(shipped, Delay(csharp));
    }

    [Theory]
    [InlineData("time.sleep(60)", "no answer within 0.2 s", "0.2")]
    [InlineData("sys.exit('Out of luck')", "exit code 1. It last said: Out of luck")]
    [InlineData("print('nonsense', flush=True)", "wrote 'nonsense'")]
    [InlineData("""print('{"version": 2}', flush=True)""", "speaks version 2")]
    [InlineData("""print('{"phases": {"market": 1.5}}', flush=True)""", "$.phases.market")]
    [InlineData("""print('{"phases": {"nowhere": 0}}', flush=True)""", "No junction 'nowhere'")]
    [InlineData("""print('{"error": "No idea"}', flush=True)""", "at 0 s: No idea.")]
    public async Task A_plugin_that_is_late_crashes_or_talks_nonsense_leaves_the_fallback_and_is_quoted(
        string answer, string error, string limit = "30")
    {
        var run = await RunAsync(
            $"import sys, time\nprint('{Greeting}', flush=True)\nfor _ in sys.stdin: {answer}", "--time-limit", limit);

        Assert.Contains(error, run.GetProperty("failure").GetString());
        Assert.Equal(Delay((await Outcome.OfAsync(["run", .. Short, "--controller", "fully-actuated"])).Json), Delay(run));
    }

    [Fact]
    public async Task A_plugin_that_crashes_once_is_started_again_and_an_exception_names_its_line()
    {
        var run = await RunAsync("""
            import os
            from trafficplatform import serve_junctions
            def choose(junction):
                if junction.time_seconds == 50: return 1 / 0
                if junction.time_seconds == 100: os._exit(3)
            serve_junctions("shaky", choose)
            """);

        var warning = Assert.Single(run.GetProperty("warnings").EnumerateArray());
        Assert.Equal(WarningCodes.ControllerFallback, warning.GetProperty("code").GetString());
        Assert.Matches(@"for 2 of 400 s.* at 50 s: ZeroDivisionError.*plugin\.py, line 4", warning.GetProperty("message").GetString());
    }

    [Theory]
    [InlineData("no-such-program-here", "exit code 127")]
    [InlineData("""echo '{"kind": "junction", "name": "lookahead"}'""", "built-in controller")]
    [InlineData("""echo '{"kind": "junction", "name": "../up"}'""", "lower-case letters")]
    [InlineData("""echo '{"kind": "oracle", "name": "mine"}'""", "not a PluginGreeting")]
    public async Task A_command_that_is_no_plugin_is_bad_input(string command, string error)
    {
        var outcome = await Outcome.OfAsync("run", "market-town", "--plugin", command);

        Assert.Equal(TrafficCommand.BadInput, outcome.ExitCode);
        Assert.Contains(error, outcome.Error);
    }

    [Fact]
    public async Task An_experiment_resumes_a_plugins_runs_until_its_code_changes()
    {
        const string Code = "from trafficplatform import serve_junctions\nserve_junctions('mine', lambda junction: 0)\n";
        await File.WriteAllTextAsync(folder.File("study.yaml"), "scenarios: [market-town]\ncontrollers: [fixed, mine]\nseeds: 1\n");
        async Task<int> ResumedAsync(string code) => (await Outcome.OfAsync(
            "experiment", folder.File("study.yaml"), "--until", "200", "--out", folder.File("out"), "--json", "--plugin", Save(code)))
            .Json.GetProperty("resumed").GetInt32();

        Assert.Equal((0, 2, 1), (await ResumedAsync(Code), await ResumedAsync(Code), await ResumedAsync($"{Code}# An edit.")));
    }

    private static double Delay(JsonElement run) => run.GetProperty("kpis").GetProperty("meanDelaySeconds").GetDouble();

    private static string Built(string folder, string name)
    {
        var output = new DirectoryInfo(AppContext.BaseDirectory);
        return $"dotnet \"{Python.Example($"csharp-{folder}", "bin", output.Parent.Name, output.Name, $"Example{name}.dll")}\"";
    }

    private string Save(string code)
    {
        File.WriteAllText(folder.File("plugin.py"), code);
        return $"{Python.System} \"{folder.File("plugin.py")}\"";
    }

    private async Task<JsonElement> RunAsync(string code, params string[] options) =>
        (await Outcome.OfAsync(["run", .. Short, "--plugin", Save(code), .. options])).Json;
}
