using System.Text.Json;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Platform.Tests;

public sealed class RunTests(SharedServer shared)
{
    private readonly HttpClient client = shared.Server.Client;

    [Fact]
    public async Task A_run_is_accepted_with_its_address_and_has_no_result_until_it_completes()
    {
        using var response = await client.SendAsync(HttpMethod.Post, Api.Runs, """{"scenario": "market-town", "controller": "fixed", "seed": 3}""");
        var body = await response.ReadAsync<JsonElement>();
        var id = body.GetProperty("id").GetString();

        Assert.Equal(HttpStatusCode.Accepted, response.StatusCode);
        Assert.Equal($"{Api.Runs}/{id}", response.Headers.Location.ToString());
        Assert.Equal("queued", body.GetProperty("status").GetString());
        Assert.Equal(JsonValueKind.Null, body.GetProperty("result").ValueKind);
        await client.AssertSameAsDirectAsync(id, BundledScenarios.Get("market-town"));
    }

    [Fact]
    public async Task Runs_of_every_kind_go_at_once_and_each_equals_its_direct_run()
    {
        string[] controllers = ["actuated", "max-pressure", "constant-sf", "headway", "headway", "lookahead"];

        var ids = await Task.WhenAll(controllers.Select((controller, seed) => client.SubmitAsync(new { Scenario = Api.Short, controller, seed })));

        await Task.WhenAll(ids.Select(id => client.AssertSameAsDirectAsync(id, Api.Short)));
    }

    [Fact]
    public async Task Ids_that_differ_only_in_case_stay_apart_on_the_bus()
    {
        var grid = GridGenerator.Generate(2, 1);
        var text = ScenarioFile.ToJson(grid with { DurationSeconds = 360, Demand = [.. grid.Demand.Where(flow => flow.FromMin == 0).Select(flow => flow with { ToMin = 6 })] });
        var scenario = ScenarioFile.Parse(System.Text.Encoding.UTF8.GetBytes(text.Replace("\"r1c2\"", "\"R1C1\"", StringComparison.Ordinal)), "case.json");

        Assert.Equal(["r1c1", "R1C1"], scenario.Junctions.Select(junction => junction.Id));
        await client.AssertSameAsDirectAsync(await client.SubmitAsync(new { scenario, Controller = "headway" }), scenario);
    }

    [Fact]
    public async Task Settings_demand_and_CAV_share_change_the_scenario_that_is_run()
    {
        var demand = Api.Short.Demand.Select(flow => flow with { VehPerHour = 100, ToMin = 5 }).ToList();
        var settings = new Dictionary<string, object> { ["control.horizon"] = 2, ["control.literal"] = true, ["control.weights.w4"] = "0.5" };
        var control = Api.Short.Control with { Horizon = 2, Literal = true, Weights = new() { W4 = 0.5 } };
        var expected = Api.Short with { Demand = demand, CavShare = 0.9, Control = control };

        var id = await client.SubmitAsync(new { Scenario = Api.Short, Controller = "headway", settings, CavShare = 0.9, DemandCsv = DemandTable.ToCsv(demand) });

        Assert.Equal(ScenarioFile.ToJson(expected), ScenarioFile.ToJson(await client.ReadAsync<Scenario>($"{Api.Runs}/{id}/scenario")));
        await client.AssertSameAsDirectAsync(id, expected);
    }

    [Fact]
    public async Task Runs_and_cycles_come_in_pages()
    {
        List<string> ids = [];
        for (var seed = 0; seed < 3; seed++)
        {
            ids.Add(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "fixed", seed, Group = "pages" }));
        }

        var run = await client.CompletedAsync(ids[0]);
        var group = await client.ReadAsync<Page<RunInfo>>($"{Api.Runs}?group=pages&offset=1&limit=5");
        var all = await client.ReadAsync<Page<RunInfo>>($"{Api.Runs}?limit=500");
        var cycles = await client.ReadAsync<Page<CycleInfo>>($"{Api.Runs}/{run.Id}/cycles?offset=2&limit=3&detail=false");

        Assert.Equal(3, group.Total);
        Assert.Equal(ids[1..], group.Items.Select(item => item.Id));
        Assert.Equal(ids.AsEnumerable().Reverse(), all.Items.Select(item => item.Id).Where(ids.Contains));
        Assert.Equal(run.Cycles, cycles.Total);
        Assert.Equal([2, 3, 4], cycles.Items.Select(cycle => cycle.Record.Cycle));
        Assert.All(cycles.Items, cycle => Assert.Equal((0, $"http://localhost/traces/{cycle.TraceId}"), (cycle.Record.Links.Count, cycle.TraceUrl)));
        Assert.Equal(3, cycles.Items.DistinctBy(cycle => cycle.TraceId).Count());
        Assert.Empty((await client.ReadAsync<Page<CycleInfo>>($"{Api.Runs}/{run.Id}/cycles?offset={int.MaxValue}")).Items);
    }

    [Fact]
    public async Task A_paced_run_starts_no_cycle_before_its_time()
    {
        var id = await client.SubmitAsync(new { Scenario = Api.Short, Controller = "fixed", Pace = 1200 });

        await client.CompletedAsync(id);

        // 120 s at 1,200 times real time is 100 ms.
        var starts = (await client.CyclesAsync(id)).Select(cycle => cycle.StartedAt).ToList();
        Assert.True((starts[^1] - starts[0]).TotalMilliseconds >= 90 * (starts.Count - 1));
    }

    [Fact]
    public async Task A_paused_run_stands_still_and_resumes_to_the_same_result()
    {
        var run = await client.StartHeldAsync();

        await client.ChangeAsync(run.Id, new { Paused = true, Pace = 0 });
        await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "headway" }));

        Assert.True(await client.RunAsync(run.Id) is { Paused: true, Cycles: 1, Status: RunStatus.Running });
        await client.ChangeAsync(run.Id, new { Paused = false });
        await client.AssertSameAsDirectAsync(run.Id, Api.Short);
    }

    [Fact]
    public async Task Delete_cancels_and_keeps_the_data_until_it_is_purged()
    {
        var run = await client.StartHeldAsync();
        var path = $"{Api.Runs}/{run.Id}";

        await client.CallAsync<RunInfo>(HttpMethod.Delete, path);

        Assert.Equal(RunStatus.Cancelled, (await client.CallAsync<RunInfo>(HttpMethod.Delete, path)).Status);
        Assert.Single(await client.CyclesAsync(run.Id));
        await client.SendAsync(HttpMethod.Patch, path, new { Pace = 0 }).AssertProblemAsync(HttpStatusCode.Conflict);
        Assert.Equal(HttpStatusCode.NoContent, (await client.DeleteAsync($"{path}?purge=true")).StatusCode);
        await client.GetAsync(path).AssertProblemAsync(HttpStatusCode.NotFound);
        Assert.Equal(0, await shared.Server.Database.KeyExistsAsync([Keys.Run(run.Id), Keys.Cycles(run.Id), Keys.Decisions(run.Id)]));
    }

    [Fact]
    public async Task A_watcher_is_told_of_a_change_and_one_that_never_reads_holds_nothing_up()
    {
        var run = await client.StartHeldAsync();
        using var listener = shared.Server.Get<ChangeFeed>().Listen(run.Id, Change.Control);
        await using var idle = shared.Server.Get<ChangeFeed>().WatchAsync(run.Id, TimeSpan.Zero, default).GetAsyncEnumerator();
        await idle.MoveNextAsync();

        await client.ChangeAsync(run.Id, new { Pace = 0 });

        await listener.WaitAsync(Timeout.InfiniteTimeSpan, default).WaitAsync(TimeSpan.FromMinutes(1));
        await client.CompletedAsync(run.Id);
    }

    [Theory]
    [InlineData("""{"scenario": "paper-grit"}""", "paper-grid")]
    [InlineData("""{"controller": "fixed"}""", "scenario")]
    [InlineData("""{"scenario": 7}""", "$.scenario")]
    [InlineData("""{"scenario": null}""", "$.scenario")]
    [InlineData("""{"scenario": {"name": "x", "junctions": [], "linkz": []}}""", "linkz")]
    [InlineData("""{"scenario": "paper-grid", "sead": 2}""", "sead")]
    [InlineData("""{"scenario": "paper-grid", "seed": 1.5}""", "$.seed")]
    [InlineData("""{"scenario": "paper-grid", "controller": "nobody"}""", "headway")]
    [InlineData("""{"scenario": "paper-grid", "shadows": ["fixed"]}""", "shadows")]
    [InlineData("""{"scenario": "paper-grid", "shadows": [null]}""", "shadows")]
    [InlineData("""{"scenario": "paper-grid", "plant": "aimsun"}""", "builtin")]
    [InlineData("""{"scenario": "paper-grid", "pace": -1}""", "pace")]
    [InlineData("""{"scenario": "paper-grid", "deadlineSeconds": 0}""", "deadlineSeconds")]
    [InlineData("""{"scenario": "paper-grid", "cavShare": 2}""", "cavShare")]
    [InlineData("""{"scenario": "paper-grid", "group": "a:b"}""", "group")]
    [InlineData("""{"scenario": "paper-grid", "demand": [null]}""", "demand")]
    [InlineData("""{"scenario": "paper-grid", "demandCsv": "a,b"}""", "demandCsv")]
    [InlineData("""{"scenario": "paper-grid", "settings": {"horizon": 2}}""", "control.horizon")]
    [InlineData("""{"scenario": "paper-grid", "settings": [1]}""", "$")]
    [InlineData("""{"scenario": """, "$")]
    public async Task A_bad_request_is_a_problem_that_names_its_cause(string body, string named) =>
        Assert.Contains(named, await client.SendAsync(HttpMethod.Post, Api.Runs, body).AssertProblemAsync(HttpStatusCode.BadRequest));

    [Theory]
    [InlineData("/api/v1/runs/none", HttpStatusCode.NotFound)]
    [InlineData("/api/v1/runs/*/cycles", HttpStatusCode.NotFound)]
    [InlineData("/api/v1/nothing", HttpStatusCode.NotFound)]
    [InlineData("/api/v1/runs?limit=501", HttpStatusCode.BadRequest)]
    [InlineData("/api/v1/runs?offset=first", HttpStatusCode.BadRequest)]
    public async Task Other_errors_are_problems_too(string path, HttpStatusCode status) => await client.GetAsync(path).AssertProblemAsync(status);

    [Fact]
    public async Task The_OpenAPI_document_and_the_manual_describe_the_same_routes()
    {
        var paths = (await client.ReadAsync<JsonElement>("/openapi/v1.json")).GetProperty("paths").EnumerateObject();
        var manual = File.ReadLines(Path.Combine(TestEnvironment.RepositoryRoot, "docs", "api.md"));

        Assert.Equal(
            paths.SelectMany(path => path.Value.EnumerateObject(), (path, method) => $"{method.Name.ToUpperInvariant()} {path.Name}").Order(),
            manual.Where(line => line.StartsWith("| `", StringComparison.Ordinal)).Select(line => line.Split('`')[1]).Where(cell => cell.Contains(" /api/")).Order());
    }
}
