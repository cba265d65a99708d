using TrafficPlatform.Platform;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Dashboard.Tests;

[Collection("Browser")]
public class NewRunPageTests(Site site)
{
    private const string Header = "class;origin;destination;from_min;to_min;veh_per_hour\n";

    [Fact]
    public async Task Bad_files_and_values_are_explained_in_place_and_can_be_mended()
    {
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        var network = visit.Region("1. Network and demand");
        await page.GotoAsync("new");

        await visit.UploadAsync("Upload a scenario", "bad.yaml", "name: bad\njunctions: []\nlinks:\n  - {id: a, lenghtMetres: 5}");
        await Expect(network.GetByRole(AriaRole.Alert)).ToHaveTextAsync("bad.yaml, line 4, links[0] Unknown key 'lenghtMetres'. Did you mean 'lengthMetres'?");

        await visit.UploadAsync("Upload a demand table", "demand.csv", Header + "cav;1;99;0;5;120");
        await Expect(network).ToContainTextAsync("demand.csv, line 2, destination There is no link '99'.");
        await visit.Button("Start run").ClickAsync();
        await visit.UploadAsync("Upload a demand table", "demand.csv", Header + "cav;1;12;0;7,5;120");
        await Expect(network).ToContainTextAsync("demand.csv gives 1 flow.");

        await page.GetByText("Advanced settings").ClickAsync();
        await visit.TypeAsync("Horizon", "0");
        await Expect(page.Locator("details")).ToContainTextAsync("0 is out of range: it must be from 1 to 60.");
        await visit.Button("Start run").ClickAsync();
        await Expect(visit.Field("Horizon")).ToBeFocusedAsync();
        await visit.TypeAsync("Horizon", "2");
        await visit.TypeAsync("CAV share (%)", "25");
        await visit.Button("Start run").ClickAsync();

        await Expect(page.Locator(".heading .badge")).ToHaveTextAsync("Completed");
        var scenario = await site.GetAsync<Scenario>($"runs/{new Uri(page.Url).Segments[^1]}/scenario");
        Assert.Equal((2, 0.25, 7.5), (scenario.Control.Horizon, scenario.CavShare, scenario.Demand.Single().ToMin));
    }

    [Fact]
    public async Task A_warning_shows_in_the_form_the_verdict_and_the_lists_and_a_city_refuses_a_table_at_once()
    {
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        var warnings = page.GetByLabel("Warnings");
        await page.GotoAsync("new");

        await page.GetByLabel("Upload a scenario").SetInputFilesAsync(TestEnvironment.Case("wrong-kind-of-file", "city.zip"));
        await Expect(page.GetByText("Imported from c.sumocfg.")).ToBeVisibleAsync();
        await page.GetByLabel("Upload a demand table").SetInputFilesAsync(TestEnvironment.Case("wrong-kind-of-file", "clock.csv"));
        await Expect(visit.Region("1. Network and demand").GetByRole(AriaRole.Alert)).ToContainTextAsync("SUMO runs this city's own");

        await visit.Field("Simulator").SelectOptionAsync(new SelectOptionValue { Label = "Built-in simulator" });
        await Expect(warnings).ToContainTextAsync("the run starts at 07:30");
        await Expect(warnings).ToContainTextAsync("plant-mismatch");
        await visit.TypeAsync("End at (s)", "120");
        await visit.TypeAsync("Seeds", "1-2");
        await visit.Button("Start 2 runs").ClickAsync();

        await Expect(visit.Region("Verdict")).ToContainTextAsync("has a delay of");
        await Expect(visit.Region("Verdict").GetByLabel("Warnings")).ToContainTextAsync("the run starts at 07:30");
        var row = visit.Region("Runs").Locator("tbody tr").First;
        await Expect(row).ToContainTextAsync("until 120 s");
        await Expect(row).ToContainTextAsync("3 warnings");

        var upload = (await site.GetAsync<ScenarioInfo[]>("scenarios")).Single(info => info.Name == "c");
        await site.Api.DeleteAsync($"api/v1/scenarios/{upload.Id}");
    }

    [Fact]
    public async Task Markup_in_a_scenario_stays_text_on_pages_and_in_charts_until_it_is_deleted()
    {
        const string script = "<script>alert(1)</script>", bold = "<b>high</b> street";
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        await page.GotoAsync("new");

        var town = ScenarioFile.ToJson(BundledScenarios.Get("market-town") with { Name = script, Description = script });
        await visit.UploadAsync("Upload a scenario", "town.json", town.Replace("high street", bold));
        await Expect(page.GetByText($"{script} 2 signals")).ToBeVisibleAsync();
        await visit.Button("Start run").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync($"lookahead on {script}");
        await Expect(page).ToHaveTitleAsync($"lookahead on {script} · TrafficPlatform");

        await page.GotoAsync($"{page.Url}?junction=market");
        await Expect(visit.Region("Inspector").Locator(".legendtext").First).ToHaveTextAsync(bold);
        await page.GotoAsync("");
        await Expect(visit.Region("Recent runs")).ToContainTextAsync(script);

        var upload = (await site.GetAsync<ScenarioInfo[]>("scenarios")).Single(info => info.Name == script);
        await page.GotoAsync($"new?scenario={upload.Id}");
        var option = visit.Field("Scenario").Locator("option").Filter(new() { HasText = script });
        await Expect(option).ToHaveCountAsync(1);
        await visit.Button("Delete this upload").ClickAsync();
        await visit.Button("Delete for good").ClickAsync();
        await Expect(option).ToHaveCountAsync(0);
        await Expect(visit.Field("Scenario").Locator("option").First).ToHaveTextAsync("market-town");
    }
}
