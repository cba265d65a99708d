using TrafficPlatform.Import;

namespace TrafficPlatform.Dashboard.Tests;

[Collection("Browser")]
public class FieldUploadTests(Site site)
{
    private const string Counts = "intersection,start,end,NBT,EBT\nHigh St & Mill Ln,07:00,07:15,40,60\n";

    [Fact]
    public async Task A_Synchro_file_is_previewed_given_counts_retimed_and_downloaded()
    {
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        await page.GotoAsync("retime");
        var road = await visit.DownloadAsync(visit.Button(ExampleCorridor.SynchroName));
        await visit.UploadAsync("Upload a scenario", "cut.csv", road[..^400]);
        await Expect(page.Locator(".problems")).ToContainTextAsync("cut.csv, [Phases], line");

        await visit.UploadAsync("Upload a scenario", "mill.csv", road);
        await Expect(page.GetByText("Times are rounded to whole seconds.")).ToBeVisibleAsync();
        await Expect(page.Locator(".warnings")).ToContainTextAsync(WarningCodes.SynchroSimplified);

        var counts = "INTID,start,end,EBT,WBT\n" + string.Concat("1234".Select(node => $"{node},07:00,07:03,30,20\n"));
        await visit.UploadAsync("Add turning counts", "<b>dawn.csv", counts);
        await Expect(page.GetByText("GEH is under 5 for 100 % of 8 counts")).ToBeVisibleAsync();
        Assert.Contains(",1,EBT,07:00,0,3,1,10_1,1_2,id,600,", await visit.DownloadAsync(visit.Button("Download geh.csv")));

        foreach (var signal in "1234")
        {
            // With every signal locked it takes few runs, and the copy has to be the file itself.
            await visit.Field($"{signal}").CheckAsync();
        }

        await visit.Button("Start retiming").ClickAsync();

        await Expect(visit.Region("Verdict")).ToContainTextAsync("could not beat the shipped plan");
        Assert.Equal(road, await visit.DownloadAsync(visit.Button("Download plan.utdf.csv")));
        await site.Api.DeleteAsync($"api/v1/experiments/{new Uri(page.Url).Segments[^1]}?purge=true");
    }

    [Fact]
    public async Task A_map_is_previewed_with_its_credit_and_its_guesses_and_then_takes_counts()
    {
        TestEnvironment.Program("netconvert");
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        await page.GotoAsync("new");
        await page.GetByLabel("A map's traffic drives on the left").CheckAsync();

        await visit.UploadAsync("Upload a scenario", "town.osm", TinyMap.Crossroads);

        await Expect(page.GetByText("Traffic drives on the left.")).ToBeVisibleAsync();
        await Expect(page.Locator(".map")).ToContainTextAsync("OpenStreetMap contributors");
        await Expect(page.Locator(".warnings")).ToContainTextAsync(WarningCodes.DemandInvented);

        await visit.UploadAsync("Add turning counts", "counts.csv", Counts);

        await Expect(page.GetByText("GEH is under 5 for 100 % of 2 counts")).ToBeVisibleAsync();
        await Expect(page.Locator(".warnings")).ToContainTextAsync(WarningCodes.TimingsGuessed);
        await Expect(page.Locator(".warnings")).Not.ToContainTextAsync(WarningCodes.DemandInvented);
        await Expect(page.Locator(".map")).ToContainTextAsync("OpenStreetMap contributors");
    }
}
