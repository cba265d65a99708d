using System.IO.Compression;
using System.Text;
using TrafficPlatform.Experiments;
using TrafficPlatform.Scenarios;
using TrafficPlatform.SolverHost;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Platform.Tests;

public sealed class RetimingTests(SharedServer shared)
{
    private const string Jobs = ShortExperiment.Path;

    private static readonly byte[] Street = Encoding.UTF8.GetBytes(Arterial.Yaml);

    private readonly HttpClient client = shared.Server.Client;

    [Fact]
    public async Task It_resumes_from_its_stored_outcomes_and_finds_the_plan_of_a_local_one()
    {
        using var folder = new TemporaryFolder();
        string[] settings = [$"--Traffic:DataFolder={folder.Path}", "--Traffic:RunsPerWorker=1", "--Traffic:LeaseSeconds=3600"];
        ExperimentInfo job;
        string blocker;
        await using (var first = await Server.StartAsync(builder => builder.AddSolvers([new Stalling()]), settings))
        {
            // The only worker takes the first batch between two runs that never end.
            var http = first.Client;
            await http.SolverOnlineAsync(Stalling.Name);
            var ahead = await http.StartHeldAsync();
            job = await StartAsync(http, new { Scenario = await UploadAsync(http, Street), LockedSignals = new[] { "c" } });
            await Api.UntilAsync(http.StatusAsync, status => status.QueuedRuns == 2);
            blocker = await http.SubmitAsync(new { Scenario = Api.Short, Controller = Stalling.Name, DeadlineSeconds = 600 });
            await http.DeleteAsync($"{Api.Runs}/{ahead.Id}");
            await ShortExperiment.WaitAsync(http, job.Id, info => info is { CompletedRuns: 2, Step: "Trying plans, round 1 of 4" });

            Assert.Empty((await http.ReadAsync<ExperimentResults>($"{Jobs}/{job.Id}/results")).Files);
            foreach (var done in (await RunsAsync(http, job)).Items.Where(run => run.IsFinished))
            {
                await http.DeleteAsync($"{Api.Runs}/{done.Id}?purge=true");
            }
        }

        await using var second = await Server.StartAsync(settings);
        await second.Client.DeleteAsync($"{Api.Runs}/{blocker}");
        var scenario = RetimeInput.Lock(ScenarioFile.Parse(Street, "street.yaml"), ["c"]);
        var local = await Retimer.RunAsync(
            "street", scenario, new(), new LocalExecutor(), [], (_, _) => Task.CompletedTask, _ => { }, default);
        job = await CompletedAsync(second.Client, job);

        Assert.True(local.Improved);
        Assert.Equal(ScenarioFile.ToJson(local.Plan), await second.Client.GetStringAsync($"{Jobs}/{job.Id}/files/plan.json"));
        Assert.Equal((local.Runs, local.Runs, null), (job.Runs, job.CompletedRuns, job.Step));
        Assert.Equal(local.Runs - 2, (await RunsAsync(second.Client, job)).Total);
        var results = await second.Client.ReadAsync<ExperimentResults>($"{Jobs}/{job.Id}/results");
        Assert.Equal(RetimeSummary.Of(local).Verdict, results.Retiming.Verdict);
    }

    [Fact]
    public async Task The_plan_of_an_uploaded_city_runs_beside_its_files_and_names_no_folder_of_the_server()
    {
        using var folder = new TemporaryFolder();
        var city = SumoImporter.Import(OneWayCity.Write(folder.File("unzipped/town"))).Scenario;
        var edited = SignalTiming.Apply(city, new Dictionary<string, SignalTiming> { [OneWayCity.Signal] = new(50, 7, [10, 34]) });
        ZipFile.CreateFromDirectory(folder.File("unzipped"), folder.File("city.zip"));
        using var zip = File.OpenRead(folder.File("city.zip"));
        var upload = await UploadAsync(client, ScenarioPackage.Pack(zip, edited));

        // With its only signal locked it takes few runs, and the plan is the edited timing.
        var job = await StartAsync(client, new { Scenario = upload, LockedSignals = new[] { OneWayCity.Signal } });
        await CompletedAsync(client, job);

        var results = await client.ReadAsync<ExperimentResults>($"{Jobs}/{job.Id}/results");
        Assert.Equal(["plan.add.xml", "plan.json", "report.html", "timing.csv"], results.Files);
        foreach (var name in results.Files)
        {
            var content = await client.GetStringAsync($"{Jobs}/{job.Id}/files/{name}");
            Assert.All([Path.GetTempPath(), "traffic-sumo-", upload], hidden => Assert.DoesNotContain(hidden, content));
            File.WriteAllText(folder.File($"unzipped/{name}"), content);
        }

        var plan = ScenarioSource.Read(folder.File("unzipped/plan.json")).Scenario;
        var delays = results.Retiming.Seeds.Select(seed =>
            Control.ClosedLoop.Run(new Network(plan), new RunOptions { Controller = "fixed", Seed = seed }).Kpis.MeanDelaySeconds);
        Assert.Equal(results.Retiming.Before.MeanDelaySeconds, delays.Average(), 1e-9);
        Assert.Contains("offset=\"1020\"", SumoImporter.EditedPrograms(plan));
        Assert.Equal(SumoImporter.EditedPrograms(plan), File.ReadAllText(folder.File("unzipped/plan.add.xml")));
    }

    [Theory]
    [InlineData("""{"scenario": "folder/town.yaml"}""", "neither a bundled scenario")]
    [InlineData("""{"scenario": "market-town", "lockedSignals": ["markt"]}""", "Did you mean 'market'?")]
    [InlineData("""{"scenario": "market-town", "lockedSignals": [null]}""", "lockedSignals[0]")]
    [InlineData("""{"scenario": "market-town", "corridors": [null, ["market", "mill"]]}""", "no signal at a junction 'mill'")]
    [InlineData("""{"scenario": "market-town", "settings": {"control.maxCycleSeconds": 20}}""", "minCycleSeconds")]
    [InlineData("""{"scenario": "market-town", "periodStartsMin": [30, 20]}""", "earliest first")]
    [InlineData("""{"scenario": "market-town", "plant": "vissim"}""", "builtin")]
    [InlineData("""{"scenario": "market-town"}, "name": "paper" """, "Give either")]
    public async Task A_bad_request_is_refused_with_its_cause(string retime, string cause) => Assert.Contains(
        cause,
        await client.SendAsync(HttpMethod.Post, Jobs, $$"""{"retime": {{retime}}}""").AssertProblemAsync(HttpStatusCode.BadRequest));

    private static async Task<string> UploadAsync(HttpClient http, byte[] content) =>
        (await (await http.UploadAsync("street.yaml", content)).ReadAsync<ScenarioInfo>()).Id;

    private static Task<ExperimentInfo> StartAsync(HttpClient http, object retime) =>
        http.CallAsync<ExperimentInfo>(HttpMethod.Post, Jobs, new { Retime = retime });

    private static Task<Page<RunInfo>> RunsAsync(HttpClient http, ExperimentInfo job) =>
        http.ReadAsync<Page<RunInfo>>($"{Api.Runs}?group={job.Group}");

    private static async Task<ExperimentInfo> CompletedAsync(HttpClient http, ExperimentInfo job)
    {
        var ended = await ShortExperiment.WaitAsync(http, job.Id, info => info.FinishedAt is not null);
        Assert.True(ended.Status == RunStatus.Completed, ended.Error);
        return ended;
    }

    private sealed class Stalling : ISolver
    {
        public const string Name = "stalling";

        public SolverInfo Info { get; } = new(Name, "0", "Never answers.", []);

        public ControlPlan Solve(SolveRequest request, CancellationToken cancellation)
        {
            cancellation.WaitHandle.WaitOne();
            throw new OperationCanceledException(cancellation);
        }
    }
}
