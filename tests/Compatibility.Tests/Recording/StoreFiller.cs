using System.IO.Compression;

namespace TrafficPlatform.Compatibility.Tests;

/// <summary>Fills a server's store through the API, and leaves it at rest with work under way.</summary>
/// <param name="release">Where the scenarios and the measurement come from.</param>
internal sealed class StoreFiller(Server server, Release release)
{
    /// <summary>The runs that the server's worker must be limited to. The two under way fill it, so the rest stay queued.</summary>
    public const int WorkerRoom = 2;

    /// <summary>At the slowest pace a run records its first cycle, and then waits for over an hour.</summary>
    private const double HeldPace = 0.01;

    /// <summary>As fast as flat out, but a run with a pace goes ahead of those without.</summary>
    private const double HurriedPace = 1e6;

    private const int ExperimentRuns = 4;
    private const int SessionCycles = 2;

    public async Task<StoreContents> FillAsync()
    {
        var upload = await server.UploadAsync(release.PathOf($"{Release.Scenarios}/defaults.yaml"));
        var sumoUpload = await UploadCityAsync();
        var everyKey = await server.UploadAsync(release.PathOf($"{Release.Scenarios}/every-key.yaml"));
        var definition = $"scenarios: [{upload}]\ncontrollers: [fixed, headway]\nseeds: 1-2";
        var experiment = new { definition, FileName = "two-seeds.yaml" };

        var finishedRun = await FinishAsync(Server.Runs, new { Scenario = upload, Controller = "fixed" });
        var sumoRun = await FinishAsync(Server.Runs, new { Scenario = sumoUpload, Controller = "fixed" });
        var finishedExperiment = await FinishAsync(Server.Experiments, experiment);
        var retiming = await FinishAsync(Server.Experiments, new { Retime = new { Scenario = upload } });
        var synchroUpload = release.Has(Release.SynchroFile) ? await server.UploadAsync(release.PathOf(Release.SynchroFile)) : null;
        var session = await OpenSessionAsync(upload);

        var solverRun = await HoldAsync(new
        {
            Scenario = upload,
            Controller = "headway",
            Shadows = new[] { "constant-sf" },
            CavShare = 0.5,
            Group = "recorded",
            Label = "Under way",
            Pace = HeldPace,
        });
        await server.UntilAsync($"{solverRun}/shadows", page => (int)page["total"] == 1);
        var blocker = await HoldAsync(new { Scenario = everyKey, Controller = "lookahead", Pace = HeldPace });

        // The queue is put in order while the worker is full: half of the experiment, a run that stays, and then the other half.
        var halfDone = await server.CreateAsync(Server.Experiments, experiment);
        var queued = await QueuedRunsAsync(halfDone);
        await ChangeAllAsync(queued[1], new { Pace = HurriedPace });
        var fixedRun = await server.CreateAsync(Server.Runs, new { Scenario = upload, Controller = "fixed", Pace = HeldPace });
        await server.CancelAsync(blocker);
        await server.UntilAsync(halfDone, answer => (int)answer["completedRuns"] == ExperimentRuns / 2);
        await server.UntilAsync(fixedRun, run => (int)run["cycles"] == 1);

        // Paused runs stay as they are when the store is opened again, until a test has read them.
        await ChangeAllAsync([solverRun, fixedRun, .. queued[2]], new { Paused = true });
        return new StoreContents
        {
            Upload = upload,
            SumoUpload = sumoUpload,
            SynchroUpload = synchroUpload,
            FinishedRun = finishedRun,
            FinishedSumoRun = sumoRun,
            FixedRunUnderWay = fixedRun,
            SolverRunUnderWay = solverRun,
            Session = session,
            FinishedExperiment = finishedExperiment,
            HalfDoneExperiment = halfDone,
            Answers = await AnswersAsync(
            [
                Server.Scenarios, $"{Server.Scenarios}/{everyKey}", $"{Server.Scenarios}/{sumoUpload}",
                $"{Server.Runs}?group=recorded", finishedRun, sumoRun, blocker, fixedRun, solverRun,
                $"{finishedRun}/cycles?limit=1", $"{solverRun}/cycles", $"{solverRun}/shadows", $"{solverRun}/scenario",
                .. queued[1], Server.Sessions, session, $"{session}/shadows", finishedExperiment, $"{finishedExperiment}/results",
                $"{finishedRun}/measures", retiming, $"{retiming}/results",
            ]),
        };
    }

    private async Task<string> UploadCityAsync()
    {
        using var folder = new TemporaryFolder();
        await ZipFile.CreateFromDirectoryAsync(release.PathOf($"{Release.Scenarios}/city"), folder.File("city.zip"));
        return await server.UploadAsync(folder.File("city.zip"));
    }

    /// <summary>The release's measurement, which has every field, at a given time.</summary>
    public static JsonNode MeasurementAt(Release release, double timeSeconds)
    {
        var measurement = release.ReadJson(Release.Measurement);
        measurement["timeSeconds"] = timeSeconds;
        return measurement;
    }

    private async Task<string> FinishAsync(string collection, object request)
    {
        var path = await server.CreateAsync(collection, request);
        await server.CompletedAsync(path);
        return path;
    }

    private async Task<string> HoldAsync(object request)
    {
        var path = await server.CreateAsync(Server.Runs, request);
        await server.UntilAsync(path, run => (int)run["cycles"] == 1);
        return path;
    }

    private async Task<string> OpenSessionAsync(string upload)
    {
        var path = await server.CreateAsync(Server.Sessions, new
        {
            Scenario = upload,
            Settings = new Dictionary<string, string> { ["control.forecast"] = "measured" },
            Shadows = new[] { "constant-sf" },
            Label = "High Street",
            DeadlineSeconds = 600,
        });
        var stepSeconds = (int)(await server.GetAsync(path))["stepSeconds"];
        for (var cycle = 1; cycle <= SessionCycles; cycle++)
        {
            await server.PostAsync($"{path}/measurements", MeasurementAt(release, cycle * stepSeconds));
            await server.UntilAsync($"{path}/shadows", page => (int)page["total"] == cycle);
        }

        return path;
    }

    /// <returns>The paths of an experiment's runs, by seed.</returns>
    private async Task<ILookup<int, string>> QueuedRunsAsync(string experiment)
    {
        var group = (await server.GetAsync(experiment))["group"];
        var page = await server.UntilAsync($"{Server.Runs}?group={group}", page => page["items"].AsArray().Count == ExperimentRuns);
        return page["items"].AsArray().ToLookup(run => (int)run["seed"], run => $"{Server.Runs}/{run["id"]}");
    }

    private Task ChangeAllAsync(IEnumerable<string> runs, object change) =>
        Task.WhenAll(runs.Select(run => server.ChangeAsync(run, change)));

    private async Task<Dictionary<string, JsonNode>> AnswersAsync(string[] paths) =>
        paths.Zip(await Task.WhenAll(paths.Select(server.GetAsync))).ToDictionary();
}
