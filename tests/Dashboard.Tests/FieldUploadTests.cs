using System.Text;
using System.Text.RegularExpressions;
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
        await Expect(page.GetByText("Signals are simulated in whole seconds.")).ToBeVisibleAsync();
        await Expect(page.Locator(".warnings")).ToContainTextAsync(WarningCodes.SynchroSimplified);

        var counts = "INTID,start,end,EBT,WBT\n" + string.Concat("1234".Select(node => $"{node},07:00,07:03,30,20\n"));
        await visit.UploadAsync("Add turning counts", "<b>dawn.csv", counts);
        await Expect(page.GetByText("GEH is under 5 for 100 % of 8 counts")).ToBeVisibleAsync();
        Assert.Contains(",1,EBT,07:00,0,3,1,10_1,1_2,id,600,", await visit.DownloadAsync(visit.Button("Download geh.csv")));

        foreach (var signal in "1234")
        {
            // With every signal locked it takes few runs, and the copy has to be the file itself.
            await page.GetByLabel(new Regex($@"Mill Road.* \({signal}\)$")).CheckAsync();
        }

        await visit.Button("Start retiming").ClickAsync();

        await Expect(visit.Region("Verdict")).ToContainTextAsync("could not beat the shipped plan");
        Assert.Equal(road, await visit.DownloadAsync(visit.Button("Download plan.utdf.csv")));
        await site.Api.DeleteAsync($"api/v1/experiments/{new Uri(page.Url).Segments[^1]}?purge=true");
    }

    [Fact]
    public async Task A_side_and_a_period_that_are_set_after_the_upload_take_effect_and_outlast_a_reload()
    {
        TestEnvironment.Program("netconvert");
        await using var visit = await site.VisitAsync();
        var (page, chosen) = (visit.Page, visit.Field("Scenario").Locator("option:checked"));
        await page.GotoAsync("new");
        await visit.UploadAsync("Add turning counts", "late.osm", TinyMap.Crossroads);
        await Expect(page.Locator(".problems")).ToContainTextAsync("give it to “Upload a scenario”");
        await visit.UploadAsync("Upload a scenario", "late.osm", TinyMap.Crossroads.Replace("High Street", "Late Street"));
        await Expect(chosen).ToContainTextAsync("late (");
        await visit.UploadAsync("Add turning counts", "day.csv", "INTID,start,end,EBT\n1,07:00,07:02,12\n1,08:00,08:02,30\n");
        await Expect(chosen).ToContainTextAsync("late with day.csv (");

        await visit.Field("Period of the counts").FillAsync("09:00-10:00");
        await Expect(page.Locator(".mud-input-helper-text.mud-input-error")).ToContainTextAsync("no counts within 09:00-10:00");
        await Expect(visit.Button("Start run")).ToBeDisabledAsync();
        await visit.Field("Period of the counts").FillAsync("08:00-09:00");
        await Expect(chosen).ToContainTextAsync("late with day.csv, 08:00-09:00");
        await visit.Field("Traffic drives on the left").CheckAsync();
        await Expect(chosen).ToContainTextAsync("late, left-hand with day.csv, 08:00-09:00");

        await Expect(visit.Button("Start run")).ToBeEnabledAsync();
        await page.ReloadAsync();
        await Expect(visit.Field("Counts")).ToContainTextAsync("100 % of 1 counts, and at most 0.0. Counts left out: 0.");
        await Expect(visit.Field("Period of the counts")).ToHaveValueAsync("08:00-09:00");
        await Expect(visit.Field("Traffic drives on the left")).ToBeCheckedAsync();
        await visit.Field("Period of the counts").FillAsync("07:00-08:00");
        await Expect(page.GetByText("keeps its period until you add its counts again")).ToBeVisibleAsync();
        Assert.Contains(",EBT,08:00,", await visit.DownloadAsync(visit.Button("Download geh.csv")));
    }

    [Fact]
    public async Task Unknown_columns_of_several_files_are_named_on_the_page_and_the_account_outlasts_a_reload()
    {
        static FilePayload Table(string name, int node) => new()
        {
            Name = name,
            MimeType = "text/csv",
            Buffer = Encoding.UTF8.GetBytes(
                $"Zählung\nKnoten;Zeit;Strom 1;<b>Strom 2\n{node};07:00;30;20\n{node};07:15;;25\n{node};07:30;40;5\n"),
        };
        await using var visit = await site.VisitAsync();
        var (page, account) = (visit.Page, visit.Field("Counts"));
        await page.GotoAsync("new");
        var road = Encoding.UTF8.GetString(ExampleCorridor.Content(ExampleCorridor.SynchroName));
        await visit.UploadAsync("Upload a scenario", "columns.csv", $"{road}\n\n");
        await Expect(visit.Field("Scenario").Locator("option:checked")).ToContainTextAsync("columns (");
        FilePayload[] files = [Table("west.csv", 1), Table("east.csv", 4)];

        await page.GetByLabel("Add turning counts").SetInputFilesAsync(files);
        await Expect(page.Locator(".problems")).ToContainTextAsync("say what each of its columns is");
        await visit.Field("Knoten").SelectOptionAsync("intid");
        await Expect(visit.Button("Start run")).ToBeDisabledAsync();
        await visit.Button("Cancel").ClickAsync();
        await Expect(visit.Button("Start run")).ToBeEnabledAsync();
        await Expect(page.Locator(".problems")).ToHaveCountAsync(0);

        await page.GetByLabel("Add turning counts").SetInputFilesAsync(files);
        await visit.Field("Knoten").SelectOptionAsync("intid");
        await visit.Field("Strom 1").SelectOptionAsync("EBT");
        await visit.Button("Apply the columns").ClickAsync();
        await Expect(account).ToContainTextAsync("Left out: 100 in the unknown column '<b>Strom 2'.");
        await visit.Field("<b>Strom 2").SelectOptionAsync("WBT");
        await visit.Button("Apply the columns").ClickAsync();
        await Expect(account).ToContainTextAsync("Of 240 counted vehicles, 240 were placed and 0 left out.");
        await visit.Field("An empty cell is").SelectOptionAsync("Gap");
        await Expect(account).ToContainTextAsync("Added: 70 to fill gaps");
        await Expect(visit.Button("Start run")).ToBeEnabledAsync();

        await page.ReloadAsync();
        await Expect(account).ToContainTextAsync("Added: 70 to fill gaps");
        var mapping = await visit.DownloadAsync(visit.Button("Download columns.yaml"));
        await page.GetByLabel("Add turning counts").SetInputFilesAsync(Table("middle.csv", 2));
        await Expect(account).ToContainTextAsync("The chosen scenario is still");
        await visit.UploadAsync("Load a mapping", "columns.yaml", mapping);
        await Expect(account).ToContainTextAsync("Of 120 counted vehicles, 120 were placed");

        await visit.Button("Delete this upload").ClickAsync();
        await visit.Button("Delete for good").ClickAsync();
        await Expect(account).ToHaveCountAsync(0);
        await Expect(visit.Field("An empty cell is")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_map_is_previewed_with_its_credit_and_its_guesses_and_then_takes_counts()
    {
        TestEnvironment.Program("netconvert");
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        await page.GotoAsync("new");
        await visit.Field("Traffic drives on the left").CheckAsync();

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
