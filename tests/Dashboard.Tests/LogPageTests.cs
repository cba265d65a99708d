namespace TrafficPlatform.Dashboard.Tests;

[Collection("Browser")]
public class LogPageTests(Site site)
{
    private const string Header = "TimeStamp,DeviceId,EventId,Parameter\n";

    [Fact]
    public async Task The_sample_is_ranked_compared_charted_and_deleted()
    {
        await using var visit = await site.VisitAsync();
        await visit.Page.GotoAsync("logs");
        await visit.Button("Try a simulated log").ClickAsync();
        await Expect(visit.Region("What needs attention").Locator("tbody tr").First).ToContainTextAsync("Detector 1 of phase 1 is silent");

        await visit.TypeAsync("Before", "00:00-01:00");
        await visit.Button("Compare").ClickAsync();
        await Expect(visit.Region("Before and after")).ToContainTextAsync("Give both periods.");
        await visit.TypeAsync("After", "01:00-02:00");
        await visit.Button("Compare").ClickAsync();
        await Expect(visit.Region("Before and after")).ToContainTextAsync("Signal 103, before → after");
        await visit.Page.ReloadAsync();
        await Expect(visit.Field("After")).ToHaveValueAsync("01:00-02:00");
        Assert.Contains("Before is 00:00-01:00", await visit.DownloadAsync(visit.Button("Report")));
        var address = visit.Page.Url;

        await visit.Page.GetByRole(AriaRole.Link, new() { Name = "102" }).ClickAsync();
        await Expect(visit.Region("Purdue coordination diagram").GetByRole(AriaRole.Img)).ToHaveCountAsync(2);
        await visit.TypeAsync("Period", "00:10-00:40");
        await visit.Button("Show").ClickAsync();
        await Expect(visit.Region("Period of the charts")).ToContainTextAsync("00:10:00 to 00:40:00");
        await Expect(visit.Region("Split failures")).ToContainTextAsync("split failure");

        await visit.Page.GotoAsync(address);
        await visit.Button("Delete").ClickAsync();
        await visit.Button("Delete for good").ClickAsync();
        await Expect(visit.Region("Stored logs")).ToBeVisibleAsync();
        await visit.Page.GotoAsync(address);
        await Expect(visit.Page.GetByText("There is no such log")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task An_upload_is_refused_by_its_line_and_then_shown_as_text_to_a_viewer_who_cannot_change_it()
    {
        await using var visit = await site.VisitAsync();
        await visit.Page.GotoAsync("logs");
        async Task MeasureAsync(string name, string row)
        {
            await visit.UploadAsync("Choose events", name, Header + row);
            await Expect(visit.Region("Add a log")).ToContainTextAsync(name);
            await visit.Button("Measure").ClickAsync();
        }

        await MeasureAsync("bad.csv", "noon,7,1,2\n");
        await Expect(visit.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("bad.csv, line 2");
        await MeasureAsync("good.csv", "2024-05-13 15:00:00.0,<b>a&b</b>,4,2\n");
        await Expect(visit.Page.GetByText("There is no detector table")).ToBeVisibleAsync();

        await using var viewer = await site.VisitAsync(site.ViewerKey);
        await viewer.Page.GotoAsync(visit.Page.Url);
        await Expect(viewer.Button("Report")).ToBeVisibleAsync();
        await Expect(viewer.Button("Delete")).ToHaveCountAsync(0);
        await viewer.Page.GetByRole(AriaRole.Link, new() { Name = "<b>a&b</b>" }).ClickAsync();
        await Expect(viewer.Region("Phase terminations")).ToContainTextAsync("gap-out");
    }
}
