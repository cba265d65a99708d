using TrafficPlatform.Distributed.Tests;

namespace TrafficPlatform.Compatibility.Tests;

/// <summary>A release's examples, unchanged, against today's services. The C# solver is built on today's libraries.</summary>
[Collection<OnCluster>]
public sealed class ExampleTests(Cluster cluster)
{
    private const string CSharpSolver = "proportional";
    private const string PythonSolver = "py-proportional";

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task Its_solver_in_CSharp_times_a_run(string version) => await AssertTimesARunAsync(
        CSharpSolver, "dotnet", Programs.Built(Release.Of(version).PathOf($"{Release.Examples}/csharp-solver"), "ExampleSolver"));

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task Its_solver_in_Python_times_a_run(string version)
    {
        using var probe = new Child(Python.System, ["-c", "import pika"]);
        Assert.SkipWhen(probe.Wait() != 0 && Environment.GetEnvironmentVariable("CI") is null, "pika is not installed.");

        await AssertTimesARunAsync(
            PythonSolver, Python.System, Release.Of(version).PathOf($"{Release.Examples}/python-solver/solver.py"));
    }

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task Its_client_of_a_live_session_gets_plans(string version)
    {
        var client = await cluster.ReadyAsync();
        var script = Release.Of(version).PathOf($"{Release.Examples}/live-session/client.py");
        Dictionary<string, string> environment = new() { ["no_proxy"] = "*" };

        var printed = Child.Run(Python.System, [script, client.BaseAddress.ToString().TrimEnd('/')], environment: environment);

        Assert.Matches(@"cycle 4: junction 1 runs \[\d+, \d+\] \(source solver, active True\)", printed);
    }

    private async Task AssertTimesARunAsync(string solver, string interpreter, string program)
    {
        var client = await cluster.ReadyAsync();
        Dictionary<string, string> environment = new() { ["ConnectionStrings__rabbitmq"] = cluster.Broker };
        using var process = new Child(interpreter, [program], environment: environment);
        await process.UntilAsync(async () => (await client.GetStringAsync("/api/v1/solvers")).Contains($"\"{solver}\""));

        var run = await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = solver }));

        // The run's end cuts its last cycle short.
        var cycles = (await client.CyclesAsync(run.Id)).SkipLast(1).Select(cycle => cycle.Record).ToList();
        Assert.All(cycles, cycle => Assert.Equal((solver, PlanSource.Solver), (cycle.Solver, cycle.Source)));
        Assert.Contains(cycles, cycle => cycle.Signals[0].GreenSeconds[0] != cycle.Signals[0].GreenSeconds[1]);
    }
}
