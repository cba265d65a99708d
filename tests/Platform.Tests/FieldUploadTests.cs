using System.Net.Http.Json;
using System.Text;
using TrafficPlatform.Import;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Platform.Tests;

public sealed class FieldUploadTests(SharedServer shared)
{
    private const string Scenarios = "/api/v1/scenarios";

    private readonly HttpClient client = shared.Server.Client;

    [Fact]
    public async Task A_map_with_counts_runs_on_a_worker_and_its_driving_side_makes_another_upload()
    {
        TestEnvironment.Program("sumo");
        var map = Encoding.UTF8.GetBytes(TinyMap.Crossroads);
        var right = await (await client.UploadAsync("../../town.osm", map)).ReadAsync<ScenarioInfo>();
        var left = await (await PostAsync($"{Scenarios}?name=town.osm&leftHand=true", map)).ReadAsync<ScenarioInfo>();
        var counts = "INTID,start,end,EBT\n1,07:00,07:02,12\n1,08:00,08:02,99\n"u8.ToArray();

        var address = $"{Scenarios}/{right.Id}/counts?name=c.csv&period=07:00-07:30";
        var counted = await (await PostAsync(address, counts)).ReadAsync<CountedUpload>();
        var run = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = counted.Upload.Id, Controller = "fixed" }));

        Assert.Equal(("town", "town, left-hand", "town with c.csv, 07:00-07:30"), (right.Name, left.Name, counted.Upload.Name));
        Assert.True((await client.ReadAsync<Scenario>($"{Scenarios}/{left.Id}")).LeftHand);
        Assert.NotEqual(right.Id, left.Id);
        Assert.Equal(360, Assert.Single(counted.Fit.Counts).FittedVehPerHour);
        Assert.Equal(("sumo", 12), (run.Result.Plant, run.Result.Vehicles.Demanded));
        Assert.Contains("OpenStreetMap", run.Result.Credit);
        Assert.Contains(run.Result.Warnings, warning => warning.Code == WarningCodes.TimingsGuessed);
    }

    [Theory]
    [InlineData("town.osm", "<!DOCTYPE osm [<!ENTITY a 'b'>]><osm>&a;</osm>", "town.osm: ")]
    [InlineData("road.csv", "a,b\n1,2\n", "road.csv: line 1: This is not Synchro's")]
    public async Task A_refusal_names_the_users_file_and_no_folder_of_the_server(string name, string content, string start)
    {
        TestEnvironment.Program("netconvert");

        var problem = await client.UploadAsync(name, Encoding.UTF8.GetBytes(content)).AssertProblemAsync(HttpStatusCode.BadRequest);

        Assert.Contains(start, problem);
        Assert.DoesNotContain(Path.GetTempPath(), problem);
    }

    [Fact]
    public async Task Uploads_that_differ_get_names_that_differ()
    {
        async Task<string> NameAsync(string file, Scenario scenario) =>
            (await (await client.UploadAsync(file, Encoding.UTF8.GetBytes(ScenarioFile.ToJson(scenario)))).ReadAsync<ScenarioInfo>()).Name;
        var twin = Api.Short with { Name = "twin" };

        Assert.Equal("twin", await NameAsync("a.json", twin));
        Assert.Equal("twin (30 % CAVs)", await NameAsync("a.json", twin with { CavShare = 0.3 }));
        Assert.Equal("twin (b.json)", await NameAsync("b.json", twin with { Description = "b" }));
        Assert.Equal("twin (2)", await NameAsync("b.json", twin with { Description = "c" }));
        Assert.Equal("twin", await NameAsync("c.json", twin));
    }

    [Fact]
    public async Task The_match_of_counts_is_stored_with_the_upload_and_lost_main_counts_bar_its_retiming()
    {
        var counts = "from,to,start,end,count\nwest-in,,07:00,07:15,10\nmain-road,,07:00,07:15,90\n"u8.ToArray();
        var id = (await (await PostAsync($"{Scenarios}/market-town/counts?name=few.csv", counts)).ReadAsync<CountedUpload>()).Upload.Id;

        var listed = (await client.ReadAsync<List<ScenarioInfo>>(Scenarios)).Single(info => info.Id == id);
        var refusal = await client.PostAsJsonAsync("/api/v1/experiments", new { Retime = new { Scenario = id } })
            .AssertProblemAsync(HttpStatusCode.BadRequest);

        Assert.Contains(listed.Counts.Account, sentence => sentence.EndsWith("Counts left out: 1."));
        Assert.Contains("there is no link 'main-road'", await client.GetStringAsync($"{Scenarios}/{id}/geh.csv"));
        Assert.Contains("Of 100 counted vehicles, 90 were left out", refusal);
        await client.DeleteAsync($"{Scenarios}/{id}");
        await client.GetAsync($"{Scenarios}/{id}/geh.csv").AssertProblemAsync(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task A_form_takes_several_files_of_counts_with_their_mapping()
    {
        Task<HttpResponseMessage> SendAsync(string query, string word) =>
            client.PostAsync($"{Scenarios}/market-town/counts{query}", new MultipartFormDataContent
            {
                { new StringContent("from,start,end,Kfz\nwest-in,07:00,07:15,10\n"), "file", "same.csv" },
                { new StringContent("from,start,end,Kfz\nwest-in,07:15,07:30,\nwest-in,07:30,07:45,30\n"), "file", "same.csv" },
                { new StringContent($"version: 1\ncolumns:\n  Kfz: {word}\n"), "columns", "mine.yaml" },
            });

        var zeros = await (await SendAsync("?emptyCells=zero", "count")).ReadAsync<CountedUpload>();
        var gaps = await (await SendAsync("?emptyCells=gap", "count")).ReadAsync<CountedUpload>();

        Assert.Equal((40, 60), (zeros.Fit.Reconciliation.Trips, gaps.Fit.Reconciliation.Trips));
        Assert.Equal("Of 40 counted vehicles, 40 were placed and 0 left out.", gaps.Upload.Counts.Account[0]);
        Assert.Equal("market-town with same.csv, own columns, empty is gap", gaps.Upload.Name);
        Assert.Contains("mine.yaml: line 3", await SendAsync("", "cuont").AssertProblemAsync(HttpStatusCode.BadRequest));
        Assert.Contains("zero or gap", await SendAsync("?emptyCells=7", "count").AssertProblemAsync(HttpStatusCode.BadRequest));
    }

    [Fact]
    public async Task Counts_that_fit_nowhere_store_nothing()
    {
        var problem = await PostAsync($"{Scenarios}/market-town/counts?name=stray.csv", "INTID,NBT\n77,5\n"u8.ToArray())
            .AssertProblemAsync(HttpStatusCode.BadRequest);

        Assert.Contains("None of its counts could be placed", problem);
        Assert.DoesNotContain(await client.ReadAsync<List<ScenarioInfo>>(Scenarios), listed => listed.Name.Contains("stray"));
        await PostAsync($"{Scenarios}/nowhere/counts", []).AssertProblemAsync(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task A_Synchro_file_is_known_to_a_server_only_as_its_own_upload()
    {
        var named = Encoding.UTF8.GetBytes(ScenarioFile.ToJson(Api.Short with { SynchroFile = "../private.csv" }));
        var plain = await (await client.UploadAsync("named.json", named)).ReadAsync<ScenarioInfo>();
        var content = ExampleCorridor.Content(ExampleCorridor.SynchroName);
        var road = await (await client.UploadAsync("mill.csv", content)).ReadAsync<ScenarioInfo>();

        Assert.Null((await client.ReadAsync<Scenario>($"{Scenarios}/{plain.Id}")).SynchroFile);
        Assert.Contains("cannot read the Synchro file", Assert.Single(plain.Notes));
        Assert.Equal(road.Id, (await client.ReadAsync<Scenario>($"{Scenarios}/{road.Id}")).SynchroFile);
    }

    private Task<HttpResponseMessage> PostAsync(string address, byte[] content) => client.PostAsync(address, new ByteArrayContent(content));
}
