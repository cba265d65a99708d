using System.Text.Json;
using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Platform.Tests;

/// <summary>A server runs what the user has, or refuses.</summary>
public sealed class SameOnServerTests(SharedServer shared) : IDisposable
{
    private readonly HttpClient client = shared.Server.Client;
    private readonly TemporaryFolder folder = new();

    public static TheoryData<string> SumoCases =>
    [
        .. Directory.GetFiles(TestEnvironment.Case(), "*.sumocfg", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(TestEnvironment.Case(), path)).Order(),
    ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(SumoCases))]
    public Task Every_SUMO_case_gives_the_same_result_here_and_there(string name) => BothWaysAsync(TestEnvironment.Case(name));

    [Fact]
    public async Task Edits_to_an_imported_city_reach_the_server()
    {
        var (city, edited) = (TestEnvironment.Case("server-drops-scale", "c.sumocfg"), folder.File("edited.yaml"));
        ScenarioFile.Save(WithOtherGreens(SumoImporter.Import(city).Scenario), edited);

        Assert.NotEqual((await BothWaysAsync(city)).Kpis, (await BothWaysAsync(edited)).Kpis);
    }

    [Fact]
    public async Task A_configuration_with_full_paths_is_packed_with_its_files()
    {
        var (net, routes) = (TestEnvironment.Case("server-drops-scale", "c.net.xml"), folder.File("r.xml"));
        File.Copy(TestEnvironment.Case("server-drops-scale", "c.rou.xml"), routes);
        File.WriteAllText(folder.File("c.sumocfg"), $"""<configuration><net value="{net}"/><routes value="{routes}"/></configuration>""");

        await BothWaysAsync(folder.File("c.sumocfg"));
    }

    [Theory]
    [InlineData("mac-nfd.zip")]
    [InlineData("win-oem.zip")]
    [InlineData("win-case.zip")]
    public async Task A_zip_from_any_system_runs_and_its_run_can_be_downloaded_and_run(string name)
    {
        TestEnvironment.Program("sumo");
        var upload = await UploadAsync(File.ReadAllBytes(TestEnvironment.Case("zip-names", name)));
        var edited = WithOtherGreens(await client.ReadAsync<Scenario>($"/api/v1/scenarios/{upload.Id}"));
        var run = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = edited, Controller = "fixed", CavShare = 0.3 }));

        var zip = await client.GetByteArrayAsync($"{Api.Runs}/{run.Id}/scenario.zip");
        File.WriteAllBytes(folder.File("run.zip"), zip);
        using var downloaded = ScenarioSource.Open(folder.File("run.zip"));
        var asRun = await client.ReadAsync<Scenario>($"{Api.Runs}/{run.Id}/scenario");

        Assert.Equal(run.Result, ClosedLoop.Run(new Network(downloaded.Scenario), new RunOptions { Controller = "fixed" }));
        foreach (var scenario in new object[] { (await UploadAsync(zip)).Id, asRun })
        {
            var again = await client.CompletedAsync(await client.SubmitAsync(new { scenario, Controller = "fixed" }));
            Assert.Equal(run.Result, again.Result);
        }
    }

    [Fact]
    public async Task A_demand_table_that_SUMO_would_overrule_is_refused_at_once()
    {
        var upload = await UploadAsync(File.ReadAllBytes(TestEnvironment.Case("wrong-kind-of-file", "city.zip")));
        var table = new TableFile("od.xlsx", DemandTable.ToWorkbook([new() { Class = 0, Origin = "west", ToMin = 1, VehPerHour = 60 }]));

        var refusal = await client.SendAsync(HttpMethod.Post, Api.Runs, new { Scenario = upload.Id, DemandFile = table })
            .AssertProblemAsync(HttpStatusCode.BadRequest);
        var id = await client.SubmitAsync(new { Scenario = upload.Id, DemandFile = table, Plant = "builtin" });

        Assert.Contains("demand: This differs from the uploaded SUMO files", refusal);
        Assert.Equal(WarningCodes.PlantMismatch, Assert.Single((await client.CompletedAsync(id)).Warnings).Code);
    }

    [Fact]
    public async Task An_upload_that_the_first_release_imported_without_its_options_now_runs_with_them()
    {
        TestEnvironment.Program("sumo");
        var config = TestEnvironment.Case("server-drops-scale", "c.sumocfg");
        using var zip = new MemoryStream();
        SumoPackage.Pack(config, zip);
        var upload = await UploadAsync([.. zip.ToArray(), 0]);
        var unscaled = SumoImporter.Import(TestEnvironment.Case("sumo-option-typo", "c.sumocfg")).Scenario;
        var asStored = unscaled with { SumoConfig = "upload.sumocfg", SumoHash = null };
        await shared.Server.Get<UploadStore>().ReplaceScenarioAsync(upload.Id, asStored);

        var run = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = upload.Id, Controller = "fixed" }));

        var local = ClosedLoop.Run(new Network(SumoImporter.Import(config).Scenario), new RunOptions { Controller = "fixed" });
        Assert.Equal(local.Kpis, run.Result.Kpis);
    }

    private static Scenario WithOtherGreens(Scenario city)
    {
        static Phase Longer(Phase phase, int seconds) => phase with { GreenSeconds = phase.GreenSeconds + seconds };
        Junction Retimed(Junction junction) => junction.Signal is { Phases: [var first, var second] } signal
            ? junction with
            {
                Signal = signal with
                {
                    Phases = [Longer(first, 20), Longer(second, -20)],
                },
            }
            : junction;
        return city with { Junctions = [.. city.Junctions.Select(Retimed)] };
    }

    private async Task<ScenarioInfo> UploadAsync(byte[] zip) =>
        await (await client.UploadAsync("city.zip", zip)).ReadAsync<ScenarioInfo>();

    /// <returns>The result under fixed time.</returns>
    private async Task<RunResult> BothWaysAsync(string scenario)
    {
        TestEnvironment.Program("sumo");
        var definition = new { scenarios = scenario, controllers = (string[])["fixed", "lookahead"], seeds = "1", untilSeconds = 400 };
        File.WriteAllText(folder.File("e.json"), JsonSerializer.Serialize(definition));
        var experiment = ExperimentFile.Load(folder.File("e.json"));
        async Task<RunResult[]> RunAsync(IRunExecutor executor)
        {
            var outcomes = await ExperimentRunner.RunAsync(experiment, executor, [], (_, _) => Task.CompletedTask, default);
            return [.. experiment.Runs.Select(run => outcomes[run.Key].Result ?? throw new IOException(outcomes[run.Key].Error))];
        }

        var here = await RunAsync(new LocalExecutor());
        var there = await RunAsync(await ServerExecutor.ConnectAsync(client, experiment, default));

        Assert.Equal(here.Select(result => result with { Solve = null }), there.Select(result => result with { Solve = null }));
        return here[0];
    }
}
