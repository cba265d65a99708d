using TrafficPlatform.Web;

namespace TrafficPlatform.Platform.Tests;

public sealed class RestartTests
{
    /// <summary>After SIGTERM the lease is an hour long, so the run goes on only if it was handed back.</summary>
    [Theory]
    [InlineData("TERM", 3600)]
    [InlineData("KILL", 2)]
    public async Task Runs_survive_the_end_of_the_single_process(string signal, int leaseSeconds)
    {
        using var folder = new TemporaryFolder();
        var data = $"--Traffic:DataFolder={folder.File("with spaces, é")}";
        using var first = new ChildProcess(
            TestEnvironment.Program("dotnet"), [typeof(WebServer).Assembly.Location, "--urls=http://127.0.0.1:0", data, $"--Traffic:LeaseSeconds={leaseSeconds}"]);
        using var client = new HttpClient { BaseAddress = new Uri(await first.AfterAsync("Now listening on:")) };
        var finished = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "fixed" }));
        var underWay = await client.StartHeldAsync(seed: 2);
        Assert.Contains("Another server", Assert.Throws<InputException>(() => WebServer.Create([data])).Message);

        await ChildProcess.SignalAsync(signal, first.Id);

        Assert.Equal(signal == "TERM", await first.ExitAsync() == 0);
        await using var second = await Server.StartAsync(data);
        await second.Client.ChangeAsync(underWay.Id, new { Pace = 0 });
        await second.Client.AssertSameAsDirectAsync(underWay.Id, Api.Short);
        Assert.Equal(finished.FinishedAt, (await second.Client.AssertSameAsDirectAsync(finished.Id, Api.Short)).FinishedAt);
    }
}
