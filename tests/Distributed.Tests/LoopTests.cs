using System.IO.Compression;
using System.Text.Json;
using TrafficPlatform.Control;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Distributed.Tests;

[Collection<OnCluster>]
public sealed class LoopTests(Cluster cluster)
{
    [Fact]
    public async Task The_paper_grid_has_the_KPIs_of_traffic_run_and_a_cycle_is_one_trace_through_four_services()
    {
        var client = await cluster.ReadyAsync();
        using var tool = new ChildProcess("dotnet", [Programs.Built("cli", "traffic"), "run", "paper-grid", "--controller", "headway", "--seed", "3", "--json"]);

        var run = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = "paper-grid", Controller = "headway", Seed = 3 }));

        Assert.Equal(0, await tool.ExitAsync());
        var printed = JsonSerializer.Deserialize<RunResult>(tool.Output[tool.Output.IndexOf('{')..(tool.Output.LastIndexOf('}') + 1)], TrafficJson.Compact);
        Assert.Equal((printed.Kpis, printed.Vehicles), (run.Result.Kpis, run.Result.Vehicles));

        var traceId = (await client.CyclesAsync(run.Id))[10].TraceId;
        string[] expected = ["simulation cycle", "estimation estimate", "routing route", "optimization build model", "optimization solve model", "simulation simulate"];
        var trace = await Api.UntilAsync(
            () => Task.FromResult(cluster.Collector.Spans.Where(span => span.TraceId == traceId).ToList()),
            spans => !expected.Except(spans.Select(span => $"{span.Service} {span.Name}")).Any());
        var solve = trace.First(span => span.Name == "solve model").Tags;
        Assert.Equal(run.Id, Assert.Single(trace, span => span.Name == "cycle").Tags["run"]);
        Assert.Equal("headway", solve["solver"]);
        Assert.Superset(new HashSet<string> { "variables", "constraints", "status", "gap" }, solve.Keys.ToHashSet());
        Assert.DoesNotContain(cluster.Collector.Spans, span => span.Name.Contains("heartbeat", StringComparison.OrdinalIgnoreCase));

        string[] metrics = ["traffic.solve.duration", "traffic.cycle.latency", "traffic.fallbacks", "traffic.kpi.delay"];
        await Api.UntilAsync(() => Task.FromResult(metrics.Except(cluster.Collector.Metrics.Keys).ToList()), missing => missing.Count == 0);
    }

    [Fact]
    public async Task Twenty_runs_submitted_together_all_complete_and_every_replica_works()
    {
        var client = await cluster.ReadyAsync();

        var ids = await Task.WhenAll(Enumerable.Range(1, 20).Select(seed => client.SubmitAsync(new { Scenario = Api.Short, Controller = "headway", seed })));

        List<CycleInfo> cycles = [];
        foreach (var id in ids)
        {
            await client.AssertSameAsDirectAsync(id, Api.Short);
            cycles.AddRange(await client.CyclesAsync(id));
        }

        Assert.Equal(2, cycles.DistinctBy(cycle => cycle.Worker).Count());
        Assert.Equal(2, cycles.DistinctBy(cycle => cycle.SolvedBy).Count());
    }

    [Fact]
    public async Task A_SUMO_scenario_uploaded_to_web_runs_on_a_worker_as_it_does_directly()
    {
        TestEnvironment.Program("sumo");
        var client = await cluster.ReadyAsync();
        using var folder = new TemporaryFolder();
        ClosedLoop.Run(new Network(Api.Short), new RunOptions { Controller = "fixed", Plant = "sumo", OutputFolder = folder.File("out") });
        ZipFile.CreateFromDirectory(folder.File("out/sumo"), folder.File("city.zip"));
        await using var zip = File.OpenRead(folder.File("city.zip"));

        var upload = await (await client.UploadAsync("city.zip", File.ReadAllBytes(folder.File("city.zip")))).ReadAsync<ScenarioInfo>();
        var id = await client.SubmitAsync(new { Scenario = upload.Id, Controller = "headway", Seed = 2, Pace = 0.01 });

        await client.DeleteAsync($"/api/v1/scenarios/{upload.Id}").AssertProblemAsync(HttpStatusCode.Conflict);
        await client.ChangeAsync(id, new { Pace = 0 });
        var run = await client.AssertSameAsDirectAsync(id, SumoArchive.Import(zip, folder.File("unpacked")).Scenario);
        Assert.True(run.Result is { Plant: "sumo", Vehicles.Arrived: > 100 });
        Assert.False(Path.IsPathRooted((await client.ReadAsync<Scenario>($"{Api.Runs}/{id}/scenario")).SumoConfig));
    }
}
