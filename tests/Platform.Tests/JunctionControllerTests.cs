using System.Collections.Concurrent;
using TrafficPlatform.Control;
using TrafficPlatform.SolverHost;

namespace TrafficPlatform.Platform.Tests;

public sealed class JunctionControllerTests
{
    [Fact]
    public async Task A_run_has_the_result_of_a_direct_one_and_is_replayed_without_asking_the_controller_again()
    {
        using var folder = new TemporaryFolder();
        ConcurrentQueue<int> asked = [];
        var controller = new Chooser((request, junction) =>
        {
            asked.Enqueue(request.TimeSeconds);
            return Chooser.LongestQueue(request, junction);
        });
        async Task<Server> StartAsync()
        {
            var server = await Server.StartAsync(
                builder => builder.AddJunctionController(controller), $"--Traffic:DataFolder={folder.Path}");
            await Api.UntilAsync(server.Client.StatusAsync, status => status.JunctionControllers is [{ Name: "chooser" }]);
            return server;
        }

        RunInfo held;
        await using (var first = await StartAsync())
        {
            var id = await first.Client.SubmitAsync(new { Scenario = Api.Short, Controller = "chooser", Pace = 0.01 });
            held = await first.Client.WaitAsync(id, run => run.Cycles == 1);
            var shadowed = new { Scenario = Api.Short, Controller = "fixed", Shadows = new[] { "chooser" } };
            await first.Client.SendAsync(HttpMethod.Post, Api.Runs, shadowed).AssertProblemAsync(HttpStatusCode.BadRequest);
        }

        await using var second = await StartAsync();
        await second.Client.ChangeAsync(held.Id, new { Pace = 0 });
        var run = await second.Client.CompletedAsync(held.Id);

        Assert.Equal(Enumerable.Range(0, run.TimeSeconds), asked);
        var direct = ClosedLoop.RunJunctions(new Network(Api.Short), new RunOptions(), controller);
        Assert.Equal(
            (direct.Kpis, direct.Provenance.SolverVersion, 0), (run.Result.Kpis, run.Result.Provenance.SolverVersion, run.Fallbacks));

        var request = new { Scenario = Api.Short, Controller = "chooser", WaitForPlans = true };
        var session = await second.Client.CallAsync<SessionInfo>(HttpMethod.Post, "/api/v1/sessions", request);
        using var plant = new StreamClient();
        await plant.ConnectAsync(second.Client, $"/api/v1/sessions/{session.Id}");
        await plant.StepAsync(5000);
        Assert.Equal(5000, asked.Last());
    }

    [Fact]
    public async Task A_controller_that_is_silent_costs_one_deadline_a_minute_and_the_run_says_so()
    {
        using var ended = new ManualResetEventSlim();
        var silent = new Chooser((_, _) => ended.Wait(Timeout.Infinite) ? 0 : 1);
        await using var server = await Server.StartAsync(builder => builder.AddJunctionController(silent));
        await Api.UntilAsync(server.Client.StatusAsync, status => status.JunctionControllers.Count > 0);

        var id = await server.Client.SubmitAsync(new { Scenario = Api.Short, Controller = "chooser", DeadlineSeconds = 0.1 });
        var run = await server.Client.WaitAsync(id, run => run.IsFinished);
        ended.Set();

        Assert.Contains("No answer came within 0.1 s", run.Error);
        Assert.Equal(ClosedLoop.Run(new Network(Api.Short), new RunOptions { Controller = "fully-actuated" }).Kpis, run.Result.Kpis);
    }
}
