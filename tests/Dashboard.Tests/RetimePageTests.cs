using System.Text;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Dashboard.Tests;

[Collection("Browser")]
public class RetimePageTests(Site site)
{
    private static readonly string[] Signals = ["a", "b", "c"];

    [Fact]
    public async Task A_retiming_is_mended_started_read_and_downloaded()
    {
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        await page.GotoAsync("retime");
        await visit.UploadAsync("Upload a scenario", "street.yaml", Arterial.Yaml);
        foreach (var signal in Signals)
        {
            // With every signal locked it takes few runs.
            await visit.Field(signal).CheckAsync();
        }

        await visit.TypeAsync("Longest cycle (s)", "60");
        await visit.TypeAsync("Corridors", "a, bb");
        await visit.Button("Start retiming").ClickAsync();
        await Expect(visit.Region("2. Limits")).ToContainTextAsync("Did you mean 'b'?");

        await visit.TypeAsync("Corridors", "a, b");
        await visit.Field("Plans").SelectOptionAsync("One for each period that I give");
        await visit.TypeAsync("Later periods start at (min)", "2");
        await visit.Button("Start retiming").ClickAsync();

        await Expect(visit.Region("Verdict")).ToContainTextAsync("could not beat the shipped plan");
        await Expect(page.FrameLocator(".report").Locator("main")).ToContainTextAsync("From a to b, sheets 1, 2, 2 to 5 min");
        var plan = ScenarioFile.Parse(Encoding.UTF8.GetBytes(await visit.DownloadAsync(visit.Button("Download plan.json"))), "plan.json");
        Assert.Equal(new ControlSettings { LockedSignals = Signals, MaxCycleSeconds = 60 }, plan.Control);
        await site.Api.DeleteAsync($"api/v1/experiments/{new Uri(page.Url).Segments[^1]}?purge=true");
    }

    [Fact]
    public async Task One_press_runs_a_new_plan_against_the_shipped_one()
    {
        await using var visit = await site.VisitAsync();
        var road = MillRoad.Actuated();
        var brief = road with { DurationSeconds = 600, Demand = [.. road.Demand.Select(flow => flow with { ToMin = 10 })] };
        await visit.Page.GotoAsync("retime");
        await visit.UploadAsync("Upload a scenario", "brief.json", ScenarioFile.ToJson(brief));
        await Expect(visit.Page.GetByText("Imported from Synchro.")).ToBeVisibleAsync();
        await visit.Button("Start retiming").ClickAsync();
        await Expect(visit.Region("Verdict")).ToContainTextAsync("The new plan cuts delay");
        var experiment = new Uri(visit.Page.Url).Segments[^1];

        await visit.Button("Run the new plan").ClickAsync();

        await Expect(visit.Page.GetByText("2 of 2 runs completed")).ToBeVisibleAsync();
        await Expect(visit.Region("Verdict")).ToContainTextAsync("new plan");
        await site.Api.DeleteAsync($"api/v1/experiments/{experiment}?purge=true");
    }

    [Fact]
    public async Task A_retiming_shows_its_step_and_has_no_report_once_it_is_cancelled()
    {
        await using var visit = await site.VisitAsync();
        await visit.Page.GotoAsync("retime?scenario=market-town");
        await site.WhileWorkerIsFullAsync(async () =>
        {
            await visit.Button("Start retiming").ClickAsync();
            await Expect(visit.Region("Progress")).ToContainTextAsync("Measuring the shipped plan");

            await visit.Button("Cancel experiment").ClickAsync();
            await visit.Button("Stop it").ClickAsync();

            await Expect(visit.Page.GetByText("A retiming has one only once it completes.")).ToBeVisibleAsync();
        });
    }
}
