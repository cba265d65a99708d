using System.Text;
using TrafficPlatform.Experiments;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Platform.Tests;

/// <summary>An experiment on the short scenario, as the server is given it and as it runs in this process.</summary>
internal sealed record ShortExperiment(string Definition)
{
    public const string Path = "/api/v1/experiments";

    public Experiment Parsed => ExperimentFile.Parse(Encoding.UTF8.GetBytes(Definition), "experiment", _ => Api.Short);

    /// <param name="rest">The lines that follow its name and scenario.</param>
    public static async Task<ShortExperiment> UploadAsync(HttpClient client, string rest)
    {
        var upload = await (await client.UploadAsync("short.json", Encoding.UTF8.GetBytes(ScenarioFile.ToJson(Api.Short)))).ReadAsync<ScenarioInfo>();
        return new($"name: <b>short</b>\nscenarios: [{upload.Id}]\n{rest}");
    }

    public static Task<ExperimentInfo> WaitAsync(HttpClient client, string id, Func<ExperimentInfo, bool> condition) =>
        Api.UntilAsync(() => client.ReadAsync<ExperimentInfo>($"{Path}/{id}"), condition);

    public Task<ExperimentInfo> StartAsync(HttpClient client) => client.CallAsync<ExperimentInfo>(HttpMethod.Post, Path, new { Definition });

    /// <summary>Asserts that the server's experiment completes, with each run done once and with the results of a local one.</summary>
    /// <returns>The local outcomes.</returns>
    public async Task<IReadOnlyDictionary<string, RunOutcome>> AssertSameAsLocalAsync(HttpClient client, string id)
    {
        var experiment = Parsed;
        var info = await WaitAsync(client, id, info => info.FinishedAt is not null);
        var local = await ExperimentRunner.RunAsync(experiment, new LocalExecutor(), [], (_, _) => Task.CompletedTask, default);

        var runs = (await client.ReadAsync<Page<RunInfo>>($"{Api.Runs}?group={info.Group}&limit=500")).Items;
        Assert.Equal((RunStatus.Completed, experiment.Runs.Count, 0), (info.Status, info.CompletedRuns, info.FailedRuns));
        Assert.Equal(experiment.Runs.Select(run => (run.Label, local[run.Key].Result.Kpis)).OrderBy(run => run.Label), runs.Select(run => (run.Label, run.Result.Kpis)).OrderBy(run => run.Label));
        Assert.Equal(ExperimentReport.Summary(experiment, local), (await client.ReadAsync<ExperimentResults>($"{Path}/{id}/results")).Summary);
        return local;
    }
}
