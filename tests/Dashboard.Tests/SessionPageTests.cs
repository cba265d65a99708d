using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using TrafficPlatform.Platform.Tests;

namespace TrafficPlatform.Dashboard.Tests;

[Collection("Browser")]
public class SessionPageTests(Site site)
{
    [Fact]
    public async Task A_streaming_session_is_listed_watched_with_its_shadows_and_closed()
    {
        await using var visit = await site.VisitAsync();
        var request = new { Scenario = "market-town", Controller = "headway", Stream = true, WaitForPlans = true, Label = "<b>Field</b>" };
        using var opened = await site.Api.PostAsJsonAsync("api/v1/sessions", request);
        var path = $"api/v1/sessions/{(await opened.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("id")}";
        await site.Api.PatchAsJsonAsync(path, new Dictionary<string, string[]> { ["shadows"] = ["constant-sf"] });
        using var plant = new StreamClient();
        await plant.ConnectAsync(site.Api, path);
        for (var second = 0; second <= 200; second++)
        {
            await plant.StepAsync(second);
        }

        await visit.Page.GotoAsync("runs");
        await Expect(visit.Region("Live sessions")).ToContainTextAsync("<b>Field</b>");
        await visit.Region("Live sessions").GetByRole(AriaRole.Link, new() { Name = "headway" }).ClickAsync();

        await Expect(visit.Tile("Plant")).ToHaveTextAsync("Streaming");
        await Expect(visit.Tile("Controlled")).ToHaveTextAsync("1");
        await Expect(visit.Region("Shadow solvers")).ToContainTextAsync("constant-sf");
        var solvers = visit.Region("Shadow solvers").Locator("tbody tr");
        await Expect(solvers).ToHaveTextAsync([new Regex(@"headway\s*Applied\s*[1-9]"), new Regex(@"constant-sf\s*Shadow\s*[1-9]")]);
        Assert.NotEmpty(await Visit.CurveAsync(visit.Region("Queues"), "Queue"));
        await visit.Button("Save as a log").ClickAsync();
        await Expect(visit.Region("What needs attention")).ToContainTextAsync("market");
        await visit.Page.GoBackAsync();
        await visit.Button("Close session").ClickAsync();
        await visit.Button("Close for good").ClickAsync();
        Assert.Equal(1008, (await plant.EndAsync()).Code);

        await visit.Page.GotoAsync("solvers");
        await visit.Region("Latest solves").GetByRole(AriaRole.Link, new() { Name = "of a live session" }).First.ClickAsync();
        await Expect(visit.Page.GetByText("This session was closed")).ToBeVisibleAsync();
    }
}
