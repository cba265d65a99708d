using TrafficPlatform.Platform;

namespace TrafficPlatform.Dashboard.Tests;

/// <summary>Comparisons whose runs are missing, cut short or unlike.</summary>
[Collection("Browser")]
public class UnevenComparisonTests(Site site)
{
    private const int EndSeconds = 300;

    [Fact]
    public async Task After_a_cancel_and_a_delete_the_page_and_its_report_say_what_is_missing()
    {
        await using var visit = await site.VisitAsync();
        var (page, verdict) = (visit.Page, visit.Region("Verdict"));
        var held = await SubmitAsync("fixed", seed: 3, pace: 0.01);
        string[] done = await Task.WhenAll(SubmitAsync("fixed", 2), SubmitAsync("actuated", 2), SubmitAsync("actuated", 3));
        await Task.WhenAll(done.Select(id => site.WaitForAsync(id, run => run.IsFinished)));
        await site.WaitForAsync(held, run => run.Cycles > 0);
        await page.GotoAsync($"compare?runs={held},{string.Join(',', done)}&seed=3&t={EndSeconds - 1}");

        await visit.Button("Cancel the rest").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("Cancel 1 unfinished run?");
        await visit.Button("Stop them").ClickAsync();

        await Expect(verdict).ToContainTextAsync("fixed was cancelled on seed 3.");
        await Expect(verdict).ToContainTextAsync($"in the first {EndSeconds} s");
        await Expect(visit.Region("Results").GetByText("1 seed")).ToHaveCountAsync(2);
        await Expect(visit.Region("Side by side")).ToContainTextAsync("This run was cancelled at");

        await site.Api.DeleteAsync($"api/v1/runs/{held}?purge=true");
        await page.ReloadAsync();
        await Expect(verdict).ToContainTextAsync("1 of the 4 runs of this comparison has been deleted.");
        var report = await visit.DownloadAsync(visit.Button("Report"));
        Assert.All(["has been deleted", "fixed has no run on seed 3.", "are of seed 2 only"], text => Assert.Contains(text, report));
    }

    [Fact]
    public async Task Mean_queues_are_over_the_time_that_was_run_and_other_traffic_gets_no_verdict()
    {
        await using var visit = await site.VisitAsync();
        var (before, after) = (await SubmitAsync("fixed"), await SubmitAsync("actuated"));
        var unlike = await SubmitAsync("actuated", cavShare: 0.9);
        await site.WaitForAsync(before, run => run.IsFinished);
        var cycles = (await site.GetAsync<Page<CycleInfo>>($"runs/{before}/cycles")).Items.Select(cycle => cycle.Record).ToList();

        await visit.Page.GotoAsync($"compare?runs={before},{after}");

        var cells = visit.Region("Where the difference is").Locator("tbody tr").First.Locator("td");
        var link = (await cells.First.InnerTextAsync())["Link ".Length..];
        double Queue(CycleRecord cycle) => cycle.Links.Where(each => each.Link == link).Sum(each => each.CavQueue + each.HdvQueue);
        var mean = cycles.Sum(cycle => Queue(cycle) * (cycle.EndSeconds - cycle.StartSeconds)) / EndSeconds;
        Assert.InRange(mean, 0.5, double.MaxValue);
        Assert.Equal(mean, double.Parse(await cells.Nth(1).InnerTextAsync(), provider: null), tolerance: 0.06);

        await visit.Page.GotoAsync($"compare?runs={before},{unlike}");
        await Expect(visit.Region("Verdict")).ToContainTextAsync("The runs differ in CAV share, so they are not like for like.");
        await Expect(visit.Region("Verdict").Locator("h2")).ToHaveTextAsync("No verdict");
        await Expect(visit.Page.GetByText("the same arrivals")).ToHaveCountAsync(0);
        await Expect(visit.Region("Where the difference is")).ToHaveCountAsync(0);
    }

    private Task<string> SubmitAsync(string controller, int seed = 1, double pace = 0, double? cavShare = null) =>
        site.SubmitAsync(new { Scenario = "market-town", controller, seed, pace, cavShare, UntilSeconds = EndSeconds });
}
