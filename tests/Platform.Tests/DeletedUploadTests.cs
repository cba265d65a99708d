using System.IO.Compression;
using System.Text;

namespace TrafficPlatform.Platform.Tests;

public sealed class DeletedUploadTests
{
    private const string Scenarios = "/api/v1/scenarios";

    [Fact]
    public async Task Its_retiming_goes_on_and_its_runs_can_be_tried_again_until_they_are_deleted_too()
    {
        using var folder = new TemporaryFolder();
        ZipFile.CreateFromDirectory(Path.GetDirectoryName(OneWayCity.Write(folder.File("town"))), folder.File("city.zip"));
        await using var server = await Server.StartAsync("--Traffic:RunsPerWorker=1");
        var client = server.Client;
        async Task<string> UploadAsync(string name, byte[] content) =>
            (await (await client.UploadAsync(name, content)).ReadAsync<ScenarioInfo>()).Id;
        var city = await UploadAsync("city.zip", File.ReadAllBytes(folder.File("city.zip")));
        var street = await UploadAsync("street.yaml", Encoding.UTF8.GetBytes(Arterial.Yaml));
        var run = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = city, Controller = "fixed" }));
        var blocker = await client.StartHeldAsync();
        var retime = new { Retime = new RetimeRequest { Scenario = street, LockedSignals = ["a", "b", "c"] } };
        var job = await client.CallAsync<ExperimentInfo>(HttpMethod.Post, ShortExperiment.Path, retime);

        (await client.DeleteAsync($"{Scenarios}/{city}")).EnsureSuccessStatusCode();
        (await client.DeleteAsync($"{Scenarios}/{street}")).EnsureSuccessStatusCode();

        Assert.DoesNotContain(await client.ReadAsync<List<ScenarioInfo>>(Scenarios), listed => listed.UploadedAt is not null);
        await client.GetAsync($"{Scenarios}/{city}").AssertProblemAsync(HttpStatusCode.NotFound);
        await client.SendAsync(HttpMethod.Post, Api.Runs, new { Scenario = city }).AssertProblemAsync(HttpStatusCode.BadRequest);
        await client.SendAsync(HttpMethod.Post, ShortExperiment.Path, retime).AssertProblemAsync(HttpStatusCode.BadRequest);
        var counted = client.PostAsync($"{Scenarios}/{city}/counts?name=counts.csv", new StringContent("from,to,vehicles"));
        Assert.Contains("has been deleted", await counted.AssertProblemAsync(HttpStatusCode.BadRequest));
        var backedUp = new StoredItems(server.Database.Multiplexer).ReadAllAsync();
        Assert.Equal(2, await backedUp.CountAsync(item => item.Kind == ItemKind.Upload));

        await client.DeleteAsync($"{Api.Runs}/{blocker.Id}");
        job = await ShortExperiment.WaitAsync(client, job.Id, info => info.FinishedAt is not null);
        Assert.Equal((RunStatus.Completed, null), (job.Status, job.Error));
        var asRun = await client.ReadAsync<Scenario>($"{Api.Runs}/{run.Id}/scenario");
        var again = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = asRun, Controller = "fixed" }));
        Assert.Equal(run.Result.Kpis, again.Result.Kpis);

        Assert.Equal(1, await server.Get<DeletedUploads>().SweepAsync());
        await Task.WhenAll(new[] { run, again }.Select(each => client.DeleteAsync($"{Api.Runs}/{each.Id}?purge=true")));
        Assert.Equal(0, await server.Get<DeletedUploads>().SweepAsync());
        Assert.DoesNotContain(await StoreDump.ReadAsync(server.Database), line => line.Contains(city) || line.Contains(street));
    }
}
