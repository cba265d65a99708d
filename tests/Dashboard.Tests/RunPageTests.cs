using System.Text.Json;
using System.Text.RegularExpressions;
using TrafficPlatform.Platform;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Dashboard.Tests;

[Collection("Browser")]
public class RunPageTests(Site site)
{
    [Fact]
    public async Task A_run_says_which_signals_were_left_alone()
    {
        var scenario = ScenarioFile.Parse(System.Text.Encoding.UTF8.GetBytes(RampMeter.Yaml), "ramp.yaml");
        var id = await site.SubmitAsync(new { scenario, Controller = "max-pressure" });
        await site.WaitForAsync(id, run => run.IsFinished);

        await using var visit = await site.VisitAsync();
        await visit.Page.GotoAsync($"runs/{id}");

        await Expect(visit.Page.Locator(".heading")).ToContainTextAsync("0 of 1 signal controlled");
        await Expect(visit.Page.GetByLabel("Warnings")).ToContainTextAsync("signal meter: It stays on its shipped program");
    }

    [Fact]
    public async Task An_operator_starts_watches_pauses_reloads_swaps_and_finishes_a_run()
    {
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        await page.GotoAsync("new");
        await visit.Field("Scenario").SelectOptionAsync("market-town");
        await visit.Field("Pace").SelectOptionAsync("60");
        await visit.TypeAsync("Seeds", "7");
        await page.GetByText("Advanced settings").ClickAsync();
        await page.GetByRole(AriaRole.Group, new() { Name = "Shadow solvers" }).GetByLabel("dynamic-sf-fast").CheckAsync();
        await visit.Button("Start run").ClickAsync();

        var inspector = visit.Region("Inspector");
        await Expect(inspector.GetByRole(AriaRole.Heading).First).ToHaveTextAsync(new Regex("^Cycle [1-9]"));
        var id = new Uri(page.Url).Segments[^1];
        await page.ReloadAsync();
        await visit.Button("Pause").ClickAsync();
        await Expect(page.Locator(".heading .badge")).ToContainTextAsync("Paused");
        await visit.Field("Solver").SelectOptionAsync("constant-sf");
        await site.WaitForAsync(id, run => run is { Paused: true, Solver: "constant-sf", Seed: 7, Scenario: "market-town" });
        await visit.Field("Pace").SelectOptionAsync("0");
        await site.WaitForAsync(id, run => run.Pace is null);
        await visit.Button("Resume").ClickAsync();

        await Expect(page.Locator(".heading .badge")).ToHaveTextAsync("Completed");
        var result = (await site.GetAsync<RunInfo>($"runs/{id}")).Result;
        await Expect(visit.Tile("Delay")).ToHaveTextAsync($"{result.Kpis.DelaySecondsPerKm:N1}");
        await Expect(visit.Tile("Delay per vehicle")).ToHaveTextAsync($"{result.Kpis.MeanDelaySeconds:N1}");
        await Expect(visit.Tile("Delay per person")).ToHaveTextAsync($"{result.Kpis.Find("personDelaySeconds"):N1}");
        await Expect(visit.Tile("Worst approach")).ToHaveTextAsync($"{result.WorstApproach.DelaySeconds:N1}");
        await Expect(visit.Region("Who waits")).ToContainTextAsync($"link {result.WorstApproach.Link} at {result.WorstApproach.Junction}");
        await Expect(visit.Region("Who waits")).ToContainTextAsync($"{result.Vehicles.Demanded:N0} cars");
        await Expect(visit.Tile("Bus delay")).ToHaveCountAsync(0);
        await Expect(visit.Tile("Travel time")).ToHaveTextAsync($"{result.Kpis.TotalTravelTimeHours:N1}");
        await Expect(visit.Tile("Mean queue")).ToHaveTextAsync($"{result.Kpis.TotalMeanQueueVehicles:N1}");
        await Expect(visit.Tile("Arrived")).ToHaveTextAsync($"{result.Vehicles.Arrived:N0}");
        await Expect(visit.Region("Solve time").Locator(".legendtext")).ToContainTextAsync(["headway", "constant-sf", "Deadline"]);
        await Expect(visit.Region("Shadow solvers")).ToContainTextAsync("dynamic-sf-fast");
        Assert.Contains(",dynamic-sf-fast,market,0,", await visit.DownloadAsync(visit.Button("Greens (CSV)")));

        await page.GotoAsync("solvers");
        await Expect(visit.Region("constant-sf")).ToContainTextAsync("1 replica online");
        var solve = visit.Region("Latest solves").GetByRole(AriaRole.Row).Filter(new() { HasText = "constant-sf" }).First;
        await Expect(solve.GetByText("Open trace")).ToHaveAttributeAsync("href", new Regex("^/traces/[0-9a-f]{32}$"));
        var cycle = await solve.GetByRole(AriaRole.Link).First.InnerTextAsync();
        await solve.GetByText(cycle, new() { Exact = true }).ClickAsync();
        await Expect(inspector.GetByRole(AriaRole.Heading).First).ToContainTextAsync($"{cycle} ");
    }

    [Fact]
    public async Task A_finished_run_is_scrubbed_inspected_and_exported_with_the_apis_numbers()
    {
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        var id = await site.SubmitAsync(new { Scenario = "paper-grid", Controller = "headway" });
        var run = await site.WaitForAsync(id, run => run.IsFinished);
        var cycles = (await site.GetAsync<Page<CycleInfo>>($"runs/{id}/cycles?limit=100")).Items.Select(cycle => cycle.Record).ToArray();
        var inspector = visit.Region("Inspector");
        await page.GotoAsync($"runs/{id}");

        await visit.Field("Simulated time").FillAsync("1230");
        await Expect(inspector).ToContainTextAsync("Cycle 10 20 min to 22 min");

        // The map's centre is the middle of the grid's central block. Link 17 is its north side, half a block up.
        var map = page.Locator(".map[data-zoom] canvas");
        var box = await map.BoundingBoxAsync();
        var block = (box.Height - 24) / 5;
        await map.ClickAsync(new() { Position = new() { X = box.Width / 2, Y = (box.Height - block) / 2 } });
        var link = cycles[10].Links[16];
        await Expect(inspector).ToContainTextAsync($"{link.CavQueue:N1} CAVs and {link.HdvQueue:N1} HDVs queued");
        Assert.Equal(cycles.Select(cycle => cycle.Links[16].CavQueue), await Visit.CurveAsync(inspector, "CAVs"), (a, b) => Math.Abs(a - b) < 0.006);
        await Expect(inspector.Locator(".legendtext")).ToContainTextAsync(["Modelled", "Measured"]);

        await Expect(page).ToHaveURLAsync(new Regex("(?=.*link=17)(?=.*t=1230)"));
        await page.ReloadAsync();
        await Expect(inspector).ToContainTextAsync("Link 17");
        await Expect(visit.Field("Time on the map")).ToHaveTextAsync("20 min 30 s");

        await page.GetByPlaceholder("Find a link or junction").PressSequentiallyAsync("junction 10");

        // Enter would take the first option, which is link 10 while a busy page still lists what a part of the text found.
        await page.GetByRole(AriaRole.Option).Filter(new() { HasText = "Junction 10" }).ClickAsync();
        Assert.Equal(cycles.Select(cycle => (double)cycle.Signals[9].GreenSeconds[0]), await Visit.CurveAsync(inspector, "east-west"));
        await Expect(inspector.GetByRole(AriaRole.Table)).ToContainTextAsync("%");

        await map.PressAsync("+");
        await Expect(page.Locator(".map")).ToHaveAttributeAsync("data-zoom", "1.50");

        await visit.Button("Export").ClickAsync();
        Assert.Equal(run.Result, JsonSerializer.Deserialize<RunResult>(await visit.DownloadAsync(page.GetByText("Result (JSON)")), TrafficJson.Compact));
        await visit.Button("Export").ClickAsync();
        Assert.Equal(1 + (40 * cycles.Length), (await visit.DownloadAsync(page.GetByText("Links (CSV)"))).Count('\n'));
    }

    [Fact]
    public async Task A_viewer_watches_but_cannot_operate_and_an_operator_cancels_and_deletes()
    {
        await using var viewer = await site.VisitAsync(site.ViewerKey);
        var id = await site.SubmitAsync(new { Scenario = "market-town", Controller = "headway", Pace = 1, Label = "to be deleted" });
        string[] actions = ["Pause", "Cancel run", "Delete", "Start the race", "Start run"];
        foreach (var (address, shown) in new[] { ($"runs/{id}", "Export"), ("runs", "to be deleted"), ("new", "needs an operator key"), ("", "Recent runs") })
        {
            await viewer.Page.GotoAsync(address);
            await Expect(viewer.Page.GetByText(shown)).ToBeVisibleAsync();
            Assert.Empty((await viewer.Page.GetByRole(AriaRole.Button).AllInnerTextsAsync()).Intersect(actions));
            await Expect(viewer.Page.Locator("select, [type=file]")).ToHaveCountAsync(0);
        }

        await viewer.Page.GotoAsync($"runs/{id}");
        await using var visit = await site.VisitAsync();
        await visit.Page.GotoAsync($"runs/{id}");
        await visit.Button("Cancel run").ClickAsync();
        await visit.Button("Stop it").ClickAsync();
        await Expect(viewer.Page.Locator(".heading .badge")).ToHaveTextAsync("Cancelled");

        await visit.Page.GotoAsync("runs");
        await visit.Page.GetByRole(AriaRole.Row).Filter(new() { HasText = "to be deleted" }).GetByRole(AriaRole.Checkbox).CheckAsync();
        await visit.Button("Delete").ClickAsync();
        await visit.Button("Delete for good").ClickAsync();
        await Expect(viewer.Page.GetByText("There is no such run")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_map_of_a_thousand_junctions_can_be_zoomed_and_inspected()
    {
        await using var visit = await site.VisitAsync();
        var grid = GridGenerator.Generate(32, 32, destinations: 1);
        var id = await site.SubmitAsync(new { Scenario = grid with { Demand = [grid.Demand[0]] }, Controller = "fixed", Pace = 1 });
        await site.WaitForAsync(id, run => run.Cycles > 0);

        await visit.Page.GotoAsync($"runs/{id}?junction=r32c32");
        await Expect(visit.Region("Inspector")).ToContainTextAsync("55 + 55 s green in 120 s");
        await Expect(visit.Page.Locator(".map")).ToHaveAttributeAsync("data-zoom", "1.00");
        await visit.Button("Zoom in").ClickAsync();
        await Expect(visit.Page.Locator(".map")).ToHaveAttributeAsync("data-zoom", "1.50");
        (await site.Api.DeleteAsync($"api/v1/runs/{id}")).EnsureSuccessStatusCode();
    }
}
