using System.Text.RegularExpressions;

namespace TrafficPlatform.Dashboard.Tests;

[Collection("Browser")]
public class CapacityPageTests(Site site)
{
    [Fact]
    public async Task What_is_typed_changes_the_table_and_its_download_and_outlasts_a_reload()
    {
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        await page.GotoAsync("capacity?scenario=paper-grid&junction=1");

        await visit.Field("Split of phase 1").FillAsync("7");
        await Expect(page.Locator(".problems")).ToContainTextAsync("needs at least");
        await visit.Field("Split of phase 1").PressSequentiallyAsync("0");
        await Expect(visit.Field("Split of phase 2")).ToHaveValueAsync("50");
        await page.GetByLabel(new Regex("^Volume of ")).First.FillAsync("4321");
        await Expect(page).ToHaveURLAsync(new Regex("4321"));
        await page.ReloadAsync();

        await Expect(visit.Field("Split of phase 1")).ToHaveValueAsync("70");
        await Expect(page.Locator(".selected .level")).ToHaveTextAsync("F");
        Assert.Contains("has 4321 veh/h in place of", await visit.DownloadAsync(visit.Button("Report to print")));
        await visit.Button("Undo all changes").ClickAsync();
        await Expect(visit.Field("Split of phase 1")).ToHaveValueAsync("60");
    }
}
