using Microsoft.Extensions.Hosting;
using TrafficPlatform.Contracts;
using TrafficPlatform.Optimization;
using TrafficPlatform.SolverHost;

namespace TrafficPlatform.Platform.Tests;

public sealed class SolverTests(SharedServer shared)
{
    private readonly HttpClient client = shared.Server.Client;

    [Fact]
    public async Task A_swapped_solver_takes_over_from_the_next_cycle()
    {
        var run = await client.StartHeldAsync();

        await client.ChangeAsync(run.Id, new { Solver = "constant-sf", Pace = 0 });

        await client.CompletedAsync(run.Id);
        var solvers = (await client.CyclesAsync(run.Id)).Select(cycle => cycle.Record.Solver).ToList();
        Assert.Equal("headway", solvers[0]);
        Assert.Equal(["constant-sf"], solvers.Skip(1).Distinct());
    }

    [Fact]
    public async Task A_run_whose_solver_was_changed_is_credited_to_both_and_has_no_command()
    {
        var held = await client.StartHeldAsync();
        await client.ChangeAsync(held.Id, new { Solver = "constant-sf", Pace = 0 });

        var run = await client.CompletedAsync(held.Id);

        var report = await client.GetStringAsync($"{Api.Runs}/{run.Id}/report.html");
        Assert.Contains($"Under headway, then constant-sf from {run.StepSeconds} s, a vehicle loses", report);
        Assert.DoesNotContain("traffic run", report);
        Assert.Equal([new SolverChange("constant-sf", run.StepSeconds)], run.Result.SolverChanges);
        Assert.Equal(WarningCodes.SolverChanged, Assert.Single(run.Warnings).Code);
    }

    [Fact]
    public async Task An_incident_reaches_the_plant_and_is_not_sent_to_the_solver()
    {
        var scenario = Api.Short with { Incidents = [new() { Kind = IncidentKind.Surge, FromMin = 1, ToMin = 4, Factor = 2 }] };
        var network = new Network(scenario);
        var message = new SolveCycle
        {
            RunId = "run",
            Cycle = 0,
            Solver = "headway",
            Deadline = default,
            ScenarioHash = "hash",
            Scenario = scenario,
            Signals = [],
            State = new TrafficState(),
            Costs = Routing.Router.Costs(network, new TrafficState()),
        };

        await client.AssertSameAsDirectAsync(await client.SubmitAsync(new { scenario, Controller = "headway" }), scenario);
        Assert.Empty(message.Scenario.Incidents);
    }

    [Fact]
    public async Task A_controller_without_a_solver_has_none_to_swap()
    {
        var id = await client.SubmitAsync(new { Scenario = Api.Short, Controller = "fixed", Pace = 0.01 });

        Assert.Contains("no solver", await client.SendAsync(HttpMethod.Patch, $"{Api.Runs}/{id}", new { Solver = "headway" }).AssertProblemAsync(HttpStatusCode.Conflict));
        await client.DeleteAsync($"{Api.Runs}/{id}");
    }

    [Theory]
    [InlineData("headway")]
    [InlineData("fixed")]
    public async Task Shadows_are_recorded_for_every_cycle_and_never_applied(string controller)
    {
        var id = await client.SubmitAsync(new { Scenario = Api.Short, controller, Shadows = new[] { "gives-up", "unsafe" } });

        var run = await client.AssertSameAsDirectAsync(id, Api.Short);

        var shadows = await Api.UntilAsync(() => client.ReadAsync<Page<ShadowResult>>($"{Api.Runs}/{id}/shadows"), page => page.Total == 2 * run.Cycles);
        Assert.Equal((0, "gives-up"), (shadows.Items[0].Cycle, shadows.Items[0].Solver));
        Assert.Equal([70, 40], shadows.Items[0].Greens["r1c1"]);
        Assert.Contains("Invalid plan", shadows.Items[1].Error);
    }

    [Fact]
    public async Task A_failing_solver_is_replaced_by_its_last_plan_and_then_by_fixed_time()
    {
        var id = await client.SubmitAsync(new { Scenario = Api.Short, Controller = "gives-up" });

        var run = await client.CompletedAsync(id);

        var records = (await client.CyclesAsync(id)).Select(cycle => cycle.Record).ToList();
        PlanSource[] ladder = [PlanSource.Solver, PlanSource.Solver, PlanSource.LastPlan, PlanSource.LastPlan, PlanSource.LastPlan, PlanSource.FixedTime];
        Assert.Equal(ladder, records.Take(6).Select(record => record.Source));
        Assert.Equal([70, 40], records[3].Signals[0].GreenSeconds);
        Assert.Equal([55, 55], records[6].Signals[0].GreenSeconds);
        Assert.Equal("It gave up.", records[2].Fallback);
        Assert.Equal((run.Cycles - 2, run.Cycles - 2), (run.Fallbacks, run.Result.Solve.Fallbacks));
    }

    [Theory]
    [InlineData("silent", 0.1, "No plan")]
    [InlineData("unsafe", 600, "its minimum is 10 s")]
    public async Task A_late_or_invalid_plan_is_never_applied(string controller, double deadlineSeconds, string reason)
    {
        var id = await client.SubmitAsync(new { Scenario = Api.Short, controller, deadlineSeconds });

        await client.CompletedAsync(id);

        var records = (await client.CyclesAsync(id)).Select(cycle => cycle.Record).ToList();
        Assert.All(records, record => Assert.Contains(reason, record.Fallback));
        Assert.All(records.SkipLast(1), record => Assert.Equal([55, 55], record.Signals[0].GreenSeconds));
    }

    [Fact]
    public async Task Solvers_are_listed_with_what_they_announce_and_what_they_did()
    {
        await client.CompletedAsync(await client.SubmitAsync(new { Scenario = Api.Short, Controller = "headway" }));

        var solver = (await client.ReadAsync<List<SolverStatus>>("/api/v1/solvers")).Single(solver => solver.Name == "headway");

        var announced = Solvers.Find("headway").Info;
        Assert.Equal((announced.Version, announced.Description), (solver.Version, solver.Description));
        Assert.Equal(announced.Options, solver.Options);
        Assert.Equal($"{Environment.MachineName}:{Environment.ProcessId}", Assert.Single(solver.Replicas).Instance);
        Assert.True(solver.Applied is { Solves: >= 9, P50Milliseconds: > 0 });
    }

    [Fact]
    public void Percentiles_are_by_nearest_rank()
    {
        var samples = Enumerable.Range(1, 200).Reverse().Select(time => new SolveSample("", 0, "", default, time, false, null, time > 197 ? "failed" : null, null));

        Assert.Equal(new SolveStatistics(200, 3, 100, 190, 198, 200), StatusService.Summarise([.. samples]));
    }

    [Fact]
    public void A_host_serves_only_the_solvers_that_its_setting_names()
    {
        var builder = Host.CreateApplicationBuilder(["--Traffic:Solvers=headway, constant-sf"]);

        builder.AddSolvers(Solvers.All);

        var role = builder.Services.Select(service => service.ImplementationInstance).OfType<ServiceDefaults.ServiceRole>().Single();
        Assert.Equal(["headway", "constant-sf"], role.Solvers.Select(solver => solver.Name));
        Assert.Contains("'hedway'", Assert.Throws<InputException>(() => Host.CreateApplicationBuilder(["--Traffic:Solvers=hedway"]).AddSolvers(Solvers.All)).Message);
    }
}
