using System.Text.Json;
using RabbitMQ.Client;
using TrafficPlatform.Contracts;

namespace TrafficPlatform.Distributed.Tests;

[Collection<OnCluster>]
public sealed class PluginTests(Cluster cluster)
{
    private const string PythonSolver = "py-proportional";

    [Fact]
    public async Task The_same_rule_in_Python_and_in_CSharp_plugs_in_and_gives_the_same_greens()
    {
        var client = await cluster.ReadyAsync();
        using var python = await StartPythonAsync();
        using var csharp = new ChildProcess("dotnet", [Programs.Built("examples/csharp-solver", "ExampleSolver")], ("ConnectionStrings__rabbitmq", cluster.Broker));
        await client.SolverOnlineAsync(PythonSolver);
        await client.SolverOnlineAsync("proportional");

        var run = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = PythonSolver, Shadows = new[] { "proportional" } }));

        var cycles = (await client.CyclesAsync(run.Id)).SkipLast(1).ToList();
        var shadows = await Api.UntilAsync(() => client.ReadAsync<Page<ShadowResult>>($"{Api.Runs}/{run.Id}/shadows"), page => page.Total == run.Cycles);
        Assert.Equal(0, run.Fallbacks);
        Assert.All(cycles, cycle => Assert.Equal(python.Id, Cluster.ProcessId(cycle.SolvedBy)));
        Assert.All(cycles, cycle => Assert.Equal(shadows.Items[cycle.Record.Cycle].Greens["r1c1"][0], cycle.Record.Signals[0].GreenSeconds[0], tolerance: 0.51));
        Assert.Contains(cycles, cycle => cycle.Record.Signals[0].GreenSeconds[0] != 55);

        await ChildProcess.SignalAsync("TERM", csharp.Id);
        Assert.Equal(0, await csharp.ExitAsync());
        await Api.UntilAsync(() => client.ReadAsync<List<SolverStatus>>("/api/v1/solvers"), solvers => solvers.All(solver => solver.Name != "proportional"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_plugin_serves_unchanged_on_the_broker_by_itself_and_through_the_command_line(bool isHosted)
    {
        var client = await cluster.ReadyAsync();
        var (script, traffic) = (Python.Example("python-junction", "controller.py"), Programs.Built("cli", "traffic"));
        var command = $"{Python.System} \"{script}\"";
        var broker = ("ConnectionStrings__rabbitmq", cluster.Broker);
        using var plugin = isHosted
            ? new ChildProcess("dotnet", [traffic, "host", "--plugin", command], broker)
            : new ChildProcess(Python.System, [script], broker);
        using var direct = new ChildProcess("dotnet", [traffic, "run", "market-town", "--until", "300", "--json", "--plugin", command]);
        bool IsPlugin(ReplicaStatus replica) => Cluster.ProcessId(replica.Instance) == plugin.Id;
        await Api.UntilAsync(client.StatusAsync, status => status.Services.Any(service => service.Replicas.Any(IsPlugin)));

        var id = await client.SubmitAsync(new { Scenario = "market-town", Controller = "py-longest-queue", UntilSeconds = 300 });
        var run = await client.CompletedAsync(id);

        Assert.Equal((0, 0), (await direct.ExitAsync(), run.Fallbacks));
        var local = JsonSerializer.Deserialize<RunResult>(direct.Output[direct.Output.IndexOf('{')..], TrafficJson.Compact);
        Assert.Equal((local.Kpis, local.Provenance.SolverVersion), (run.Result.Kpis, run.Result.Provenance.SolverVersion));
    }

    [Fact]
    public async Task A_solver_from_the_Python_package_serves_on_the_broker()
    {
        const string Code = """
            from trafficplatform import serve_solver
            serve_solver("py-package", lambda request: {"greens": {"r1c1": [70, 40]}})
            """;
        var client = await cluster.ReadyAsync();
        using var python = new ChildProcess(
            Python.System, ["-c", Code], ("ConnectionStrings__rabbitmq", cluster.Broker), ("PYTHONPATH", Python.Package));
        await client.SolverOnlineAsync("py-package");

        var run = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "py-package" }));

        Assert.Equal(0, run.Fallbacks);
        Assert.Equal([70, 40], (await client.CyclesAsync(run.Id))[1].Record.Signals[0].GreenSeconds);
    }

    [Fact]
    public async Task A_scenario_too_large_for_a_plain_message_runs_compressed_and_is_refused_for_a_solver_that_reads_only_those()
    {
        var client = await cluster.ReadyAsync();
        using var python = await StartPythonAsync();
        await client.SolverOnlineAsync(PythonSolver);
        var scenario = Api.WithRows(12_000);

        var refused = client.SendAsync(HttpMethod.Post, Api.Runs, new { scenario, Controller = PythonSolver });
        var id = await client.SubmitAsync(new { scenario, Controller = "headway", Pace = 0.01 });
        var swap = client.SendAsync(HttpMethod.Patch, $"{Api.Runs}/{id}", new { Solver = PythonSolver });

        Assert.Matches($"'{PythonSolver}'.*the broker takes 1 MB", await refused.AssertProblemAsync(HttpStatusCode.RequestEntityTooLarge));
        await swap.AssertProblemAsync(HttpStatusCode.RequestEntityTooLarge);
        await client.ChangeAsync(id, new { Pace = 0 });
        await client.AssertSameAsDirectAsync(id, scenario);
    }

    [Fact]
    public async Task Poison_goes_to_each_error_queue_and_runs_go_on()
    {
        var client = await cluster.ReadyAsync();
        using var python = await StartPythonAsync();
        await client.SolverOnlineAsync(PythonSolver);
        await using var connection = await new ConnectionFactory { Uri = new Uri(cluster.Broker) }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        string[] poison =
        [
            "not JSON",
            """{"version": 1}""",
            """{"version": 2, "runId": "a", "cycle": 0, "solver": "a", "instance": "a", "deadline": "2000-01-01T00:00:00Z", "measurement": {"timeSeconds": 0}}""",
        ];

        foreach (var queue in new[] { Queues.Estimation, Queues.Routing, Queues.Plans, Queues.Solve("headway"), Queues.Solve(PythonSolver) })
        {
            var before = await channel.MessageCountAsync(Queues.Errors(queue));
            foreach (var body in poison)
            {
                await channel.BasicPublishAsync(queue, "", System.Text.Encoding.UTF8.GetBytes(body));
            }

            await Api.UntilAsync(() => channel.MessageCountAsync(Queues.Errors(queue)), count => count == before + poison.Length);
        }

        await client.AssertSameAsDirectAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "headway" }), Api.Short);
    }

    [Fact]
    public async Task A_solve_that_outlasts_the_drain_goes_to_another_replica_and_one_that_is_never_acknowledged_to_the_error_queue()
    {
        var client = await cluster.ReadyAsync();
        var (stuck, queue) = (new GatedSolver("slow"), Queues.Solve("slow"));
        await using var connection = await new ConnectionFactory { Uri = new Uri(cluster.Broker) }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        await using var first = await cluster.HostAsync(stuck);
        await client.SolverOnlineAsync("slow");

        // With this time limit the measurement is not sent again, so only the broker can hand the request on.
        var scenario = Api.Short with { Control = Api.Short.Control with { TimeLimitSeconds = 900 } };
        var id = await client.SubmitAsync(new { scenario, Controller = "slow" });
        await Api.UntilAsync(() => stuck.Solves > 0);
        await first.StopAsync();
        await using var second = await cluster.HostAsync(new GatedSolver("slow").Opened());

        Assert.Equal(0, (await client.CompletedAsync(id)).Fallbacks);
        await second.StopAsync();
        await channel.BasicPublishAsync(queue, "", "fatal"u8.ToArray());
        await Api.UntilAsync(
            async () =>
            {
                // Closing a channel without acknowledging is what the broker sees of a consumer that dies.
                await using var dying = await connection.CreateChannelAsync();
                await dying.BasicGetAsync(queue, autoAck: false);
                return await channel.MessageCountAsync(Queues.Errors(queue));
            },
            errors => errors == 1);
    }

    private async Task<ChildProcess> StartPythonAsync()
    {
        var interpreter = Python.System;
        using var probe = new ChildProcess(interpreter, ["-c", "import pika"]);
        var installed = await probe.ExitAsync() == 0;
        Assert.SkipUnless(installed || Environment.GetEnvironmentVariable("CI") is not null, "pika is not installed.");
        Assert.True(installed, probe.Output);
        return new(interpreter, [Path.Combine(TestEnvironment.RepositoryRoot, "examples", "python-solver", "solver.py")], ("ConnectionStrings__rabbitmq", cluster.Broker));
    }
}
