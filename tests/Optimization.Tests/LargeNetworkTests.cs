using System.Text.Json;
using TrafficPlatform.Scenarios;
using static TrafficPlatform.Optimization.Tests.Cases;

namespace TrafficPlatform.Optimization.Tests;

/// <summary>The choice of the first-order method, its threads and its warm start.</summary>
public class LargeNetworkTests
{
    private static readonly SolveRequest Congested = OnGrid(9);

    [Theory]
    [InlineData(4, false, InteriorPoint.Name)]
    [InlineData(6, false, FirstOrder.Name)]
    [InlineData(10, false, FirstOrder.Name)]
    [InlineData(6, true, InteriorPoint.Name)]
    public void Factoring_is_kept_for_small_networks_and_for_the_literal_model(int side, bool literal, string method) =>
        Assert.Equal(method, Solve(OnGrid(side, literal)).Solution.Method);

    [Fact]
    public void Any_number_of_threads_gives_the_same_bits()
    {
        var convex = Convex(Congested);

        var solutions = new[] { 1, 2, 5 }.Select(threads => convex.SolveFirstOrder(new Deadline(600, default), threads)).ToArray();

        Assert.All(solutions[1..], solution => Assert.Equal(Bits(solutions[0]), Bits(solution)));
    }

    [Fact]
    public void A_crew_does_each_part_once_and_passes_on_a_failure()
    {
        using var crew = new Crew(assistantCount: 3);
        var counts = new int[7];

        for (var job = 0; job < 5000; job++)
        {
            crew.Run(counts.Length, part => counts[part]++);
        }

        Assert.All(counts, count => Assert.Equal(5000, count));
        Assert.Throws<DivideByZeroException>(() => crew.Run(counts.Length, part => counts[part] /= part - 6));
    }

    [Fact]
    public void A_warm_start_saves_iterations_on_a_similar_state_and_takes_a_few_bytes_a_link()
    {
        var warmStart = Solve(Congested).ToPlan().WarmStart;
        var grown = Congested.State.Queues.Select(queue => queue with { Vehicles = 1.05 * queue.Vehicles });
        var next = Congested with { State = Congested.State with { Queues = [.. grown] } };

        var (cold, warm) = (Solve(next), Solve(next with { WarmStart = warmStart }));

        Assert.InRange(warm.Solution.Iterations, 1, 0.8 * cold.Solution.Iterations);
        Assert.InRange(warmStart.Length, 1, 20 * Congested.Network.Links.Count);
    }

    /// <summary>The start is that of quite another state, so the bracket shows that no start can spoil the proof.</summary>
    [Fact]
    public void From_any_warm_start_the_plan_and_the_bound_bracket_the_exact_optimum()
    {
        var request = OnGrid(6);
        var otherState = GridStates.At(request.Network, minute: 3, fill: 2);
        var warmStart = Solve(request with { State = otherState }).WarmStart;
        var exact = (Convex(request) with { NeedsOptimum = true }).Solve(null, SolverBackend.Auto, new Deadline(600, default));

        var warm = Solve(request with { WarmStart = warmStart });

        Assert.NotNull(warmStart);
        Assert.Equal(InteriorPoint.Name, exact.Solution.Method);
        Assert.InRange(warm.Solution.Bound!.Value / exact.Trajectory.Objective, 0.99, 1);
        Assert.InRange(warm.Trajectory.Objective / exact.Trajectory.Objective, 1 - 1e-5, 1.01);
    }

    [Fact]
    public void A_warm_start_that_is_damaged_or_of_another_network_is_ignored()
    {
        var request = OnGrid(6);
        string PlanFrom(string warmStart) =>
            JsonSerializer.Serialize(Solve(request with { WarmStart = warmStart }).ToPlan(), TrafficJson.Compact);
        var own = Solve(request).WarmStart;

        string[] useless = ["", "not Base64!", "AAAA////", own[..(own.Length / 8 * 4)], Solve(Congested).WarmStart];

        Assert.All(useless, warmStart => Assert.Equal(PlanFrom(null), PlanFrom(warmStart)));
        Assert.NotEqual(PlanFrom(null), PlanFrom(own));
    }

    private static SolveRequest OnGrid(int side, bool literal = false)
    {
        var grid = GridGenerator.Generate(side, side, seed: 7);
        var control = grid.Control with { Literal = literal, TimeLimitSeconds = 600 };
        return Request(grid with { Control = control }, GridStates.At(new Network(grid), minute: 30, fill: 0.4));
    }

    private static ConvexProblem Convex(SolveRequest request)
    {
        var problem = new CycleProblem(request);
        var headways = Headways.Uniform(problem, problem.CavHeadwaySeconds, problem.HdvHeadwaySeconds);
        return new ConvexProblem(problem, ConvexSolver.Build(problem, headways), decisions => new(problem, decisions, (_, _) => headways));
    }

    private static long[] Bits(ProgramSolution solution) =>
        [.. solution.Values.Concat(solution.Duals).Append(solution.Bound!.Value).Select(BitConverter.DoubleToInt64Bits)];
}
