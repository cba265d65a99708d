using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using TrafficPlatform.Scenarios;
using static TrafficPlatform.Optimization.Tests.Cases;

namespace TrafficPlatform.Optimization.Tests;

public class SolverContractTests
{
    public static TheoryData<string> Names => [.. Solvers.All.Select(solver => solver.Info.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Concurrent_solves_of_one_state_give_the_same_plan(string name)
    {
        var request = RandomCity.Request(7);

        var plans = Enumerable.Range(0, 4).AsParallel().WithDegreeOfParallelism(4).Select(_ => JsonSerializer.Serialize(Solvers.Find(name)!.Solve(request, default), TrafficJson.Compact));

        Assert.Single(plans.Distinct());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_solve_that_runs_out_of_time_gives_a_valid_plan_and_says_so(string name)
    {
        var (network, state, _) = RandomCity.Request(7);

        Assert.Equal(SolveStatus.TimeLimit, Plan(network.Scenario with { Control = network.Control with { TimeLimitSeconds = 1e-9 } }, state, name).Status);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_cancelled_solve_stops(string name) =>
        Assert.ThrowsAny<OperationCanceledException>(() => Solvers.Find(name)!.Solve(RandomCity.Request(7), new CancellationToken(canceled: true)));

    [Theory]
    [MemberData(nameof(Names))]
    public void An_empty_network_moves_toward_fixed_time_unless_literal_and_one_without_signals_has_no_greens(string name)
    {
        var state = new TrafficState { PreviousGreens = new Dictionary<string, IReadOnlyList<double>> { ["j"] = [64, 36] } };

        // coordinated starts each step from the greens of its own model, which until it has measured are the shipped ones.
        var (literal, refined) = name == Solvers.Coordinated ? (50, 50) : (64, 64 - 5);
        Assert.Equal(literal, Plan(Crossing(new ControlSettings { Literal = true }), state, name).Greens["j"][0], 0.3);
        Assert.Equal(refined, Plan(Crossing(new ControlSettings()), state, name).Greens["j"][0], 0.3);
        Assert.Empty(Plan(Fork(new ControlSettings()), new TrafficState(), name).Greens);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Its_options_are_settings(string name) => Assert.All(
        Solvers.Find(name)!.Info.Options, option => Assert.Contains(ScenarioSettings.All, setting => setting.Path.StartsWith($"control.{option}", StringComparison.Ordinal)));

    [Fact]
    public void Building_and_solving_have_spans()
    {
        ConcurrentQueue<Activity> spans = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == TrafficTelemetry.Name,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        using var parent = TrafficTelemetry.Source.StartActivity("test");

        var plan = Plan(Crossing(OneStep), Queues(("a", null, 60)));

        var own = spans.Where(span => span.TraceId == parent.TraceId).ToDictionary(span => span.OperationName, span => span.TagObjects.ToDictionary());
        Assert.Equal(("headway", plan.Variables), (own["build model"]["solver"], own["build model"]["variables"]));
        Assert.Equal(("Optimal", InteriorPoint.Name), (own["solve model"]["status"], own["solve model"]["method"]));
        Assert.InRange((double)own["solve model"]["gap"], 0, 1e-5);
    }

    [Fact]
    public void Every_problem_of_a_state_is_listed_with_its_place()
    {
        var state = Queues(("a", null, double.NaN), ("nowhere", null, 1), ("b", "elsewhere", 1)) with
        {
            HdvTurningRates = [new TurningRate("a", "b-out", 0.5)],
            PreviousGreens = new Dictionary<string, IReadOnlyList<double>> { ["j"] = [100] },
            HdvHeadwaySeconds = 0,
        };

        Assert.Equal(
            ["hdvHeadwaySeconds", "queues[0]", "queues[1]", "queues[2]", "hdvTurningRates[0]", "previousGreens.j"],
            Assert.Throws<InputException>(() => Plan(Crossing(OneStep), state)).Problems.Select(problem => problem.Place));
    }
}
