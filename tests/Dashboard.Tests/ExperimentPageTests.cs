using TrafficPlatform.Platform;

namespace TrafficPlatform.Dashboard.Tests;

[Collection("Browser")]
public class ExperimentPageTests(Site site)
{
    private const string Definition = "name: <i>town</i>\nscenarios: [market-town]\ncontrollers: [fixed, actuated]\nseeds: 1-2";

    [Fact]
    public async Task An_experiment_is_mended_started_read_by_a_viewer_and_deleted()
    {
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        await page.GotoAsync("experiments");
        await visit.UploadAsync("Load a file", "town.yaml", Definition.Replace("seeds", "sedes"));
        await Expect(visit.Field("Experiment file")).ToHaveValueAsync(Definition.Replace("seeds", "sedes"));
        await visit.Button("Start the experiment").ClickAsync();
        await Expect(visit.Region("Your own").GetByRole(AriaRole.Alert)).ToHaveTextAsync("town.yaml, line 4 Unknown key 'sedes'. Did you mean 'seeds'?");

        await visit.TypeAsync("Experiment file", Definition);
        await visit.Button("Start the experiment").ClickAsync();
        await Expect(page.Locator(".heading .badge")).ToHaveTextAsync("Completed");
        var results = await site.GetAsync<ExperimentResults>($"experiments/{new Uri(page.Url).Segments[^1]}/results");

        await using var viewer = await site.VisitAsync(site.ViewerKey);
        await viewer.Page.GotoAsync("experiments");
        await Expect(viewer.Page.GetByText("<i>town</i>")).ToBeVisibleAsync();
        await Expect(viewer.Page.GetByText("Start the")).ToHaveCountAsync(0);
        await viewer.Page.GetByText("<i>town</i>").ClickAsync();
        await Expect(viewer.Page.FrameLocator(".report").Locator("main")).ToContainTextAsync($"{results.Summary[1].DelaySecondsPerKm:0.0}");
        await Expect(viewer.Button("Delete")).ToHaveCountAsync(0);
        await viewer.Button("Export").ClickAsync();
        Assert.Equal(5, (await viewer.DownloadAsync(viewer.Page.GetByText("runs.csv"))).Count('\n'));

        await visit.Button("Delete").ClickAsync();
        await visit.Button("Delete for good").ClickAsync();
        await Expect(viewer.Page.GetByText("There is no such experiment")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_study_of_the_paper_is_started_and_cancelled()
    {
        await using var visit = await site.VisitAsync();
        await visit.Page.GotoAsync("experiments");
        await visit.Field("Study").SelectOptionAsync("paper-cav-share");
        await site.WhileWorkerIsFullAsync(async () =>
        {
            await visit.Button("Start the study").ClickAsync();
            await Expect(visit.Page.Locator("h1")).ToHaveTextAsync("paper-cav-share");

            await visit.Button("Cancel experiment").ClickAsync();
            await visit.Button("Stop it").ClickAsync();

            await Expect(visit.Page.Locator(".heading .badge")).ToHaveTextAsync("Cancelled");
            var experiment = await site.GetAsync<ExperimentInfo>($"experiments/{new Uri(visit.Page.Url).Segments[^1]}");
            Assert.Equal((0, 0), (experiment.CompletedRuns, experiment.FailedRuns));
        });
    }
}
