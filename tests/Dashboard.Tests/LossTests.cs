using System.Net;

namespace TrafficPlatform.Dashboard.Tests;

/// <summary>Nothing is deleted unseen, and nobody operates after signing out.</summary>
[Collection("Browser")]
public class LossTests(Site site)
{
    [Fact]
    public async Task Delete_names_its_runs_spares_those_that_are_hidden_and_goes_on_past_one_that_is_gone()
    {
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        List<string> ids = [];
        foreach (var (seed, label) in new[] { (71, "tidy hidden"), (72, "tidy <b>shown"), (73, "tidy <b>shown") })
        {
            ids.Add(await site.SubmitAsync(new { Scenario = "market-town", Controller = "fixed", seed, label, UntilSeconds = 1 }));
        }

        await page.GotoAsync("runs?search=tidy");
        foreach (var seed in new[] { 71, 72, 73 })
        {
            await visit.Field($"Select fixed, seed {seed}").CheckAsync();
        }

        await visit.Field("Search runs").FillAsync("tidy shown");
        await Expect(page.GetByText("tidy hidden")).ToHaveCountAsync(0);
        await Expect(page.GetByText("3 selected, 1 of them not shown here")).ToBeVisibleAsync();
        await visit.Button("Delete").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Listitem)).ToHaveTextAsync(
            ["fixed on market-town, seed 73, tidy <b>shown, until 1 s", "fixed on market-town, seed 72, tidy <b>shown, until 1 s"]);
        await site.Api.DeleteAsync($"api/v1/runs/{ids[2]}?purge=true");
        await visit.Button("Delete for good").ClickAsync();

        await Expect(page.GetByText("No run matches")).ToBeVisibleAsync();
        Assert.Equal(HttpStatusCode.OK, (await site.Api.GetAsync($"api/v1/runs/{ids[0]}")).StatusCode);
    }

    [Fact]
    public async Task Signing_out_ends_the_other_tabs_and_a_copy_of_the_cookie()
    {
        await using var visit = await site.VisitAsync();
        var (context, otherTab) = (visit.Page.Context, await visit.Page.Context.NewPageAsync());
        var cookie = (await context.CookiesAsync()).Single(each => each.Name == "traffic-session");
        await otherTab.GotoAsync("");
        await Expect(otherTab.GetByText("Start the race")).ToBeVisibleAsync();
        await visit.Page.GotoAsync("runs");

        await visit.Button("Sign out").ClickAsync();

        await Expect(visit.Field("Access key")).ToBeVisibleAsync();
        await Expect(otherTab.GetByText("You have signed out")).ToBeVisibleAsync();
        await Expect(otherTab.GetByText("Start the race")).ToHaveCountAsync(0);
        await context.AddCookiesAsync([new() { Name = cookie.Name, Value = cookie.Value, Domain = cookie.Domain, Path = cookie.Path }]);
        await otherTab.GetByText("Sign in again").ClickAsync();
        await Expect(otherTab.GetByLabel("Access key")).ToBeVisibleAsync();
    }
}
