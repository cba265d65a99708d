namespace TrafficPlatform.Compatibility.Tests;

/// <summary>What must hold of a release's store under today's server, whichever kind of store it is.</summary>
internal sealed class UpgradedStore(Server server, Release release, StoreContents contents)
{
    private static readonly object FlatOut = new { Paused = false, Pace = 0 };

    public async Task AssertOpensWholeAndGoesOnAsync()
    {
        await AssertSameAnswersAsync();
        await AssertFixedTimeRunEndsAsItWouldHaveAsync();
        await AssertSolverRunGoesOnAsync();
        await AssertSessionGoesOnAsync();
        await AssertExperimentFinishesAsync();
        await AssertUploadRunsAsync();
        if (contents.SynchroUpload is { } corridor)
        {
            await RunUnderFixedTimeAsync(corridor);
        }
    }

    public async Task AssertSumoUploadRunsAsync()
    {
        var run = await RunUnderFixedTimeAsync(contents.SumoUpload);

        string[] changing = ["kpis", "sumoVersion", .. Superset.ProgramVersion];
        Superset.AssertValues(contents.Answers[contents.FinishedSumoRun]["result"], run["result"], "result", changing);
    }

    private async Task AssertSameAnswersAsync()
    {
        // Today's worker takes over the runs under way, which changes nothing in them but its name.
        foreach (var run in new[] { contents.FixedRunUnderWay, contents.SolverRunUnderWay })
        {
            await server.UntilAsync(run, answer => (string)answer["status"] != "queued");
        }

        foreach (var (path, answer) in contents.Answers)
        {
            Superset.AssertValues(OfStore(path, answer), OfStore(path, await server.GetAsync(path)), path, changing: "worker");
        }
    }

    /// <summary>The list of scenarios also has the bundled ones, which come with the program.</summary>
    private static JsonNode OfStore(string path, JsonNode answer) =>
        path == Server.Scenarios ? Json.From(answer.AsArray().Where(scenario => scenario["uploadedAt"] is not null)) : answer;

    private async Task AssertFixedTimeRunEndsAsItWouldHaveAsync()
    {
        await server.ChangeAsync(contents.FixedRunUnderWay, FlatOut);

        AssertSameAsFinishedRun(await server.CompletedAsync(contents.FixedRunUnderWay));
    }

    private async Task AssertSolverRunGoesOnAsync()
    {
        var path = contents.SolverRunUnderWay;
        await server.ChangeAsync(path, FlatOut);

        var run = await server.CompletedAsync(path);

        // A recorded decision that could not be read would be replayed as a fallback.
        var solve = run["result"]["solve"];
        Assert.Equal(((int)run["cycles"], 0), ((int)solve["cycles"], (int)solve["fallbacks"]));
        var recorded = contents.Answers[$"{path}/cycles"]["items"].AsArray();
        Assert.True((int)run["cycles"] > recorded.Count);
        Superset.AssertValues(recorded, (await server.GetAsync($"{path}/cycles?limit={recorded.Count}"))["items"], "cycles");
    }

    private async Task AssertSessionGoesOnAsync()
    {
        var session = contents.Answers[contents.Session];
        var (last, stepSeconds) = (session["lastPlan"], (int)session["stepSeconds"]);
        Task<JsonNode> PostAsync(int cyclesLater) => server.PostAsync(
            $"{contents.Session}/measurements",
            StoreFiller.MeasurementAt(release, (double)last["timeSeconds"] + (cyclesLater * stepSeconds)));

        var repeated = await PostAsync(cyclesLater: 0);
        var next = await PostAsync(cyclesLater: 1);

        Superset.AssertValues(last, repeated, "repeated plan");
        Superset.AssertFields(last, next, "next plan");
        Assert.Equal(((int)last["cycle"] + 1, "solver"), ((int)next["cycle"], (string)next["source"]));
    }

    private async Task AssertExperimentFinishesAsync()
    {
        var path = contents.HalfDoneExperiment;
        var runs = await server.GetAsync($"{Server.Runs}?group={(await server.GetAsync(path))["group"]}");
        foreach (var run in runs["items"].AsArray().Where(run => (bool)run["paused"]))
        {
            await server.ChangeAsync($"{Server.Runs}/{run["id"]}", FlatOut);
        }

        var experiment = await server.CompletedAsync(path);

        Assert.Equal(((int)experiment["runs"], 0), ((int)experiment["completedRuns"], (int)experiment["failedRuns"]));
        var (before, now) = (contents.Answers[$"{contents.FinishedExperiment}/results"], await server.GetAsync($"{path}/results"));
        Superset.AssertFields(before, now, "results");
        Superset.AssertValues(before["summary"][0], now["summary"][0], "fixed time's summary");
        Superset.AssertAll(before["files"].To<string[]>(), now["files"].To<string[]>());
        Assert.Contains("4 of 4 runs succeeded", await server.Client.GetStringAsync($"{contents.FinishedExperiment}/files/report.html"));
    }

    private async Task AssertUploadRunsAsync() => AssertSameAsFinishedRun(await RunUnderFixedTimeAsync(contents.Upload));

    private async Task<JsonNode> RunUnderFixedTimeAsync(string upload) =>
        await server.CompletedAsync(await server.CreateAsync(Server.Runs, new { Scenario = upload, Controller = "fixed" }));

    private void AssertSameAsFinishedRun(JsonNode run) =>
        Superset.AssertValues(contents.Answers[contents.FinishedRun]["result"], run["result"], "result", Superset.ProgramVersion);
}
