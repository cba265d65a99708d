using System.Text.Json;
using Microsoft.Extensions.Configuration;
using TrafficPlatform.Web;

namespace TrafficPlatform.Platform.Tests;

public sealed class LogTests(SharedServer shared)
{
    private const string Logs = "/api/v1/logs";

    private const string Events = "TimeStamp,DeviceId,EventId,Parameter\n2024-05-13 15:00:00.0,7,1,2\n2024-05-13 15:00:05.0,7,82,3\n"
        + "2024-05-13 15:00:20.0,7,8,2\n2024-05-13 15:00:25.0,7,82,3\n";

    private const string Arrivals = "TimeStamp,DeviceId,Phase,Total_Actuations,Percent_AOG\n2024-05-13 15:00:00,7,2,2,0.5\n";

    private readonly HttpClient client = shared.Server.Client;

    [Fact]
    public async Task A_log_is_measured_from_the_store_by_a_server_that_never_saw_it_and_is_gone_once_deleted()
    {
        using var folder = new TemporaryFolder();
        Backups BackupsOf(string data) =>
            new(new ConfigurationBuilder().AddInMemoryCollection([new("Traffic:DataFolder", folder.File(data))]).Build());
        string path;
        await using (var first = await Server.StartAsync($"--Traffic:DataFolder={folder.File("first")}", "--Traffic:Limits:Uploads=1"))
        {
            // Its comments make it longer than one part in the store.
            using var created =
                await PostAsync(first.Client, Events + string.Concat(Enumerable.Repeat($"#{new string('.', 999)}\n", 600)));
            path = created.Headers.Location.ToString();
            await PostAsync(first.Client, Events).AssertProblemAsync(HttpStatusCode.Conflict);
            await BackupsOf("first").CreateAsync(folder.File("backup.zip"));
        }

        await BackupsOf("second").RestoreAsync(folder.File("backup.zip"));
        await using var second = await Server.StartAsync($"--Traffic:DataFolder={folder.File("second")}");

        Assert.Equal(Arrivals, await second.Client.GetStringAsync($"{path}/arrival_on_green.csv"));
        Assert.Contains("Signal performance: events.csv", await second.Client.GetStringAsync($"{path}/report.html"));
        Assert.Equal(
            "7", (await second.Client.ReadAsync<JsonElement>($"{path}/measures")).GetProperty("signals")[0].GetProperty("id").GetString());
        Assert.Contains("'noon' is no period", await second.Client.GetAsync($"{path}/report.html?charts=noon")
            .AssertProblemAsync(HttpStatusCode.BadRequest));
        await second.Client.DeleteAsync(path);
        await second.Client.GetAsync($"{path}/measures").AssertProblemAsync(HttpStatusCode.NotFound);
        Assert.DoesNotContain(await StoreDump.ReadAsync(second.Database), line => line.Contains(path[^16..]));
    }

    [Fact]
    public async Task A_bad_log_is_refused_by_its_line_and_not_stored()
    {
        var problem = await client.PostAsync($"{Logs}?name=bad.csv", new StringContent($"{Events}noon,7,1,2\n"))
            .AssertProblemAsync(HttpStatusCode.BadRequest);

        Assert.Contains("bad.csv: line 6: Expected a date and a time", problem);
        Assert.DoesNotContain("bad.csv", await client.GetStringAsync(Logs));
    }

    [Fact]
    public async Task A_streaming_session_logs_what_a_run_does_in_its_own_time()
    {
        var request = new { Scenario = "market-town", Controller = "fixed", Stream = true };
        var path = $"/api/v1/sessions/{(await client.CallAsync<SessionInfo>(HttpMethod.Post, "/api/v1/sessions", request)).Id}";
        await client.GetAsync($"{path}/events.csv").AssertProblemAsync(HttpStatusCode.Conflict);
        using var plant = new StreamClient();
        await plant.ConnectAsync(client, path);
        var second = 900;
        async Task<JsonElement> StepAsync()
        {
            await plant.StepAsync(second++);
            return await client.ReadAsync<JsonElement>($"{path}/cycles");
        }

        for (; second < 990; second++)
        {
            await plant.StepAsync(second);
        }

        await Api.UntilAsync(StepAsync, cycles => cycles.GetArrayLength() > 0);

        // The first stage of market has 36 s of green and 3 s of yellow, in a cycle of 90 s.
        Assert.Contains("00:15:36.0,market,8,1\n", await client.GetStringAsync($"{path}/events.csv"));
        Assert.Contains("market,1,Stopbar Count,1,west-in>high-st-east\n", await client.GetStringAsync($"{path}/detectors.csv"));
        await client.DeleteAsync(path);
    }

    private static Task<HttpResponseMessage> PostAsync(HttpClient to, string events) => to.PostAsync(Logs, new MultipartFormDataContent
    {
        { new StringContent("DeviceId,Phase,Function,Parameter\n7,2,Advance,3\n"), "detectors", "detectors.csv" },
        { new StringContent(events), "events", "events.csv" },
    });
}
