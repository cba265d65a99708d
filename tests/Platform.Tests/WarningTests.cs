using System.Text;
using TrafficPlatform.Experiments;
using TrafficPlatform.SolverHost;

namespace TrafficPlatform.Platform.Tests;

/// <summary>What the API and experiments say beside their figures.</summary>
public sealed class WarningTests(SharedServer shared)
{
    private readonly HttpClient client = shared.Server.Client;

    [Fact]
    public async Task A_scenarios_warning_is_in_its_upload_its_run_from_the_start_and_its_experiment()
    {
        var file = File.ReadAllBytes(TestEnvironment.Case("late-demand-no-warning", "late.yaml"));
        var upload = await (await client.UploadAsync("late.yaml", file)).ReadAsync<ScenarioInfo>();

        var queued = await client.CallAsync<RunInfo>(HttpMethod.Post, Api.Runs, new { Scenario = upload.Id, UntilSeconds = 90 });
        var done = await client.CompletedAsync(queued.Id);
        var definition = $"{{scenarios: {upload.Id}, controllers: fixed, seeds: 1, untilSeconds: 90}}";
        var experiment = await client.CallAsync<ExperimentInfo>(
            HttpMethod.Post, "/api/v1/experiments", new { definition, FileName = "e.yaml" });
        var route = $"/api/v1/experiments/{experiment.Id}";
        await Api.UntilAsync(() => client.ReadAsync<ExperimentInfo>(route), info => info.CompletedRuns == 1);
        var results = await client.ReadAsync<ExperimentResults>($"{route}/results");

        Assert.All(
            [upload.Warnings, queued.Warnings, done.Warnings, done.Result.Warnings, experiment.Warnings, results.Warnings],
            warnings => Assert.Equal(WarningCodes.LateDemand, Assert.Single(warnings).Code));
        Assert.Equal((90, 90, 1.0), (done.TimeSeconds, done.Result.UntilSeconds, done.Progress));
    }

    [Fact]
    public async Task A_paced_run_knows_its_time_left()
    {
        var request = new { Scenario = Api.Short, Controller = "fixed", Pace = 0.01, UntilSeconds = 480 };
        var run = await client.WaitAsync(await client.SubmitAsync(request), run => run.Cycles == 1);
        await client.DeleteAsync($"{Api.Runs}/{run.Id}");

        Assert.Equal((0.25, 360 / 0.01), (run.Progress, run.SecondsLeft));
    }

    [Fact]
    public async Task A_solver_that_mostly_throws_is_failed_in_every_table_of_an_experiment()
    {
        var experiment = Sweep("fixed, gives-up");

        var outcomes = await RunAsync(client, experiment, []);

        var files = ExperimentReport.Files(experiment, outcomes);
        var failed = ExperimentReport.Summary(experiment, outcomes)[1];
        Assert.Equal((0, null), (failed.Runs, failed.DelaySecondsPerKm));
        Assert.All([failed.Failure, files["runs.csv"], files["summary.csv"]], text => Assert.Contains("It gave up.", text));
        var rows = files[ExperimentReport.PageName].Split('\n').Where(line => line.StartsWith("<tr><td class=\"text\">gives-up")).ToList();
        Assert.All(rows, row => Assert.Matches("FAILED.*It gave up", row));
        Assert.Equal(10, rows.Count);
    }

    [Fact]
    public async Task Resuming_does_again_what_an_edited_solver_has_outdated_and_nothing_else()
    {
        using var data = new TemporaryFolder();
        var experiment = Sweep("fixed, mine");
        async Task<RunOutcome[]> WithBuildAsync(string build, double green, RunOutcome[] known)
        {
            await using var server = await Server.StartAsync(
                builder => builder.AddSolvers([new Mine(build, green)]), $"--Traffic:DataFolder={data.Path}");
            await Api.UntilAsync(
                () => server.Client.ReadAsync<List<SolverStatus>>("/api/v1/solvers"),
                solvers => solvers.Any(solver => solver.FullVersions.SequenceEqual([$"1+{build}"])));
            var outcomes = await RunAsync(server.Client, experiment, known);
            return [.. experiment.Runs.Select(run => outcomes[run.Key])];
        }

        var first = await WithBuildAsync("a", 55, []);
        var same = await WithBuildAsync("a", 55, first);
        var edited = await WithBuildAsync("b", 90, first);

        Assert.Same(first[1], same[1]);
        Assert.Same(first[0], edited[0]);
        Assert.Equal(("1+a", "1+b"), (first[1].Result.Provenance.SolverVersion, edited[1].Result.Provenance.SolverVersion));
        Assert.NotEqual(first[1].Result.Kpis, edited[1].Result.Kpis);
    }

    [Theory]
    [InlineData("""{"scenario": "paper-grid", "seed": "one"}""", "$.seed: Expected a whole number")]
    [InlineData("""{"scenario": "paper-grid", "pace": []}""", "$.pace: Expected a number")]
    [InlineData("""{"scenario": "paper-grid", "shadows": "a"}""", "$.shadows: Expected a list")]
    [InlineData("""{"scenario": "paper-grid", "settings": 3}""", "Expected an object")]
    [InlineData("""{"scenario": "paper-grid", "demand": [{"class": "car"}]}""", "$.demand[0].class: Expected")]
    [InlineData("""{"scenario": "paper-grid", "demandFile": {"name": "a"}}""", "A required field is missing: 'content'")]
    [InlineData("""{"scenario": "paper-grid", "sead": 1}""", "Unknown field 'sead'")]
    [InlineData("""{"scenario": null}""", "$.scenario: It cannot be null")]
    [InlineData("""{"scenario": 3}""", "Give a scenario's name")]
    [InlineData("""{"seed": 1}""", "A required field is missing: 'scenario'")]
    [InlineData("""{"seed": 1,""", "not valid JSON")]
    [InlineData("[]", "Expected")]
    [InlineData("null", "needs a JSON object")]
    [InlineData("", "needs a JSON object")]
    public async Task An_error_is_in_terms_of_JSON(string body, string expected)
    {
        var detail = await client.SendAsync(HttpMethod.Post, Api.Runs, body).AssertProblemAsync(HttpStatusCode.BadRequest);

        Assert.Contains(expected, detail);
        Assert.DoesNotMatch(@"System\.|TrafficPlatform\.|\.NET|RunRequest|Int32", detail);
    }

    [Fact]
    public async Task A_bad_query_value_is_named() => Assert.Equal(
        "offset: Expected a whole number of at most nine digits, but found 'x'.",
        await client.GetAsync($"{Api.Runs}?offset=x").AssertProblemAsync(HttpStatusCode.BadRequest));

    private static Experiment Sweep(string controllers) => ExperimentFile.Parse(
        Encoding.UTF8.GetBytes($"{{scenarios: short, controllers: [{controllers}], seeds: 1}}"), "e.yaml", _ => Api.Short, _ => true);

    private static async Task<IReadOnlyDictionary<string, RunOutcome>> RunAsync(
        HttpClient http, Experiment experiment, RunOutcome[] known) => await ExperimentRunner.RunAsync(
            experiment, await ServerExecutor.ConnectAsync(http, experiment, default), known, (_, _) => Task.CompletedTask, default);

    private sealed class Mine(string build, double green) : ISolver
    {
        public SolverInfo Info { get; } = new("mine", "1", "For tests.", []) { Build = build };

        public ControlPlan Solve(SolveRequest request, CancellationToken cancellation) => SharedServer.Plan(request, green, 110 - green);
    }
}
