using System.IO.Compression;
using System.Text;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Platform.Tests;

public sealed class UploadTests(SharedServer shared) : IDisposable
{
    private const string Scenarios = "/api/v1/scenarios";

    private readonly HttpClient client = shared.Server.Client;
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_upload_can_be_listed_run_and_deleted_and_its_runs_keep_their_copy()
    {
        var scenario = Api.Short with { Name = "uploaded" };
        ScenarioFile.Save(scenario, folder.File("town.yaml"));
        var bytes = File.ReadAllBytes(folder.File("town.yaml"));
        using var form = new MultipartFormDataContent { { new ByteArrayContent(bytes), "file", "town.yaml" } };

        var upload = await (await client.UploadAsync("town.yaml", bytes)).ReadAsync<ScenarioInfo>();

        Assert.Equal(upload.Id, (await (await client.PostAsync(Scenarios, form)).ReadAsync<ScenarioInfo>()).Id);
        Assert.Single(await client.ReadAsync<List<ScenarioInfo>>(Scenarios), listed => listed is { Name: "uploaded", Links: 4, Signals: 1 });
        var id = await client.SubmitAsync(new { Scenario = upload.Id, Controller = "headway", Pace = 0.01 });
        Assert.Equal(HttpStatusCode.NoContent, (await client.DeleteAsync($"{Scenarios}/{upload.Id}")).StatusCode);
        await client.GetAsync($"{Scenarios}/{upload.Id}").AssertProblemAsync(HttpStatusCode.NotFound);
        await client.ChangeAsync(id, new { Pace = 0 });
        await client.AssertSameAsDirectAsync(id, scenario);
    }

    [Theory]
    [InlineData("bad.json", "{\n\"name\": 3 4}", "bad.json: line 2")]
    [InlineData("empty.json", "", "empty.json")]
    [InlineData("city.zip", "PK and no more", "zip")]
    [InlineData("city.sumocfg", "<configuration/>", "Upload a zip")]
    public async Task A_bad_upload_is_refused_with_its_cause(string name, string content, string named) =>
        Assert.Contains(named, await client.UploadAsync(name, Encoding.UTF8.GetBytes(content)).AssertProblemAsync(HttpStatusCode.BadRequest));

    [Fact]
    public async Task A_scenario_is_never_read_from_the_servers_disk()
    {
        ScenarioFile.Save(Api.Short, folder.File("private.json"));

        await client.SendAsync(HttpMethod.Post, Api.Runs, new { Scenario = folder.File("private.json") }).AssertProblemAsync(HttpStatusCode.BadRequest);
        await client.GetAsync($"{Scenarios}/{Uri.EscapeDataString(folder.File("private.json"))}").AssertProblemAsync(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task No_way_in_lets_a_scenario_name_a_SUMO_configuration()
    {
        File.WriteAllText(folder.File("private.sumocfg"), "<configuration/>");
        var scenario = Api.Short with { SumoConfig = folder.File("private.sumocfg") };
        Task<HttpResponseMessage>[] attempts =
        [
            client.SendAsync(HttpMethod.Post, Api.Runs, new { scenario }),
            client.SendAsync(HttpMethod.Post, "/api/v1/sessions", new { scenario }),
            client.SendAsync(HttpMethod.Post, Api.Runs, new { Scenario = Api.Short, Settings = new { scenario.SumoConfig } }),
            client.UploadAsync("town.json", Encoding.UTF8.GetBytes(ScenarioFile.ToJson(scenario))),
        ];

        foreach (var attempt in attempts)
        {
            Assert.Contains("sumoConfig", await attempt.AssertProblemAsync(HttpStatusCode.BadRequest));
        }
    }

    [Fact]
    public async Task A_zip_reaches_nothing_outside_itself()
    {
        File.WriteAllText(folder.File("private.net.xml"), "<net/>");
        var reading = Zip("city.sumocfg", $"""<configuration><input><net-file value="{folder.File("private.net.xml")}"/></input></configuration>""");
        var writing = Zip($"../{Path.GetFileName(folder.Path)}/written.sumocfg", "<configuration/>");

        var refusal = await client.UploadAsync("city.zip", reading).AssertProblemAsync(HttpStatusCode.BadRequest);
        await client.UploadAsync("city.zip", writing).AssertProblemAsync(HttpStatusCode.BadRequest);

        Assert.Contains("is not in the zip", refusal);
        Assert.DoesNotContain("traffic-sumo-", refusal);
        Assert.False(File.Exists(folder.File("written.sumocfg")));
    }

    private static byte[] Zip(string name, string content)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry(name).Open())
        {
            entry.Write(Encoding.UTF8.GetBytes(content));
        }

        return bytes.ToArray();
    }
}
